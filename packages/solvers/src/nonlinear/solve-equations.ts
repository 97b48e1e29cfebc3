import { FemError } from '@fem/core';
import { unlessUnsolvable } from '../unsolvable.js';
import { anderson } from './anderson.js';
import { autoStrategies, newtonStrategies } from './auto.js';
import { runContest } from './contest.js';
import { Corrector } from './corrector.js';
import { fixedPoint, fixedPointMap } from './fixed-point.js';
import { checkCompatible } from './floating.js';
import { Iteration } from './iteration.js';
import { newton, polish, type InnerSolve } from './newton.js';
import type { NonlinearOptions, SystemOptions } from './options.js';
import {
  residualOf,
  type DiscreteSystem,
  type LinearSystem,
  type NonlinearSystem,
} from './system.js';
import { openWorkspace } from './workspace.js';

/** What `solveSystem` found. Look at `converged` before using `u`. */
export interface SystemSolution {
  /** The solution; or, if the iteration did not converge, the best iterate. */
  readonly u: Float64Array;
  readonly converged: boolean;
  /** Nonlinear iterations: 0 for a linear system. Local sweeps count by the part that they cover. */
  readonly iterations: number;
  /** What the linear or the nonlinear tolerance bounds. */
  readonly residual: number;
  /** What did the work, for instance "lu" or "sweeps + newton". */
  readonly algorithm: string;
  readonly warnings: readonly string[];
}

function warningsOf(system: DiscreteSystem, { floating }: Corrector, u: Float64Array): string[] {
  if (floating.length === 0) return [...(system.warnings ?? [])];
  const residual = residualOf(system, u);
  const load = residualOf(system, system.constraints.values);
  return [
    ...(system.warnings ?? []),
    ...floating.flatMap((part) => checkCompatible(part, residual, load) ?? []),
  ];
}

function solveLinearSystem(
  system: LinearSystem,
  { linear, onProgress, signal, workspace }: SystemOptions,
): SystemSolution {
  const { values } = system.constraints;
  const corrector = new Corrector(
    system,
    system.matrix,
    { ...linear, onProgress, signal },
    openWorkspace(workspace),
  );
  corrector.use(system.matrix);
  const u = corrector.correction(residualOf(system, values));
  for (let i = 0; i < u.length; i++) u[i] += values[i];
  const { residual, algorithm } = corrector.last!;
  return {
    u,
    converged: true,
    iterations: 0,
    residual,
    algorithm,
    warnings: warningsOf(system, corrector, u),
  };
}

/** Solves a system on behalf of an iteration, which goes on reporting its own progress. */
function solveWithin(
  iteration: Iteration,
  system: DiscreteSystem,
  nonlinear: NonlinearOptions,
): Float64Array {
  const { options, workspace } = iteration;
  const onProgress = (): void => iteration.report();
  return solveEquations(system, { ...options, workspace, onProgress, nonlinear }).u;
}

/** Moves to the best of the system's starts. The first must be solvable; the others are only tried. */
function takeStart(iteration: Iteration): void {
  const { system, corrector } = iteration;
  const solveStart = (start: DiscreteSystem): Float64Array => {
    if (start.kind === 'nonlinear') return solveWithin(iteration, start, {});
    // The iteration's own solver keeps the factors, which a fixed-matrix iteration then reuses.
    const { values } = start.constraints;
    corrector.use(start.matrix);
    return corrector.correction(residualOf(start, values)).map((value, i) => value + values[i]);
  };
  const [first, ...others] = system.starts?.() ?? [];
  if (!first) return;
  iteration.restart(iteration.evaluate(solveStart(first)));
  for (const other of others) {
    const u = unlessUnsolvable(() => solveStart(other));
    const point = u && iteration.evaluate(u);
    if (point && point.scaledNorm < iteration.current.scaledNorm) iteration.restart(point);
  }
}

