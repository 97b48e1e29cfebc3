import type { SparseMatrix } from '@fem/core';
import type { Positions } from '../linear-solver.js';

/** How a matrix is made of dense blocks. All rows of a block have the same columns. */
export interface Blocks {
  readonly count: number;
  /** Block b has the unknowns from `start[b]` up to `start[b + 1]`. */
  readonly start: Int32Array;
  /** Which blocks are coupled, with the entries between their first unknowns as values. */
  readonly coarse: SparseMatrix;
}

function repeatsFirstRow({ rowStart, columns }: SparseMatrix, first: number, end: number): boolean {
  const length = rowStart[first + 1] - rowStart[first];
  for (let i = first + 1; i < end; i++) {
    if (rowStart[i + 1] - rowStart[i] !== length) return false;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (columns[k] !== columns[k - length]) return false;
  }
  return true;
}

/** The blocks that the positions name, unless the matrix does not have them: they are only a hint. */
export function findBlocks(matrix: SparseMatrix, positions?: Positions): Blocks | undefined {
  const start = positions?.blockStart;
  if (!start || start[0] !== 0 || start.at(-1) !== matrix.rowCount) return undefined;
  const count = start.length - 1;
  const blockStartingAt = new Int32Array(matrix.rowCount).fill(-1);
  let room = 0;
  for (let b = 0; b < count; b++) {
    if (!(start[b] < start[b + 1]) || !repeatsFirstRow(matrix, start[b], start[b + 1]))
      return undefined;
    blockStartingAt[start[b]] = b;
    room += matrix.rowStart[start[b] + 1] - matrix.rowStart[start[b]];
  }

  const rowStart = new Int32Array(count + 1);
  const [columns, values] = [new Int32Array(room), new Float64Array(room)];
  for (let b = 0, used = 0; b < count; rowStart[++b] = used) {
    const end = matrix.rowStart[start[b] + 1];
    let hasDiagonal = false;
    for (let k = matrix.rowStart[start[b]]; k < end;) {
      const other = blockStartingAt[matrix.columns[k]];
      if (other < 0) return undefined;
      hasDiagonal ||= other === b;
      columns[used] = other;
      values[used++] = matrix.values[k];
      k += start[other + 1] - start[other];
      if (k > end || matrix.columns[k - 1] !== start[other + 1] - 1) return undefined;
    }
    if (!hasDiagonal) return undefined;
  }
  const used = rowStart[count];
  const entries = { columns: columns.slice(0, used), values: values.slice(0, used) };
  return { count, start, coarse: { rowCount: count, columnCount: count, rowStart, ...entries } };
}
