import { FemError } from '@fem/core';
import type { Inequalities } from './active-set/bounded-system.js';
import { solveBounded } from './active-set/solve-bounded.js';
import { solvePenalized } from './active-set/solve-penalized.js';
import { checkNonlinearOptions, type SystemOptions } from './nonlinear/options.js';
import { solveSystem as solveEquations, type SystemSolution } from './nonlinear/solve-system.js';
import type { DiscreteSystem } from './nonlinear/system.js';

/**
 * Solves what a method returns, within its bounds if it has any. A linear system without bounds is
 * solved or throws; an iteration that does not converge comes back with `converged: false`.
 */
export function solveSystem(
  system: DiscreteSystem & Inequalities,
  options: SystemOptions = {},
): SystemSolution {
  const { bounds, isPenalized, constraints } = system;
  if (!bounds && !isPenalized) return solveEquations(system, options);
  const { nonlinear = {} } = options;
  const { solver = 'auto', initial = constraints.values } = nonlinear;
  checkNonlinearOptions(nonlinear);
  if (initial.length !== constraints.values.length || !initial.every(Number.isFinite)) {
    throw new FemError(
      'invalid-input',
      `The initial iterate needs a finite value for each of the ${constraints.values.length} unknowns.`,
    );
  }
  if (bounds) return solveBounded({ ...system, bounds }, options);
  return system.kind === 'nonlinear' && (solver === 'auto' || solver === 'newton')
    ? solvePenalized(system, options)
    : solveEquations(system, options);
}
