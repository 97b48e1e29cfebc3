import type { SparseMatrix } from '@fem/core';
import { multiples } from '@fem/core/parts';

/** A numbering is scattered if neighbours lie this share of all unknowns apart, on average. */
const SCATTERED = 0.05;

function isScattered({ rowCount, rowStart, columns }: SparseMatrix): boolean {
  let distances = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) distances += Math.abs(columns[k] - i);
  }
  return distances > SCATTERED * rowCount * columns.length;
}

/** Appends to `queue` the unseen neighbours of queue[start..end), and returns its new length. */
export function growLevel(
  { rowStart, columns }: SparseMatrix,
  queue: Int32Array,
  isSeen: Uint8Array,
  start: number,
  end: number,
): number {
  let length = end;
  for (let next = start; next < end; next++) {
    for (let k = rowStart[queue[next]], last = rowStart[queue[next] + 1]; k < last; k++) {
      if (isSeen[columns[k]] === 0) isSeen[(queue[length++] = columns[k])] = 1;
    }
  }
  return length;
}

/** An order that keeps neighbours close in memory: the natural one if it does, else breadth first. */
export function localOrder(matrix: SparseMatrix): Int32Array {
  const order = multiples(matrix.rowCount);
  if (!isScattered(matrix)) return order;
  const isSeen = new Uint8Array(order.length);
  for (let seed = 0, start = 0; seed < order.length; seed++) {
    if (isSeen[seed]) continue;
    isSeen[(order[start] = seed)] = 1;
    for (let end = start + 1; start < end;) {
      const length = growLevel(matrix, order, isSeen, start, end);
      start = end;
      end = length;
    }
  }
  return order;
}
