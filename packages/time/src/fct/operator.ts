import { withDiffusion } from '@fem/afc';
import type { EdgeList } from '@fem/afc/parts';
import {
  ALONE,
  diagonalOf,
  findEntry,
  withGhosts,
  withValues,
  type Sharing,
  type SparseMatrix,
} from '@fem/core';
import { rowSums } from '../matrices.js';
import { recall } from '../recall.js';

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
 * What the convex limiter must take for convection: k_ij, or the whole a_ij where that is larger, as
 * diffusion makes it across an obtuse angle. The row sums stay as they are.
 */
function limitedPart(convection: SparseMatrix, { values }: SparseMatrix): SparseMatrix {
  const lowering = convection.values.map((k, entry) => Math.min(0, k - values[entry]));
  return withDiffusion(convection, lowering);
}

/**
 * With `convection`, the diffusion is that of the monolithic convex limiter, max{|k_ij|, |k_ji|};
 * but never less than the usual one, so that the bounds also hold on meshes with obtuse angles.
 * Data that depend on the solution need one for each iterate, so what only an old level uses waits.
 */
export function lowOrderOperator(
  { start, ends, entries, mirrors }: EdgeList,
  galerkin: SparseMatrix,
  given?: SparseMatrix,
): Operator {
  const convection = given && limitedPart(given, galerkin);
  const k = convection?.values;
  const values = galerkin.values.slice();
  const diffusion = new Float64Array(ends.length);
  const sums = new Float64Array(galerkin.rowCount);
  for (let i = 0, e = 0; i < sums.length; i++) {
    for (; e < start[i + 1]; e++) {
      let d = Math.max(values[entries[e]], 0, values[mirrors[e]]);
      if (k) d = Math.max(d, Math.abs(k[entries[e]]), Math.abs(k[mirrors[e]]));
      diffusion[e] = d;
      values[entries[e]] -= d;
      values[mirrors[e]] -= d;
      sums[i] += d;
      sums[ends[e]] += d;
    }
    values[findEntry(galerkin, i, i)] += sums[i];
  }
  const matrix = withValues(galerkin, values);
  const compact = recall(() => withoutZeros(matrix));
  return {
    matrix,
    diffusion,
    convection,
    get compact() {
      return compact();
    },
    get drain() {
      const own = convection && diagonalOf(convection);
      return diagonalOf(matrix).map((entry, i) => (own ? entry + sums[i] - own[i] : entry));
    },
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
