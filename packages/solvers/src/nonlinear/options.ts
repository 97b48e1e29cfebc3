import { checkChoice, checkKeys, checkPositive, FemError, type Monitor } from '@fem/core';
import { checkLinearValues, MONITOR_KEYS } from '../checks.js';
import type { LinearOptions } from '../linear-solver.js';
import type { SolverWorkspace } from './workspace.js';

/** The names of the nonlinear solvers. */
export const NONLINEAR_SOLVERS = ['auto', 'fixed-point', 'anderson', 'newton'] as const;
/** The tests that can end a nonlinear iteration. */
export const NONLINEAR_CRITERIA = ['scaled', 'residual', 'increment'] as const;
export const NONLINEAR_DEFAULTS = { tolerance: 1e-8, maxIterations: 10_000 };

/** How a nonlinear system is solved, and when the iteration ends. */
export interface NonlinearOptions {
  /** Default `auto`, which picks a strategy and changes it when it stalls. */
  readonly solver?: (typeof NONLINEAR_SOLVERS)[number];
  /** Default 1e-8. */
  readonly tolerance?: number;
  /**
   * What `tolerance` bounds. `scaled` (default): the root mean square of r_i / a_ii over the free
   * unknowns, relative to max |u|. `residual`, `increment`: the Euclidean norm of r, or of the last step.
   */
  readonly criterion?: (typeof NONLINEAR_CRITERIA)[number];
  /** Default 10000. */
  readonly maxIterations?: number;
  /** For `fixed-point` (default `dynamic`) and `anderson` (default 1): the step's length, up to 1. */
  readonly damping?: number | 'dynamic';
  /** For those two: the low-order matrix, factorised once, or the one frozen at each iterate. Default: `fixed` if the method has a low-order matrix. */
  readonly matrix?: 'fixed' | 'updated';
  /** For `anderson`: how many earlier steps it combines. Default 10. */
  readonly depth?: number;
  /** Where to start, in place of the system's own choice. */
  readonly initial?: Float64Array;
}

/** The options of `solveSystem`. */
export interface SystemOptions extends Monitor {
  readonly linear?: Pick<LinearOptions, 'solver' | 'tolerance' | 'threads'>;
  readonly nonlinear?: NonlinearOptions;
  /** From `createSolverWorkspace`: lets this call reuse the work of earlier ones. */
  readonly workspace?: SolverWorkspace;
}

/** The solvers that honour each of the special options. */
const HONOURED_BY = {
  damping: ['fixed-point', 'anderson'],
  matrix: ['fixed-point', 'anderson'],
  depth: ['anderson'],
};

/** Refuses options that are unknown, out of range, or of no use to the chosen solver. */
export function checkNonlinearOptions(options: NonlinearOptions): void {
  const common = ['solver', 'tolerance', 'criterion', 'maxIterations', 'initial'];
  checkKeys(options, [...common, ...Object.keys(HONOURED_BY)], 'the nonlinear options');
  const { solver = 'auto', criterion = 'scaled', matrix = 'fixed', damping } = options;
  checkChoice(solver, NONLINEAR_SOLVERS, 'nonlinear solver');
  checkChoice(criterion, NONLINEAR_CRITERIA, 'criterion');
  checkChoice(matrix, ['fixed', 'updated'], 'matrix');
  checkPositive(options.tolerance ?? 1, 'tolerance');
  for (const key of ['maxIterations', 'depth'] as const) {
    checkPositive(options[key] ?? 1, key);
    if (!Number.isInteger(options[key] ?? 1))
      throw new FemError('invalid-input', `${key} must be a whole number, not ${options[key]}.`);
  }
  for (const [key, solvers] of Object.entries(HONOURED_BY)) {
    if (options[key as keyof typeof HONOURED_BY] === undefined || solvers.includes(solver))
      continue;
    throw new FemError(
      'invalid-input',
      `${key} is an option of solver: ${solvers.join(' or ')}, not of ${solver}.`,
    );
  }
  const isValid =
    damping === 'dynamic'
      ? solver === 'fixed-point'
      : damping === undefined || (damping > 0 && damping <= 1);
  if (!isValid)
    throw new FemError(
      'invalid-input',
      `The damping of ${solver} must be above 0 and at most 1, not ${damping}.`,
    );
}

/** The same for all the options of `solveSystem`, whether or not a solve will come to read them. */
export function checkSystemOptions(options: SystemOptions): void {
  const keys = ['linear', 'nonlinear', 'workspace', ...MONITOR_KEYS];
  checkKeys(options, keys, 'the options of solveSystem');
  const { linear = {}, nonlinear = {} } = options;
  checkKeys(linear, ['solver', 'tolerance', 'threads'], 'the linear options');
  checkLinearValues(linear);
  checkNonlinearOptions(nonlinear);
}
