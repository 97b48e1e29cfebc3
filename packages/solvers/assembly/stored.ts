// How finished factors are stored. In single precision the last byte of each number is rounded
// away, which saves a quarter of the memory. The Schur complements have been formed by then, so
// this error is not amplified as that of the elimination is, and refinement hardly notices it.

const HALF_BYTE = 0x80;

export function storedBytes<T>(count: i32): usize {
  return <usize>count * (sizeof<T>() === 4 ? 3 : 8);
}

export function loadStored<T>(address: usize): T {
  return sizeof<T>() === 4 ? <T>reinterpret<f32>(load<u32>(address) << 8) : load<T>(address);
}

export function loadStoredLanes<T>(address: usize): v128 {
  if (sizeof<T>() === 8) return v128.load(address);
  const places = i8x16(-1, 0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11);
  return i8x16.swizzle(v128.load(address), places);
}

/** Stores one number, writing up to a byte too many. Returns the next address. */
export function storeNumber<T>(to: usize, from: usize): usize {
  if (sizeof<T>() === 4) store<u32>(to, (load<u32>(from) + HALF_BYTE) >>> 8);
  else store<T>(to, load<T>(from));
  return to + storedBytes<T>(1);
}

/** Stores a run, writing up to 13 bytes too many. Returns the next address. */
export function storeRun<T>(to: usize, from: usize, count: i32): usize {
  const end = to + storedBytes<T>(count);
  const places = i8x16(1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 14, 15, -1, -1, -1, -1);
  for (; to < end; to += storedBytes<T>(16 / <i32>sizeof<T>()), from += 16) {
    let values = v128.load(from);
    if (sizeof<T>() === 4)
      values = i8x16.swizzle(i32x4.add(values, i32x4.splat(HALF_BYTE)), places);
    v128.store(to, values);
  }
  return end;
}
