import { pair, setPair, setReal } from '@fem/config/kernel-arrays';

function times(factor: f64, x: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), x);
}

/** floor + 4(b − a)² + 3ab + tilt (b − a) */
function indicator(floor: v128, a: v128, b: v128, tilt: v128): v128 {
  const jump = f64x2.sub(b, a);
  const middle = f64x2.add(floor, times(3, f64x2.mul(a, b)));
  return f64x2.add(middle, f64x2.mul(jump, f64x2.add(times(4, jump), tilt)));
}

/**
 * Fifth-order WENO on equal spacing, as in John and Novo (2012), two nodes at a time. It writes
 * `count` derivatives. `slopes` points to the interval upwind of the first, and `step` is the
 * direction of the flow.
 *
 * It is written in the differences d1…d4 of five slopes, from upwind to downwind. Two neighbouring
 * differences a and b give a smoothness indicator. Three times it is m = 4(b − a)² + 3ab for the
 * middle stencil, m − 6a(b − a) for the downwind one and m + 6b(b − a) for the upwind one.
 */
export function weno(
  count: i32,
  slopes: usize,
  step: i32,
  epsilon: f64,
  isSquared: bool,
  derivative: usize,
): void {
  const floor = f64x2.splat(3 * epsilon);
  for (let k = 0; k < count; k += 2) {
    const v2 = pair(slopes, k - step);
    const v3 = pair(slopes, k);
    const v4 = pair(slopes, k + step);
    const d1 = f64x2.sub(v2, pair(slopes, k - 2 * step));
    const d2 = f64x2.sub(v3, v2);
    const d3 = f64x2.sub(v4, v3);
    const d4 = f64x2.sub(pair(slopes, k + 2 * step), v4);
    let b1 = indicator(floor, d3, d4, times(-6, d3));
    let b2 = indicator(floor, d2, d3, f64x2.splat(0));
    let b3 = indicator(floor, d1, d2, times(6, d2));
    // Products of four indicators must stay in range, whatever the units. This is rarely needed.
    const size = f64x2.add(f64x2.add(b1, b2), b3);
    const isFar = v128.or(f64x2.gt(size, f64x2.splat(1e50)), f64x2.lt(size, f64x2.splat(1e-30)));
    if (v128.any_true(isFar)) {
      const least = f64x2.splat(1e-60);
      b1 = v128.bitselect(f64x2.add(f64x2.div(b1, size), least), b1, isFar);
      b2 = v128.bitselect(f64x2.add(f64x2.div(b2, size), least), b2, isFar);
      b3 = v128.bitselect(f64x2.add(f64x2.div(b3, size), least), b3, isFar);
    }
    if (isSquared) {
      b1 = f64x2.mul(b1, b1);
      b2 = f64x2.mul(b2, b2);
      b3 = f64x2.mul(b3, b3);
    }
    // The weights over their common denominator, which leaves one division.
    const w1 = times(3, f64x2.mul(b2, b3));
    const w2 = times(6, f64x2.mul(b1, b3));
    const w3 = f64x2.mul(b1, b2);
    const downwind = f64x2.mul(w1, f64x2.sub(times(4, d3), d4));
    const middle = f64x2.mul(w2, f64x2.add(d2, times(2, d3)));
    const upwind = f64x2.mul(w3, f64x2.sub(times(5, d2), times(2, d1)));
    const sum = f64x2.add(f64x2.add(downwind, middle), upwind);
    const result = f64x2.add(v3, f64x2.div(sum, times(6, f64x2.add(f64x2.add(w1, w2), w3))));
    if (k + 1 < count) setPair(derivative, k, result);
    else setReal(derivative, k, f64x2.extract_lane(result, 0));
  }
}
