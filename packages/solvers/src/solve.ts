import { checkKeys, FemError, type SparseMatrix } from '@fem/core';
import { AutoSolver } from './auto/solver.js';
import { checkLinearValues, checkMatrix } from './checks.js';
import { forecastDirectSolver } from './direct/index.js';
import { checkDirectOptions, DIRECT_KEYS } from './direct/plan.js';
import type { LinearOptions, LinearSolution, LinearSolver } from './linear-solver.js';

/**
 * Makes a square matrix ready for many right-hand sides. The solver keeps reading the matrix: after
 * changing its values, call `update`.
 */
export function createLinearSolver(
  matrix: SparseMatrix,
  options: LinearOptions = {},
): LinearSolver {
  checkKeys(options, ['solver', 'sharing', ...DIRECT_KEYS], 'the linear options');
  checkLinearValues(options);
  const { solver, sharing } = options;
  if (sharing && typeof solver !== 'function')
    throw new FemError('unsupported', 'A system on several ranks needs the solver of @fem/petsc.');
  if (solver === 'direct') return forecastDirectSolver(matrix, options).factorise();
  checkMatrix(matrix);
  if (typeof solver === 'function') return solver(matrix, options);
  checkDirectOptions(options);
  return new AutoSolver(matrix, options);
}

/** Solves `matrix` x = `b` to the tolerance, or throws a `FemError` that says why it cannot. */
export function solveLinear(
  matrix: SparseMatrix,
  b: Float64Array,
  options?: LinearOptions,
): LinearSolution {
  return createLinearSolver(matrix, options).solve(b);
}
