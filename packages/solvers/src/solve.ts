import { checkChoice, FemError, type SparseMatrix } from '@fem/core';
import { AutoSolver } from './auto/solver.js';
import { checkMatrix, checkTolerance } from './checks.js';
import { createDirectSolver } from './direct/index.js';
import { checkDirectOptions } from './direct/plan.js';
import type { LinearOptions, LinearSolution, LinearSolver } from './linear-solver.js';
import { DEFAULT_TOLERANCE } from './residual.js';

/**
 * Makes a square matrix ready for many right-hand sides. The solver keeps reading the matrix: after
 * changing its values, call `update`.
 */
export function createLinearSolver(
  matrix: SparseMatrix,
  options: LinearOptions = {},
): LinearSolver {
  const { solver = 'auto', tolerance = DEFAULT_TOLERANCE } = options;
  if (typeof solver === 'function') {
    checkMatrix(matrix);
    checkTolerance(tolerance);
    return solver(matrix, options);
  }
  if (options.sharing)
    throw new FemError('unsupported', 'A system on several ranks needs the solver of @fem/petsc.');
  checkChoice(solver, ['auto', 'direct', 'iterative'], 'linear solver');
  if (solver === 'direct') return createDirectSolver(matrix, options);
  checkMatrix(matrix);
  checkTolerance(tolerance);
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
