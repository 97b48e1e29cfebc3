import type { SparseMatrix } from '@fem/core';

/** Rows are mixed only among this many neighbours in the order, which stay in the first-level cache. */
const WINDOW = 1024;

/**
 * An order in which Gauss–Seidel computes exactly what it does in the given one, but where a row
 * seldom needs the row just before it. The processor can then work on several rows at once. The
 * pattern must be symmetric.
 */
export function wavefrontOrder(
  { rowCount, rowStart, columns }: SparseMatrix,
  order: Int32Array,
): Int32Array {
  const rows = order.slice();
  const level = new Int32Array(rowCount);
  for (let first = 0; first < rowCount; first += WINDOW) {
    const window = rows.subarray(first, first + WINDOW);
    for (const i of window) {
      let highest = first;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        highest = Math.max(highest, level[columns[k]]);
      level[i] = highest + 1;
    }
    window.sort((i, j) => level[i] - level[j]);
  }
  return rows;
}
