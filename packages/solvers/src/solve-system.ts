import { checkChoice, FemError } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Inequalities } from './active-set/bounded-system.js';
import { solveBounded } from './active-set/solve-bounded.js';
import { solvePenalized } from './active-set/solve-penalized.js';
import { checkSystemOptions, type SystemOptions } from './nonlinear/options.js';
import { solveEquations, type SystemSolution } from './nonlinear/solve-equations.js';
import type { DiscreteSystem } from './nonlinear/system.js';

/** Typed arrays take any index without complaint, so one of the wrong length would go unnoticed. */
function checkSystem(system: DiscreteSystem, initial?: Float64Array): void {
  if ('stepper' in Object(system))
    throw invalidInput('This is a method in time. Pass it to timeSteps of @fem/time.');
  checkChoice(system?.kind, ['linear', 'nonlinear'], 'kind of system');
  const { fixed, values } = system.constraints ?? {};
  if (!(fixed instanceof Uint8Array && values instanceof Float64Array))
    throw invalidInput('A system needs constraints: { fixed: Uint8Array, values: Float64Array }.');
  const size = values.length;
  const lengths = {
    'constraints.fixed': fixed.length,
    ...(system.kind === 'linear' && { load: system.load?.length, matrix: system.matrix?.rowCount }),
  };
  for (const [name, length] of Object.entries(lengths)) {
    if (length === size) continue;
    throw invalidInput(`The system has ${size} unknowns, but its ${name} has the size ${length}.`);
  }
  if (!initial) return;
  if (!(initial instanceof Float64Array))
    throw invalidInput('The initial iterate must be a Float64Array.');
  if (initial.length !== size) {
    throw invalidInput(
      `The initial iterate has ${initial.length} values, but the system has ${size} unknowns.`,
    );
  }
}

/**
 * Solves what a method returns, within its bounds if it has any. A linear system without bounds is
 * solved or throws; an iteration that does not converge comes back with `converged: false`.
 */
export function solveSystem(
  system: DiscreteSystem & Inequalities,
  options: SystemOptions = {},
): SystemSolution {
  checkSystemOptions(options);
  const { solver = 'auto', initial } = options.nonlinear ?? {};
  checkSystem(system, initial);
  const { bounds, isPenalized, sharing } = system;
  if (!bounds && !isPenalized) return solveEquations(system, options);
  if (sharing && sharing.count > 1)
    throw new FemError('unsupported', 'A system with bounds cannot be solved on several ranks.');
  if (initial && !initial.every(Number.isFinite))
    throw invalidInput('The initial iterate needs a finite value for each unknown.');
  if (bounds) return solveBounded({ ...system, bounds }, options);
  return system.kind === 'nonlinear' && (solver === 'auto' || solver === 'newton')
    ? solvePenalized(system, options)
    : solveEquations(system, options);
}
