// The inner loops of src/fct/sweeps.ts. Rows have two or three entries, so in JavaScript the checks
// on each array access take most of the time. Arrays are passed by address.

import { integer, real, setReal } from '@fem/config/kernel-arrays';

/** Writes the product of a triangle and x to `out`. */
export function multiply(
  count: i32,
  rows: usize,
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
  out: usize,
): void {
  for (let p = 0, k = integer(start, 0); p < count; p++) {
    let sum = 0.0;
    for (const end = integer(start, p + 1); k < end; k++)
      sum += real(values, k) * real(x, integer(columns, k));
    setReal(out, integer(rows, p), sum);
  }
}

/**
 * Sets x = right − lag − triangle·x row by row, and leaves the product in `lag`. Values below
 * `least` become 0. Returns the norm of the change.
 */
export function sweep(
  count: i32,
  rows: usize,
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
  lag: usize,
  right: usize,
  least: f64,
): f64 {
  let squares = 0.0;
  for (let p = 0, k = integer(start, 0); p < count; p++) {
    const i = integer(rows, p);
    let sum = 0.0;
    for (const end = integer(start, p + 1); k < end; k++)
      sum += real(values, k) * real(x, integer(columns, k));
    const value = real(right, i) - real(lag, i) - sum;
    const change = value - real(x, i);
    squares += change * change;
    setReal(x, i, abs(value) < least ? 0 : value);
    setReal(lag, i, sum);
  }
  return sqrt(squares);
}

/**
 * Writes what `sweep` would add to x to `out`, and leaves x as it is. The squared norms of the
 * residual at x go to `norms`: first as it is, and then over the diagonal, which is 1 / `inverse`.
 */
export function correct(
  count: i32,
  rows: usize,
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
  lag: usize,
  right: usize,
  least: f64,
  inverse: usize,
  out: usize,
  norms: usize,
): void {
  let plain = 0.0;
  let scaled = 0.0;
  for (let p = 0, k = integer(start, 0); p < count; p++) {
    const i = integer(rows, p);
    let residual = real(right, i) - real(lag, i) - real(x, i);
    let carried = 0.0;
    for (const end = integer(start, p + 1); k < end; k++) {
      residual -= real(values, k) * real(x, integer(columns, k));
      carried += real(values, k) * real(out, integer(columns, k));
    }
    setReal(out, i, abs(residual - carried) < least ? 0 : residual - carried);
    const unscaled = residual / real(inverse, i);
    scaled += residual * residual;
    plain += unscaled * unscaled;
  }
  setReal(norms, 0, plain);
  setReal(norms, 1, scaled);
}
