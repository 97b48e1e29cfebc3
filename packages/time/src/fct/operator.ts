import { artificialDiffusion, edgeValues, withDiffusion, type EdgeList } from '@fem/afc';
import {
  ALONE,
  diagonalOf,
  multiply,
  withGhosts,
  type Sharing,
  type SparseMatrix,
} from '@fem/core';

/** The low-order operator L = A + D of one time level. */
export interface Operator {
  readonly matrix: SparseMatrix;
  /** The same without its zeros, which upwinding makes of half the entries. */
  readonly compact: SparseMatrix;
  /** |d_ij| of each edge. */
  readonly diffusion: Float64Array;
  /** For `mc`: the convection matrix. */
  readonly convection?: SparseMatrix;
  /** The rate at which an explicit step drains each node: l_ii, and for `mc` what its fluxes add. */
  readonly drain: Float64Array;
}

export function rowSums(matrix: SparseMatrix): Float64Array {
  return multiply(matrix, new Float64Array(matrix.columnCount).fill(1));
}

function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const rowStart = matrix.rowStart.slice();
  const columns = matrix.columns.slice();
  const values = matrix.values.slice();
  for (let i = 0, k = 0, kept = 0; i < matrix.rowCount; i++) {
    for (; k < matrix.rowStart[i + 1]; k++) {
      if (values[k] === 0) continue;
      columns[kept] = columns[k];
      values[kept++] = values[k];
    }
    rowStart[i + 1] = kept;
  }
  return { ...matrix, rowStart, columns, values };
}

/** M_L + θΔt L has an inverse without negative entries while its row sums, or its column sums, are positive. */
function growthOf(
  matrix: SparseMatrix,
  masses: Float64Array,
  fixed: Uint8Array,
  sharing?: Sharing,
): number {
  const ranks = sharing ?? ALONE;
  const { rowCount, rowStart, columns, values } = matrix;
  const [ofRows, ofColumns] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  let rounding = 0;
  for (let i = 0; i < rowCount; i++) {
    if (fixed[i]) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (fixed[columns[k]]) continue;
      ofRows[i] += values[k];
      ofColumns[columns[k]] += values[k];
      rounding = Math.max(rounding, (1e-13 * Math.abs(values[k])) / masses[i]);
    }
  }
  const fastest = (sums: Float64Array): number =>
    ranks.max(
      sums.reduce(
        (most, sum, i) => (sharing?.isOwned[i] === 0 ? most : Math.max(most, -sum / masses[i])),
        0,
      ),
    );
  const rate = Math.min(fastest(ofRows), fastest(ofColumns));
  return rate > ranks.max(rounding) ? rate : 0;
}

/**
 * With `convection`, the diffusion is that of the monolithic convex limiter, max{|k_ij|, |k_ji|};
 * but never less than the usual one, so that the bounds also hold on meshes with obtuse angles.
 */
export function lowOrderOperator(
  edges: EdgeList,
  galerkin: SparseMatrix,
  convection?: SparseMatrix,
): Operator {
  const weights = artificialDiffusion(galerkin);
  if (convection) {
    const own = edgeValues(convection, (a, b) => Math.max(Math.abs(a), Math.abs(b)));
    for (let k = 0; k < own.length; k++) weights[k] = Math.max(weights[k], own[k]);
  }
  const matrix = withDiffusion(galerkin, weights);
  const drain = diagonalOf(matrix);
  if (convection) {
    const [sums, own] = [rowSums({ ...matrix, values: weights }), diagonalOf(convection)];
    for (let i = 0; i < drain.length; i++) drain[i] += sums[i] - own[i];
  }
  return {
    matrix,
    compact: withoutZeros(matrix),
    diffusion: onEdges(edges, weights),
    convection,
    drain,
  };
}

/** For each edge, its entry of a symmetric matrix. */
export function onEdges({ entries }: EdgeList, values: Float64Array): Float64Array {
  const picked = new Float64Array(entries.length);
  for (let e = 0; e < entries.length; e++) picked[e] = values[entries[e]];
  return picked;
}

/**
 * The longest step that keeps positivity: (1 − θ)Δt l_ii ≤ m_i at the free nodes, eq. (30) of John
 * and Schmeyer (2008). An explicit reaction drains a node for the whole step.
 */
export function positivityLimit(
  { drain, matrix }: Operator,
  masses: Float64Array,
  fixed: Uint8Array,
  theta: number,
  explicitReaction?: SparseMatrix,
  sharing?: Sharing,
): number {
  const reaction = explicitReaction && rowSums(explicitReaction);
  let rate = theta * growthOf(matrix, masses, fixed, sharing);
  const isHeld = withGhosts(fixed, sharing);
  for (let i = 0; i < masses.length; i++) {
    if (!isHeld[i])
      rate = Math.max(rate, ((1 - theta) * drain[i] + (reaction?.[i] ?? 0)) / masses[i]);
  }
  return 1 / (sharing ?? ALONE).max(rate);
}
