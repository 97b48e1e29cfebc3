/** Tuples of `width` numbers, filled up with zeros to three. */
export function paddedToThree(values: Float64Array, width: number): Float64Array {
  if (width === 3) return values;
  const count = values.length / width;
  const padded = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < width; k++) padded[3 * i + k] = values[width * i + k];
  }
  return padded;
}
