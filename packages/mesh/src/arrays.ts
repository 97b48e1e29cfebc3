/** Replaces each entry by the sum of it and all before it, and returns the total. */
export function accumulate(counts: Int32Array): number {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts[counts.length - 1];
}

/** The numbers 0, step, 2 step, …: `length` of them. */
export function multiples(length: number, step = 1): Int32Array {
  const result = new Int32Array(length);
  for (let i = 0; i < length; i++) result[i] = i * step;
  return result;
}

/** Where each cell's entries start, and the total, if a cell has `sizes[shape]` entries. */
export function startsByShape(cellShapes: Uint8Array, sizes: readonly number[]): Int32Array {
  const start = new Int32Array(cellShapes.length + 1);
  for (let cell = 0; cell < cellShapes.length; cell++) {
    start[cell + 1] = start[cell] + sizes[cellShapes[cell]];
  }
  return start;
}
