// Operations on short runs of numbers. T is f32 or f64, and a run is named by its address.
import { loadStored, loadStoredLanes, storedBytes } from './stored';

export function lanes<T>(): i32 {
  return 16 / <i32>sizeof<T>();
}

/** The address of element `index` of a run. */
export function at<T>(run: usize, index: i32): usize {
  return run + ((<usize>index) << alignof<T>());
}

export function get<T>(run: usize, index: i32): T {
  return load<T>(run + ((<usize>index) << alignof<T>()));
}

export function set<T>(run: usize, index: i32, value: T): void {
  store<T>(run + ((<usize>index) << alignof<T>()), value);
}

export function swap<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

export function alignUp(address: usize): usize {
  return (address + 15) & ~15;
}

/**
 * What counts as zero in an equilibrated matrix. WebAssembly cannot flush subnormal numbers, which
 * are a hundred times slower. No sum of products of two numbers above this bound is subnormal.
 */
export function negligible<T>(): T {
  return <T>(sizeof<T>() === 4 ? 1e-15 : 1e-145);
}

export function flush<T extends number>(value: T): T {
  return abs<T>(value) < negligible<T>() ? <T>0 : value;
}

export function flushLanes<T>(values: v128): v128 {
  return v128.andnot(values, v128.lt<T>(v128.abs<T>(values), v128.splat<T>(negligible<T>())));
}

/**
 * Zeroes a multiple of 16 bytes. The bulk instructions are slow on short runs and shared memory.
 */
export function clear(start: usize, end: usize): void {
  for (let p = start; p < end; p += 16) v128.store(p, i32x4.splat(0));
}

/** Copies upwards, writing up to 12 bytes too many. Returns the end of the copy. */
export function copy<T>(to: usize, from: usize, count: i32): usize {
  const bytes = (<usize>count) << alignof<T>();
  for (let p: usize = 0; p < bytes; p += 16) v128.store(to + p, v128.load(from + p));
  return to + bytes;
}

// The next loops start from the end. Successive columns of a triangle end together, so each
// vector that is loaded is one that was stored, and the processor can forward it.

/** y -= factor x, where x may be a run of stored factors. */
export function subtractMultiple<T extends number>(
  y: usize,
  x: usize,
  factor: T,
  count: i32,
  isStored: bool,
): void {
  const factors = v128.splat<T>(factor);
  const step = isStored ? storedBytes<T>(1) : sizeof<T>();
  let p = at<T>(y, count);
  x += step * count;
  while (p - y >= 16) {
    p -= 16;
    x -= step * lanes<T>();
    const values = isStored ? loadStoredLanes<T>(x) : v128.load(x);
    v128.store(p, v128.sub<T>(v128.load(p), v128.mul<T>(factors, values)));
  }
  while (p > y) {
    p -= sizeof<T>();
    x -= step;
    store<T>(p, load<T>(p) - factor * (isStored ? loadStored<T>(x) : load<T>(x)));
  }
}

/** x *= factor, flushed. */
export function scale<T extends number>(x: usize, factor: T, count: i32): void {
  const factors = v128.splat<T>(factor);
  let p = (<usize>count) << alignof<T>();
  while (p >= 16) {
    p -= 16;
    v128.store(x + p, flushLanes<T>(v128.mul<T>(factors, v128.load(x + p))));
  }
  while (p > 0) {
    p -= sizeof<T>();
    store<T>(x + p, flush<T>(<T>(factor * load<T>(x + p))));
  }
}

/** The inner product of a run of stored factors, x, with y. */
export function dot<T extends number>(x: usize, y: usize, count: i32): T {
  let sums = i32x4.splat(0);
  let p = at<T>(y, count);
  x += storedBytes<T>(count);
  while (p - y >= 16) {
    p -= 16;
    x -= storedBytes<T>(lanes<T>());
    sums = v128.add<T>(sums, v128.mul<T>(loadStoredLanes<T>(x), v128.load(p)));
  }
  if (sizeof<T>() === 4) sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  let sum = v128.extract_lane<T>(sums, 0) + v128.extract_lane<T>(sums, 1);
  while (p > y) {
    p -= sizeof<T>();
    x -= storedBytes<T>(1);
    sum += loadStored<T>(x) * load<T>(p);
  }
  return <T>sum;
}

/** The largest magnitude in a run that is followed by a vector of zeros. */
export function largestMagnitude<T>(x: usize, count: i32): T {
  let most = i32x4.splat(0);
  for (let p = x, end = at<T>(x, count); p < end; p += 16) {
    most = v128.pmax<T>(most, v128.abs<T>(v128.load(p)));
  }
  if (sizeof<T>() === 4) most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  return max<T>(v128.extract_lane<T>(most, 0), v128.extract_lane<T>(most, 1));
}
