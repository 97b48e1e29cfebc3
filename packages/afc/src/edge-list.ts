import type { SparseMatrix } from '@fem/core';
import { mirrorEntries } from './edges.js';

/** The pairs i < j of a symmetric pattern, ordered by i. */
export interface EdgeList {
  readonly pattern: Omit<SparseMatrix, 'values'>;
  /** Node i is the lower end of the edges from `start[i]` up to, but not including, `start[i + 1]`. */
  readonly start: Int32Array;
  /** j, for each edge. */
  readonly ends: Int32Array;
  /** Where the entries (i, j) and (j, i) lie in a matrix. */
  readonly entries: Int32Array;
  readonly mirrors: Int32Array;
}

/** The edges of a matrix, which needs a symmetric pattern with a full diagonal. */
export function edgeList(matrix: SparseMatrix): EdgeList {
  const { rowCount, rowStart, columns } = matrix;
  const mirror = mirrorEntries(matrix);
  const start = new Int32Array(rowCount + 1);
  const entries = new Int32Array((columns.length - rowCount) / 2);
  for (let i = 0, e = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (columns[k] > i) entries[e++] = k;
    start[i + 1] = e;
  }
  const [ends, mirrors] = [columns, mirror].map((table) => entries.map((k) => table[k]));
  return { pattern: matrix, start, ends, entries, mirrors };
}

/** Writes the least and the largest value at node i and its neighbours to `out[2i]`, `out[2i + 1]`. */
export function localExtrema({ pattern }: EdgeList, u: Float64Array, out: Float64Array): void {
  const { rowCount, rowStart, columns } = pattern;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let least = u[i];
    let most = least;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const value = u[columns[k]];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    out[2 * i] = least;
    out[2 * i + 1] = most;
  }
}

/** The flux into i along the edge e = (i, j): weight_e (u_i − u_j) − oldWeight_e (old_i − old_j). */
export interface EdgeFluxes {
  readonly weight: Float64Array;
  readonly u: Float64Array;
  readonly oldWeight: Float64Array;
  readonly old: Float64Array;
}
