import { FemError, transpose, withValues, type SparseMatrix } from '@fem/core';
import { createDirectSolver } from '@fem/solvers';
import type { DgSpace } from '../space/space.js';

/** While the unknowns times the entries are no more than this, every column of the inverse is computed. */
const MOST_EXACT_WORK = 5e7;
/** The search from one start rarely improves after two columns, but often stops at a local maximum. */
const MOST_COLUMNS = 5;
const STARTS = 6;

const oneNorm = (x: Float64Array): number => x.reduce((sum, value) => sum + Math.abs(value), 0);

/** ‖A⁻¹‖₁, or Hager's lower bound of it (1984, "Condition estimates"), which climbs from column to column. */
function inverseNorm(matrix: SparseMatrix): number {
  const n = matrix.rowCount;
  const forward = createDirectSolver(matrix);
  const columnOf = (j: number): Float64Array =>
    forward.solve(new Float64Array(n).fill(1, j, j + 1)).x;
  if (n * matrix.values.length <= MOST_EXACT_WORK)
    return Math.max(...Array.from({ length: n }, (_, j) => oneNorm(columnOf(j))));

  const backward = createDirectSolver(transpose(matrix));
  const climb = (start: Float64Array): number => {
    let image = forward.solve(start).x;
    let best = oneNorm(image) / oneNorm(start);
    for (let step = 0; step < MOST_COLUMNS; step++) {
      const slopes = backward.solve(image.map((value) => (value < 0 ? -1 : 1))).x.map(Math.abs);
      image = columnOf(slopes.reduce((most, slope, j) => (slope > slopes[most] ? j : most), 0));
      if (oneNorm(image) <= best) break;
      best = oneNorm(image);
    }
    return best;
  };
  // All ones first, and then signs that share no symmetry with the mesh.
  const startOf = (k: number): Float64Array =>
    new Float64Array(n).map((_, i) => Math.sign(Math.cos(k * i * i)));
  return Math.max(...Array.from({ length: STARTS }, (_, k) => climb(startOf(k))));
}

/**
 * An estimate from below of the condition number in the 1-norm, in the basis that is orthonormal
 * in L². It is infinite for a singular matrix.
 */
export function conditionEstimate(
  { measures, dofStart, dofCount }: DgSpace,
  given: SparseMatrix,
): number {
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
