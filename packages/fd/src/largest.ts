/** The largest magnitude among the values, or NaN if there is one. */
export function largest(values: Float64Array): number {
  let result = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size > result) result = size;
    else if (size !== size) return NaN;
  }
  return result;
}
