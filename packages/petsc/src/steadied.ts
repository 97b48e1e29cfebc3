import { findEntry, withValues, type SparseMatrix } from '@fem/core';

/** The share of the upwind diffusion. More costs iterations, and less lets long flows grow unstable. */
const UPWINDING = 0.8;
/** A row gets all of that if its skew part is this much of its diagonal, and none below the second figure. */
const SKEW = { convective: 0.3, negligible: 0.01 };

/**
 * The matrix to take an incomplete factorisation of. That of stabilised convection amplifies errors
 * along the flow, the more the finer the mesh, so this one has some of the diffusion of discrete
 * upwinding. It is the same object if there is nothing to cure, as in a symmetric or monotone matrix.
 */
export function steadied(matrix: SparseMatrix): SparseMatrix {
  const { rowCount, rowStart, columns, values } = matrix;
  const mirrors: number[] = [];
  let cured: Float64Array | undefined;
  for (let i = 0; i < rowCount; i++) {
    const [first, end] = [rowStart[i], rowStart[i + 1]];
    const diagonal = findEntry(matrix, i, i);
    let skew = 0;
    for (let k = first; k < end; k++) {
      mirrors[k - first] = values[findEntry(matrix, columns[k], i)] ?? 0;
      skew += Math.abs(values[k] - mirrors[k - first]) / 2;
    }
    if (!(values[diagonal] > 0 && skew > SKEW.negligible * values[diagonal])) continue;
    const share = UPWINDING * Math.min(1, skew / values[diagonal] / SKEW.convective);
    for (let k = first; k < end; k++) {
      const excess = Math.max(values[k], mirrors[k - first]);
      if (k === diagonal || excess <= 1e-12 * values[diagonal]) continue;
      cured ??= values.slice();
      cured[k] -= share * excess;
      cured[diagonal] += share * excess;
    }
  }
  return cured ? withValues(matrix, cured) : matrix;
}
