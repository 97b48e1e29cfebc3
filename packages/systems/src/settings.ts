import { checkKeys, FemError } from '@fem/core';
import { checkNonlinearOptions, type NonlinearOptions } from '@fem/solvers';

/** The nonlinear options of a system, with their defaults. */
export interface Settings {
  readonly solver: 'auto' | 'fixed-point' | 'anderson';
  readonly tolerance: number;
  readonly isAbsolute: boolean;
  readonly maxIterations: number;
  readonly damping: number;
  readonly depth: number;
}

export function iterationSettings(options: NonlinearOptions = {}): Settings {
  const { solver = 'auto', criterion, tolerance = 1e-8, maxIterations = 500, depth = 10 } = options;
  const { damping = solver === 'anderson' ? 1 : 0.5 } = options;
  const known = ['solver', 'tolerance', 'criterion', 'maxIterations', 'damping', 'depth'];
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  checkKeys(Object.fromEntries(given), known, 'the nonlinear options of coupled fields');
  const refuse = (what: string, instead: string): never => {
    throw new FemError('unsupported', `Coupled fields cannot use ${what}. Use ${instead}.`);
  };
  if (solver === 'newton') return refuse('the solver newton', 'auto, anderson or fixed-point');
  if (damping === 'dynamic') return refuse('dynamic damping', 'a number up to 1');
  // Here `auto` has a damping too: that of the sweeps on which it falls back.
  checkNonlinearOptions({ ...options, solver: solver === 'auto' ? 'fixed-point' : solver });
  if (criterion && criterion !== 'increment') refuse(`the criterion ${criterion}`, 'increment');
  return {
    solver,
    tolerance,
    isAbsolute: criterion === 'increment',
    maxIterations,
    damping,
    depth,
  };
}

/** Throws if coupled fields cannot honour these nonlinear options. */
export function checkSweepOptions(options: NonlinearOptions): void {
  iterationSettings(options);
}
