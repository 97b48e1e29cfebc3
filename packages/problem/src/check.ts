import { sampleAtDofs, type CellNumbers } from '@fem/assembly';
import type { Monitor } from '@fem/core';
import { describeMesh, type MeshDescription } from '@fem/mesh';
import { automaticChoice } from './methods/choose.js';
import type { MethodChoice } from './methods/method.js';
import { parseProblem, type ProblemInput } from './problem.js';
import { formulaField } from './setup/formula-field.js';
import { Phases, setUp } from './setup/set-up.js';

/** What can be said about a problem without solving it. */
export interface CheckReport extends CellNumbers {
  readonly mesh: MeshDescription;
  readonly degree: number;
  readonly unknowns: number;
  /** The method that a solve would use. */
  readonly method: MethodChoice;
  /** The one that `auto` would take, and why. */
  readonly auto: { readonly method: MethodChoice; readonly reason: string };
  readonly warnings: readonly string[];
}

/** Does all that a solve does before the solver starts, so it finds the same faults in the input. */
export function check(input: ProblemInput, monitor: Monitor = {}): CheckReport {
  const problem = parseProblem(input);
  const { space, equation, method, automatic, system, warnings } = setUp(
    problem,
    new Phases(monitor),
  );
  if (system.kind === 'nonlinear') system.guess?.();
  if (problem.spec.exact)
    sampleAtDofs(space, formulaField(problem.spec.exact, problem.source.label(['exact'])));
  const { numbers, ...auto } = automatic ?? automaticChoice(space, equation);
  return {
    mesh: describeMesh(space.mesh),
    degree: space.degree,
    unknowns: system.constraints.fixed.length,
    ...numbers,
    method,
    auto,
    warnings: [...warnings, ...(system.warnings ?? [])],
  };
}
