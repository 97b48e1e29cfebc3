import { findEntry, type SparseMatrix } from '@fem/core';

/** Compressed rows whose columns are numbered over all ranks. */
export interface Rows {
  readonly start: Int32Array;
  readonly columns: Int32Array | Float64Array;
  readonly values: Float64Array;
}

/** The rows `order` of a matrix with sorted columns `numbers`. They have no zeros but on the diagonal, which ILU needs. */
export function renumberedRows(
  matrix: SparseMatrix,
  order: Int32Array,
  numbers: Float64Array,
  Indices: Int32ArrayConstructor | Float64ArrayConstructor,
): Rows {
  const { rowStart, columns: given, values: entries } = matrix;
  const start = new Int32Array(order.length + 1);
  for (let p = 0, count = 0; p < order.length; start[++p] = ++count) {
    const i = order[p];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      count += +(entries[k] !== 0 && given[k] !== i);
  }
  const columns = new Indices(start[order.length]);
  const values = new Float64Array(columns.length);
  for (let p = 0, end = 0; p < order.length; p++) {
    const i = order[p];
    columns[end] = numbers[i];
    values[end++] = entries[findEntry(matrix, i, i)] ?? 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (entries[k] === 0 || given[k] === i) continue;
      const column = numbers[given[k]];
      let at = end++;
      for (; at > start[p] && columns[at - 1] > column; at--) {
        columns[at] = columns[at - 1];
        values[at] = values[at - 1];
      }
      columns[at] = column;
      values[at] = entries[k];
    }
  }
  return { start, columns, values };
}
