import { FemError } from '@fem/core';
import { parseProblem, type ProblemInput } from './problem.js';
import type { Result } from './report/result.js';
import type { SolveOptions } from './setup/solver-options.js';
import { solveSteady } from './steady.js';
import { Run } from './time/run.js';

/**
 * Solves a problem, to its final time if it has one. If a nonlinear iteration fails, the report
 * says `converged: false`.
 */
export function solve(input: ProblemInput, options: SolveOptions = {}): Result {
  const problem = parseProblem(input);
  if (!problem.spec.time) {
    if (options.resume)
      throw new FemError('invalid-input', 'Only a problem with a "time" key can be resumed.');
    return solveSteady(problem, options);
  }
  const run = new Run(problem, options);
  while (!run.isOver) run.advance();
  return run.result();
}
