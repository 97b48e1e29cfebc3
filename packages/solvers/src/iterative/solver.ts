import { checkChoice, checkKeys, FemError, type SparseMatrix } from '@fem/core';
import { checkMatrix, checkRightHandSide, checkTolerance, MONITOR_KEYS } from '../checks.js';
import type { LinearSolver } from '../linear-solver.js';
import { DEFAULT_TOLERANCE } from '../residual.js';
import { Iteration, METHODS, notConverged, solutionOf } from './iteration.js';
import type { IterativeOptions } from './options.js';
import { PRECONDITIONERS } from './preconditioners.js';
import { createWorkingSystem } from './working-system.js';

/**
 * One Krylov method with one preconditioner, and no fallback: `solve` meets the tolerance on the
 * true residual or throws `not-converged`. After changing the matrix, call `update`.
 */
export function createIterativeSolver(
  matrix: SparseMatrix,
  options: IterativeOptions = {},
): LinearSolver {
  const keys = ['method', 'preconditioner', 'tolerance', 'maxIterations', ...MONITOR_KEYS];
  checkKeys(options, keys, 'the options of the iterative solver');
  const { method = 'gmres', preconditioner = 'multigrid', maxIterations = 1000 } = options;
  const { tolerance: ownTolerance = DEFAULT_TOLERANCE } = options;
  checkChoice(method, Object.keys(METHODS), 'Krylov method');
  checkChoice(preconditioner, Object.keys(PRECONDITIONERS), 'preconditioner');
  checkTolerance(ownTolerance);
  if (!(Number.isInteger(maxIterations) && maxIterations >= 1)) {
    throw new FemError(
      'invalid-input',
      `maxIterations is ${maxIterations}; it must be a whole number, at least 1.`,
    );
  }

  function prepare(next: SparseMatrix): Iteration {
    checkMatrix(next);
    const system = createWorkingSystem(next);
    if (method === 'cg' && !system.isSymmetric) {
      throw new FemError(
        'unsupported',
        'The method "cg" needs a symmetric matrix. Use "gmres" or "bicgstab".',
      );
    }
    const made = PRECONDITIONERS[preconditioner](system, options);
    return new Iteration(system, method, preconditioner, made, options);
  }

  let iteration = prepare(matrix);
  return {
    solve(b, tolerance = ownTolerance) {
      checkRightHandSide(b, matrix.rowCount);
      checkTolerance(tolerance);
      const attempt = iteration.solve(b, tolerance, (steps) => steps < maxIterations);
      if (attempt.converged) return solutionOf(attempt);
      throw notConverged(
        attempt,
        tolerance,
        'Raise maxIterations, or let solveLinear choose the method.',
      );
    },
    update(next) {
      iteration = prepare(next);
      matrix = next;
    },
  };
}
