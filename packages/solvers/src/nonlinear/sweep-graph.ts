import { diagonalOf, type SparseMatrix } from '@fem/core';
import { downstreamOrder } from '../iterative/downstream-order.js';

/** The free unknowns of a low-order matrix in downstream order. A "place" is a position in that order. */
export interface SweepGraph {
  /** The unknown at each place. */
  readonly order: Int32Array;
  /** The neighbours of place p run from `start[p]` to `start[p + 1]`; those from `split[p]` on come later. */
  readonly start: Int32Array;
  readonly split: Int32Array;
  readonly neighbours: Int32Array;
  /** For an earlier neighbour j of i, how much of its correction i takes over: −l_ij / l_ii. */
  readonly shares: Float32Array;
  /** 1 / l_ii at each place. */
  readonly inverseDiagonal: Float64Array;
  /** 1 less the mean weight of a row's later neighbours. Near 1, a sweep is as good as a solve. */
  readonly triangularShare: number;
}

export function sweepGraph(matrix: SparseMatrix, fixed: Uint8Array): SweepGraph {
  const { rowStart, columns, values } = matrix;
  const order = downstreamOrder(matrix).filter((i) => !fixed[i]);
  const count = order.length;
  const placeOf = new Int32Array(matrix.rowCount).fill(-1);
  for (let p = 0; p < count; p++) placeOf[order[p]] = p;
  const diagonal = diagonalOf(matrix);
  const inverseDiagonal = new Float64Array(count);
  for (let p = 0; p < count; p++)
    inverseDiagonal[p] = diagonal[order[p]] > 0 ? 1 / diagonal[order[p]] : 0;

  const start = new Int32Array(count + 1);
  const split = new Int32Array(count);
  const neighbours = new Int32Array(columns.length);
  const shares = new Float32Array(columns.length);
  let end = 0;
  let neglected = 0;
  for (let p = 0; p < count; p++) {
    const i = order[p];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const q = placeOf[columns[k]];
      if (q < 0 || q >= p) continue;
      neighbours[end] = q;
      shares[end++] = -values[k] * inverseDiagonal[p];
    }
    split[p] = end;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const q = placeOf[columns[k]];
      if (q <= p) continue;
      neighbours[end++] = q;
      neglected += Math.abs(values[k]) * inverseDiagonal[p];
    }
    start[p + 1] = end;
  }
  return {
    order,
    start,
    split,
    neighbours,
    shares,
    inverseDiagonal,
    triangularShare: 1 - neglected / count,
  };
}
