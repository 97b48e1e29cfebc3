/** The largest magnitude; NaN if there is one. */
export function maxAbs(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) <= most) continue;
    most = Math.abs(values[i]);
    if (Number.isNaN(most)) break;
  }
  return most;
}

/**
 * A stepper sets values below this part of a solution's size to 0. Otherwise the tail ahead of a
 * front, and its powers, would be subnormal numbers, which are many times slower.
 */
export const NEGLIGIBLE = 1e-60;
