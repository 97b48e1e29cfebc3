import type { SplitMatrix } from './split-matrix.js';

/**
 * A + share · D, where D is the least symmetric diffusion that leaves no positive entry off the
 * diagonal (Kuzmin and Turek 2002, "Flux correction tools for finite elements"). The pattern stays,
 * so a positive entry whose mirror image is absent just moves to the diagonal.
 */
export function upwinded(matrix: SplitMatrix, share: number): SplitMatrix {
  const { size, partStart, columns, values: given, weights } = matrix;
  const values = given.slice();
  const diagonal = matrix.diagonal.slice();
  for (let k = 0; k < values.length; k++) if (given[k] > 0) values[k] *= 1 - share;
  const cursor = partStart.slice(size, 2 * size);
  for (let i = 0, k = 0; i < size; i++) {
    for (const end = partStart[i + 1]; k < end; k++) {
      const j = columns[k];
      const last = partStart[size + j + 1];
      let m = cursor[j];
      while (m < last && columns[m] < i) m++;
      cursor[j] = m;
      if (m === last || columns[m] !== i) continue;
      const d = share * Math.max(0, given[k] * weights[i], given[m] * weights[j]);
      values[k] = given[k] - d / weights[i];
      values[m] = given[m] - d / weights[j];
    }
  }
  for (let part = 0, k = 0; part < 2 * size; part++) {
    const i = part < size ? part : part - size;
    for (const end = partStart[part + 1]; k < end; k++) diagonal[i] += given[k] - values[k];
  }
  return { ...matrix, values, diagonal };
}
