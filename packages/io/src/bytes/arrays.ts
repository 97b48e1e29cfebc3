type NumberArray = Uint8Array | Int32Array | Float64Array;

/** `array` if it has `length` entries, or else a copy with at least that and twice its own. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  const longer = new Type(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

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
