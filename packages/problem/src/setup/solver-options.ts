import { FemError, type Monitor } from '@fem/core';
import { linearSolverOf } from '../distributed/cluster.js';
import type { ProblemSpec } from '../schema/problem.js';
import type { NonlinearOptions, SystemOptions } from '@fem/solvers';
import type { Problem } from '../problem.js';
import type { Result } from '../report/result.js';

/** The options of `solve` and of a `Run`. */
export interface SolveOptions extends Monitor {
  /** How many threads may work. Default: one for each core. */
  readonly threads?: number;
  /** For a problem in time: the bytes of a checkpoint to go on from. */
  readonly resume?: Uint8Array;
  /** For a steady problem with `adapt`: is given the result on each mesh, the last one included. */
  readonly onMesh?: (result: Result) => void;
}

/** The solver that the other options call for, where none is named. */
function impliedSolver({ depth, damping, matrix }: NonlinearOptions): NonlinearOptions['solver'] {
  if (depth !== undefined) return 'anderson';
  return damping === undefined && matrix === undefined ? undefined : 'fixed-point';
}

export function nonlinearOptions({
  fields,
  nonlinear: { anderson, ...given },
}: ProblemSpec): NonlinearOptions {
  if (anderson === undefined) {
    const options = { ...given, initial: undefined };
    // For coupled fields, auto itself takes a damping.
    const solver = given.solver ?? (fields ? undefined : impliedSolver(options));
    return solver ? { ...options, solver } : options;
  }
  if (given.depth !== undefined || (given.solver ?? 'anderson') !== 'anderson') {
    throw new FemError(
      'invalid-input',
      '"anderson" already sets the solver and its depth. Leave those out.',
    );
  }
  return { ...given, solver: 'anderson', depth: anderson, initial: undefined };
}

/** What the problem and the caller say about solvers, apart from where to start. */
export function solverOptions(
  problem: Problem,
  { threads, onProgress, signal }: SolveOptions,
): SystemOptions {
  const { spec } = problem;
  const ifGiven = <T extends object>(options: T): T | undefined =>
    Object.values(options).some((value) => value !== undefined) ? options : undefined;
  return {
    linear: ifGiven({ solver: linearSolverOf(problem), tolerance: spec.linear.tolerance, threads }),
    nonlinear: ifGiven(nonlinearOptions(spec)),
    onProgress,
    signal,
  };
}
