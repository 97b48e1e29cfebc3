import { accumulate } from './arrays.js';
import { invalidInput } from './messages.js';
import { checkWhole } from './options.js';

/**
 * A matrix in compressed sparse rows. Matrices with the same pattern share `rowStart` and
 * `columns`, which nothing changes; solvers rely on that to reuse their analysis.
 */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** Row i holds the entries from `rowStart[i]` up to, but not including, `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column of each entry, strictly increasing within a row. */
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A matrix on the pattern of `pattern`, with the given values or zeros. */
export function withValues(
  pattern: Omit<SparseMatrix, 'values'>,
  values?: Float64Array,
): SparseMatrix {
  const { rowCount, columnCount, rowStart, columns } = pattern;
  values ??= new Float64Array(columns.length);
  return { rowCount, columnCount, rowStart, columns, values };
}

/** The position of entry (row, column) in `values`, or -1 if the pattern lacks it. */
export function findEntry(matrix: SparseMatrix, row: number, column: number): number {
  const { rowStart, columns } = matrix;
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** The diagonal, with zeros where the pattern has no entry. */
export function diagonalOf(matrix: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(matrix.rowCount);
  for (let i = 0; i < diagonal.length; i++) {
    const entry = findEntry(matrix, i, i);
    if (entry >= 0) diagonal[i] = matrix.values[entry];
  }
  return diagonal;
}

/** Writes `matrix` times `x` to `out`, which must not be `x`, and returns it. */
export function multiply(
  matrix: SparseMatrix,
  x: Float64Array,
  out: Float64Array = new Float64Array(matrix.rowCount),
): Float64Array {
  const { rowCount, rowStart, columns, values } = matrix;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    out[i] = sum;
  }
  return out;
}

/** Where each of `count` buckets starts when `keys` are sorted into them. */
function bucketStarts(keys: ArrayLike<number>, count: number): Int32Array {
  const start = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) start[keys[k] + 1]++;
  accumulate(start);
  return start;
}

/** A new matrix, with rows and columns exchanged. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const rowStart = bucketStarts(matrix.columns, matrix.columnCount);
  const next = rowStart.slice();
  const columns = new Int32Array(matrix.columns.length);
  const values = new Float64Array(columns.length);
  for (let i = 0; i < matrix.rowCount; i++) {
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      const slot = next[matrix.columns[k]]++;
      columns[slot] = i;
      values[slot] = matrix.values[k];
    }
  }
  return { rowCount: matrix.columnCount, columnCount: matrix.rowCount, rowStart, columns, values };
}

function checkIndices(indices: ArrayLike<number>, count: number, what: string): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      const range = `${what}s run from 0 to ${count - 1}`;
      throw invalidInput(`Entry ${k} has ${what} ${index}, but ${range}.`);
    }
  }
}

/** Adds up neighbouring entries of a row that have the same column. */
function sumRepeats(matrix: SparseMatrix): SparseMatrix {
  const { rowCount, rowStart, columns, values } = matrix;
  let kept = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    const first = kept;
    for (; k < rowStart[i + 1]; k++) {
      if (kept > first && columns[kept - 1] === columns[k]) {
        values[kept - 1] += values[k];
      } else {
        columns[kept] = columns[k];
        values[kept++] = values[k];
      }
    }
    rowStart[i + 1] = kept;
  }
  return { ...matrix, columns: columns.slice(0, kept), values: values.slice(0, kept) };
}

/** Builds a matrix from (row, column, value) triplets, counted from 0. Repeats are added up. */
export function matrixFromTriplets(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  checkWhole(rowCount, 'The number of rows', 0);
  checkWhole(columnCount, 'The number of columns', 0);
  if (rows.length !== values.length || columns.length !== values.length) {
    const counts = `${rows.length} rows, ${columns.length} columns and ${values.length} values`;
    throw invalidInput(`The triplets have ${counts}; these must be equal.`);
  }
  checkIndices(rows, rowCount, 'row');
  checkIndices(columns, columnCount, 'column');

  // Sorting by column and then transposing leaves each row in increasing order.
  const byColumn: SparseMatrix = {
    rowCount: columnCount,
    columnCount: rowCount,
    rowStart: bucketStarts(columns, columnCount),
    columns: new Int32Array(values.length),
    values: new Float64Array(values.length),
  };
  const next = byColumn.rowStart.slice();
  for (let k = 0; k < values.length; k++) {
    const slot = next[columns[k]]++;
    byColumn.columns[slot] = rows[k];
    byColumn.values[slot] = values[k];
  }
  return sumRepeats(transpose(byColumn));
}
