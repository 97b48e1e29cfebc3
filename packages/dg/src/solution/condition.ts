import { FemError, transpose, withValues, type SparseMatrix } from '@fem/core';
import { createDirectSolver } from '@fem/solvers';
import type { DgSpace } from '../space/space.js';

/** The search from one start rarely improves after two columns. */
const MOST_COLUMNS = 5;

const oneNorm = (x: Float64Array): number => x.reduce((sum, value) => sum + Math.abs(value), 0);

/** Hager's lower bound of ‖A⁻¹‖₁ (1984, "Condition estimates"): it climbs from column to column. */
function inverseNorm(matrix: SparseMatrix): number {
  const n = matrix.rowCount;
  const [forward, backward] = [matrix, transpose(matrix)].map((one) => createDirectSolver(one));
  const climb = (start: Float64Array): number => {
    let image = forward.solve(start).x;
    let best = oneNorm(image) / oneNorm(start);
    for (let step = 0; step < MOST_COLUMNS; step++) {
      const slopes = backward.solve(image.map((value) => (value < 0 ? -1 : 1))).x.map(Math.abs);
      const column = slopes.reduce((most, slope, j) => (slope > slopes[most] ? j : most), 0);
      image = forward.solve(new Float64Array(n).fill(1, column, column + 1)).x;
      if (oneNorm(image) <= best) break;
      best = oneNorm(image);
    }
    return best;
  };
  // The second start, after Higham (1988), finds what a smooth one is orthogonal to.
  const ones = new Float64Array(n).fill(1);
  return Math.max(climb(ones), climb(ones.map((_, i) => (i % 2 ? -1 : 1) * (1 + i / n))));
}

/**
 * An estimate from below of the condition number in the 1-norm, in the basis that is orthonormal
 * in L². It is infinite for a singular matrix.
 */
export function conditionEstimate({ measures, dofStart, dofCount }: DgSpace, given: SparseMatrix) {
  const scales = new Float64Array(dofCount);
  measures.forEach((measure, e) => scales.fill(measure ** -0.5, dofStart[e], dofStart[e + 1]));
  const matrix = withValues(given);
  const columnSums = new Float64Array(dofCount);
  for (let i = 0; i < dofCount; i++) {
    for (let k = given.rowStart[i]; k < given.rowStart[i + 1]; k++) {
      const j = given.columns[k];
      columnSums[j] += Math.abs((matrix.values[k] = scales[i] * given.values[k] * scales[j]));
    }
  }
  try {
    return columnSums.reduce((a, b) => Math.max(a, b)) * inverseNorm(matrix);
  } catch (error) {
    if (error instanceof FemError && error.code === 'singular') return Infinity;
    throw error;
  }
}
