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