/** The plain or the accelerated fixed-point iteration, exactly as the options state it. */
function runFixedPoint(iteration: Iteration): void {
  const { system, options } = iteration;
  const {
    solver,
    matrix = system.lowOrderMatrix ? 'fixed' : 'updated',
    damping,
    depth = 10,
  } = options.nonlinear!;
  const map = fixedPointMap(iteration, matrix);
  const step =
    solver === 'anderson'
      ? anderson(iteration, map, depth, Number(damping ?? 1))
      : fixedPoint(iteration, map, damping ?? 'dynamic');
  while (!iteration.isOver && step());
}

/** Runs the strategies of `auto` or `newton`, and returns the names of those that helped. */
function runStrategies(iteration: Iteration, solver: 'auto' | 'newton'): string[] {
  const { jacobian, linearized, lowOrderMatrix } = iteration.system;
  const hasNewton = (jacobian ?? linearized) !== undefined;
  if (solver === 'newton' && !hasNewton) {
    throw new FemError(
      'unsupported',
      'This method has no Jacobian, so newton cannot solve it. Use auto, anderson or fixed-point.',
    );
  }
  const solveInner: InnerSolve = (inner, initial, tolerance) =>
    unlessUnsolvable(() =>
      solveWithin(iteration, inner, { solver, initial, tolerance: Math.min(1, tolerance) || 1 }),
    );
  const strategiesOf = solver === 'auto' ? autoStrategies : newtonStrategies;
  const names = iteration.isOver ? [] : runContest(iteration, strategiesOf(iteration, solveInner));
  if (iteration.isConverged && hasNewton && !lowOrderMatrix)
    polish(iteration, newton(iteration, solveInner));
  return names;
}

/** Runs the solver that the options name, and returns what it should be called. */
function iterate(iteration: Iteration): string {
  const { solver = 'auto' } = iteration.options.nonlinear ?? {};
  if (solver === 'auto' || solver === 'newton')
    return runStrategies(iteration, solver).join(' + ') || solver;
  runFixedPoint(iteration);
  return solver;
}

function failureOf({ count, remaining, measure, tolerance, current }: Iteration): string {
  if (!Number.isFinite(current.norm))
    return 'The nonlinear iteration did not converge: the residual of its first iterate is not finite. Start where the coefficients are defined.';
  const ending =
    remaining <= 0 ? `in ${count} iterations` : `and stalled after ${count} iterations`;
  return `The nonlinear iteration did not converge ${ending}: its residual is ${measure.toExponential(1)}, and the tolerance is ${tolerance}.`;
}

function solveNonlinearSystem(system: NonlinearSystem, options: SystemOptions): SystemSolution {
  const { initial } = options.nonlinear ?? {};
  const { values } = system.constraints;
  const iteration = new Iteration(
    system,
    initial?.slice() ?? system.guess?.() ?? values.slice(),
    options,
  );
  if (!initial) takeStart(iteration);
  const algorithm = iterate(iteration);
  // Without a single step there is nothing to report but the solver's own complaint.
  if (!iteration.isConverged && iteration.count === 0 && iteration.linearFailure)
    throw iteration.linearFailure;
  if (!iteration.isConverged) {
    // Data that do not balance leave nothing to converge to. A linear start then names that cause.
    const isFloating = iteration.corrector.floating.length > 0;
    const [start] = (isFloating && system.starts?.()) || [];
    if (start?.kind === 'linear') solveLinearSystem(start, options);
    iteration.moveTo(iteration.best, iteration.lastStep);
  }

  const { current, isConverged: converged, count, measure } = iteration;
  const warnings = converged
    ? warningsOf(system, iteration.corrector, current.u)
    : [...(system.warnings ?? []), failureOf(iteration)];
  return { u: current.u, converged, iterations: count, residual: measure, algorithm, warnings };
}

/** `solveSystem` for a system without inequalities, once it and its options have been checked. */
export function solveEquations(system: DiscreteSystem, options: SystemOptions): SystemSolution {
  return system.kind === 'linear'
    ? solveLinearSystem(system, options)
    : solveNonlinearSystem(system, options);
}
