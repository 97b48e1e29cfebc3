import { FemError, withValues, type SparseMatrix } from '@fem/core';

const mirrors = new WeakMap<Int32Array, Int32Array>();

/** For each entry (i, j), the position of (j, i). */
export function mirrorEntries({ rowCount, rowStart, columns }: SparseMatrix): Int32Array {
  let mirror = mirrors.get(columns);
  if (mirror) return mirror;
  mirror = new Int32Array(columns.length);
  // Going down the rows meets the entries of each column in the order of that column's own row.
  const next = rowStart.slice();
  for (let i = 0; i < rowCount; i++) {
    let hasDiagonal = false;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      mirror[k] = next[j]++;
      hasDiagonal ||= j === i;
      if (mirror[k] < rowStart[j + 1] && columns[mirror[k]] === i) continue;
      throw new FemError(
        'invalid-input',
        `Flux correction needs a symmetric pattern, which rows ${i} and ${j} break. Store zeros to complete it.`,
      );
    }
    if (!hasDiagonal)
      throw new FemError('invalid-input', `Flux correction needs a diagonal entry in row ${i}.`);
  }
  mirrors.set(columns, mirror);
  return mirror;
}

/** For each entry off the diagonal, `weight(a_ij, a_ji, i, j)`; zero on the diagonal. */
export function edgeValues(
  matrix: SparseMatrix,
  weight: (own: number, other: number, i: number, j: number) => number,
): Float64Array {
  const { rowCount, rowStart, columns, values } = matrix;
  const mirror = mirrorEntries(matrix);
  const out = new Float64Array(values.length);
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (columns[k] !== i) out[k] = weight(values[k], values[mirror[k]], i, columns[k]);
    }
  }
  return out;
}

/** |d_ij| = max{a_ij, 0, a_ji}: the least diffusion that leaves no positive entry off the diagonal. */
export function upwindDiffusion(matrix: SparseMatrix): Float64Array {
  return edgeValues(matrix, (own, other) => Math.max(own, 0, other));
}

/** The matrix plus the diffusion Σ_j w_ij (u_i − u_j), for weights stored like its entries. */
export function withDiffusion(matrix: SparseMatrix, weights: Float64Array): SparseMatrix {
  const { rowCount, rowStart, columns } = matrix;
  const values = matrix.values.slice();
  for (let i = 0; i < rowCount; i++) {
    let diagonal = 0;
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (columns[k] === i) diagonal = k;
      values[k] -= weights[k];
      sum += weights[k];
    }
    values[diagonal] += sum;
  }
  return withValues(matrix, values);
}

/** A matrix with `weight(k, i, j)` at each entry k = (i, j) along which u changes, and 0 elsewhere. */
export function onSlopedEdges(
  pattern: SparseMatrix,
  u: Float64Array,
  weight: (k: number, i: number, j: number) => number,
): SparseMatrix {
  const { rowStart, columns } = pattern;
  const weights = withValues(pattern);
  for (let i = 0; i < u.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (u[columns[k]] !== u[i]) weights.values[k] = weight(k, i, columns[k]);
    }
  }
  return weights;
}
