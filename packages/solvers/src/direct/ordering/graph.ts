import { transpose, type SparseMatrix } from '@fem/core';

/** An undirected graph, stored like the pattern of a matrix. A vertex may be its own neighbour. */
export type Graph = Pick<SparseMatrix, 'rowStart' | 'columns'>;

function isSymmetric({ rowCount, rowStart, columns }: SparseMatrix): boolean {
  // Rows are sorted, so the mirror images of the entries turn up in each row in order.
  const next = rowStart.slice();
  for (let i = 0; i < rowCount; i++) {
    const end = rowStart[i + 1];
    for (let k = next[i]; k < end; k++) {
      const j = columns[k];
      if (j === i) continue;
      if (j < i || next[j] === rowStart[j + 1] || columns[next[j]++] !== i) return false;
    }
  }
  return true;
}

/** The graph of A + Aᵀ. It is the matrix's own pattern where that is symmetric. */
export function graphOf(matrix: SparseMatrix): Graph {
  if (isSymmetric(matrix)) return { rowStart: matrix.rowStart, columns: matrix.columns };
  const mirror = transpose(matrix);
  const n = matrix.rowCount;
  const rowStart = new Int32Array(n + 1);
  const columns = new Int32Array(2 * matrix.columns.length);
  for (let i = 0, a = 0, b = 0, count = 0; i < n; i++) {
    for (;;) {
      const inRow = a < matrix.rowStart[i + 1] ? matrix.columns[a] : n;
      const inColumn = b < mirror.rowStart[i + 1] ? mirror.columns[b] : n;
      if (inRow === n && inColumn === n) break;
      columns[count++] = Math.min(inRow, inColumn);
      if (inRow <= inColumn) a++;
      if (inColumn <= inRow) b++;
    }
    rowStart[i + 1] = count;
  }
  return { rowStart, columns: columns.slice(0, rowStart[n]) };
}
