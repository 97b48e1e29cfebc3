import { sampleAtDofs, type CellNumbers } from '@fem/assembly';
import type { Monitor } from '@fem/core';
import { describeMesh, type FlowAlignment, type MeshDescription } from '@fem/mesh';
import { checkEstimable } from './adapt/steady.js';
import { modelAlignment } from './alignment.js';
import { asWritten, type MethodChoice } from './methods/method.js';
import { parseProblem, type Problem, type ProblemInput } from './problem.js';
import { exactField } from './setup/formula-field.js';
import { Phases } from './setup/phases.js';
import { autoFor, setUp, type SetUp } from './setup/set-up.js';
import { steadySystem } from './steady.js';
import { checkSystem } from './systems/check.js';
import { Run } from './time/run.js';

/** What can be said about a problem without solving it. */
export interface CheckReport extends CellNumbers {
  readonly mesh: MeshDescription;
  /** How well the mesh follows the flow, if there is one and the cells are triangles or tetrahedra. */
  readonly alignment?: FlowAlignment;
  readonly degree: number;
  readonly unknowns: number;
  /** For a system: the numbers of each field that moves, with taxis as a velocity. */
  readonly fields?: Readonly<Record<string, CellNumbers>>;
  /** The method that a solve would use. */
  readonly method: MethodChoice;
  /** The one that `auto` would take, and why. */
  readonly auto: { readonly method: MethodChoice; readonly reason: string };
  readonly warnings: readonly string[];
}

/** Builds the method's system, or its first state in time, and says how many unknowns that has. */
function tryMethod(
  problem: Problem,
  monitor: Monitor,
): { ready: SetUp; unknowns: number; degree?: number; warnings: readonly string[] } {
  if (problem.spec.time) {
    const { setUp: ready, step } = new Run(problem, monitor);
    return {
      ready,
      unknowns: step.unknownCount ?? step.u.length,
      degree: step.degree,
      warnings: step.warnings,
    };
  }
  const phases = new Phases(problem.source, monitor);
  const ready = setUp(problem, phases);
  const system = steadySystem(ready, phases);
  checkEstimable(problem, ready, system);
  if (system.kind === 'nonlinear') system.guess?.();
  return {
    ready,
    unknowns: system.constraints.fixed.length,
    degree: system.unknowns?.degree,
    warnings: system.warnings ?? [],
  };
}

function checkOneField(problem: Problem, monitor: Monitor): CheckReport {
  const { ready, unknowns, degree, warnings } = tryMethod(problem, monitor);
  const { space, method } = ready;

  const exact = exactField(problem, ready.model);
  if (exact) sampleAtDofs(space, exact);
  const { numbers, ...auto } = autoFor(problem, ready);
  const mesh = describeMesh(space.mesh);
  return {
    mesh,
    alignment: modelAlignment(ready.model),
    degree: degree ?? space.degree,
    unknowns,
    ...numbers,
    method: asWritten(method),
    auto,
    warnings: [...new Set([...ready.warnings, ...warnings])],
  };
}

/** Does all that a solve does before the solver starts, so it finds the same faults in the input. */
export function check(input: ProblemInput, monitor: Monitor = {}): CheckReport {
  const problem = parseProblem(input);
  return problem.source.locating(() =>
    problem.spec.fields ? checkSystem(new Run(problem, monitor)) : checkOneField(problem, monitor),
  );
}
