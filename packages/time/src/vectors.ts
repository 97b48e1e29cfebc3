import { maxAbs } from '@fem/core';
import { NEGLIGIBLE } from '@fem/core/parts';

export function flushNegligible(u: Float64Array): void {
  const least = NEGLIGIBLE * maxAbs(u);
  for (let i = 0; i < u.length; i++) if (Math.abs(u[i]) < least) u[i] = 0;
}

/** Where the only negative values are rounding errors, sets them to zero: a root of u must exist. */
export function clipRounding(u: Float64Array): void {
  let least = 0;
  let most = 0;
  for (let i = 0; i < u.length; i++) {
    if (u[i] < least) least = u[i];
    if (u[i] > most) most = u[i];
  }
  if (least === 0 || least < -1e-13 * most) return;
  for (let i = 0; i < u.length; i++) if (u[i] < 0) u[i] = 0;
}

/** Writes a x + b y to `out`, which may be x or y, and returns it. */
export function combine(
  a: number,
  x: Float64Array,
  b: number,
  y: Float64Array,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i];
  return out;
}

/** The sum of the entries. */
export const sumOf = (values: Float64Array): number => values.reduce((sum, x) => sum + x, 0);
