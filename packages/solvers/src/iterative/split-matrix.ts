import type { SparseMatrix } from '@fem/core';

/** Entries below this share of their row's largest are rounding errors of assembly. */
const NEGLIGIBLE = 1e-14;

/**
 * The working copy of a matrix: reordered, with rows scaled to a largest entry of 1, and without
 * negligible entries. Its triangles lie apart, so that a sweep reads only the one it needs.
 */
export interface SplitMatrix {
  readonly size: number;
  /** Row i of the lower triangle is part i, and of the upper triangle part `size + i`. */
  readonly partStart: Int32Array;
  /** Increasing within a part. */
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly diagonal: Float64Array;
  /** Row i times `weights[i]` is the unscaled row, up to one factor for the whole matrix. */
  readonly weights: Float64Array;
}

/** Shell's sort: insertion for the usual short part, and still quick for a dense one. */
function sortPart(columns: Int32Array, values: Float64Array, start: number, end: number): void {
  let gap = 1;
  while (gap * 16 < end - start) gap = 3 * gap + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let k = start + gap; k < end; k++) {
      const column = columns[k];
      const value = values[k];
      let slot = k;
      for (; slot - gap >= start && columns[slot - gap] > column; slot -= gap) {
        columns[slot] = columns[slot - gap];
        values[slot] = values[slot - gap];
      }
      columns[slot] = column;
      values[slot] = value;
    }
  }
}

function countParts(matrix: SparseMatrix, scale: Float64Array, rank: Int32Array): Int32Array {
  const { rowCount: size, rowStart, columns, values } = matrix;
  const partStart = new Int32Array(2 * size + 1);
  for (let row = 0, k = 0; row < size; row++) {
    const i = rank[row];
    for (const end = rowStart[row + 1]; k < end; k++) {
      if (columns[k] === row || Math.abs(values[k] * scale[row]) < NEGLIGIBLE) continue;
      partStart[rank[columns[k]] < i ? i + 1 : size + i + 1]++;
    }
  }
  for (let part = 0; part < 2 * size; part++) partStart[part + 1] += partStart[part];
  return partStart;
}

/** Row i becomes row `rank[i]`, times `scale[i]`. The rows of `matrix` need not be sorted. */
export function splitMatrix(
  matrix: SparseMatrix,
  scale: Float64Array,
  rank: Int32Array,
): SplitMatrix {
  const { rowCount: size, rowStart, columns: givenColumns, values: givenValues } = matrix;
  const partStart = countParts(matrix, scale, rank);
  const columns = new Int32Array(partStart[2 * size]);
  const values = new Float64Array(columns.length);
  const diagonal = new Float64Array(size);
  const weights = new Float64Array(size);
  let leastScale = Infinity;
  for (let row = 0; row < size; row++) leastScale = Math.min(leastScale, Math.abs(scale[row]));
  for (let row = 0, k = 0; row < size; row++) {
    const i = rank[row];
    let lower = partStart[i];
    let upper = partStart[size + i];
    for (const end = rowStart[row + 1]; k < end; k++) {
      const j = rank[givenColumns[k]];
      const value = givenValues[k] * scale[row];
      // What is dropped goes to the diagonal: the smoothest errors feel the row sums.
      if (j === i || Math.abs(value) < NEGLIGIBLE) {
        diagonal[i] += value;
      } else {
        const slot = j < i ? lower++ : upper++;
        columns[slot] = j;
        values[slot] = value;
      }
    }
    sortPart(columns, values, partStart[i], lower);
    sortPart(columns, values, partStart[size + i], upper);
    weights[i] = leastScale / Math.abs(scale[row]);
  }
  return { size, partStart, columns, values, diagonal, weights };
}

/** The entries that one product reads: the unit in which work is counted. */
export function entryCount({ size, columns }: SplitMatrix): number {
  return size + columns.length;
}

/** out = Ax. */
export function multiplySplit(matrix: SplitMatrix, x: Float64Array, out: Float64Array): void {
  const { size, partStart, columns, values, diagonal } = matrix;
  for (let i = 0, k = 0, m = partStart[size]; i < size; i++) {
    let sum = diagonal[i] * x[i];
    for (const end = partStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    for (const end = partStart[size + i + 1]; m < end; m++) sum += values[m] * x[columns[m]];
    out[i] = sum;
  }
}

/** The scaled matrix in ordinary compressed rows. */
export function joinedMatrix(split: SplitMatrix): SparseMatrix {
  const { size, partStart } = split;
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(entryCount(split));
  const values = new Float64Array(columns.length);
  for (let i = 0, used = 0; i < size; rowStart[++i] = used) {
    for (let part = i; part < 2 * size; part += size) {
      if (part > i) {
        columns[used] = i;
        values[used++] = split.diagonal[i];
      }
      for (let k = partStart[part]; k < partStart[part + 1]; k++) {
        columns[used] = split.columns[k];
        values[used++] = split.values[k];
      }
    }
  }
  return { rowCount: size, columnCount: size, rowStart, columns, values };
}
