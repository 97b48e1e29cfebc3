import { FemError } from '@fem/core';
import { anderson } from './anderson.js';
import { runBest, strategiesFor } from './auto.js';
import { Corrector } from './corrector.js';
import { fixedPoint } from './fixed-point.js';
import { checkCompatible } from './floating.js';
import { Iteration, unlessUnsolvable } from './iteration.js';
import { newton, polish, type InnerSolve } from './newton.js';
import { checkNonlinearOptions, type SystemOptions } from './options.js';
import {
  residualOf,
  type DiscreteSystem,
  type LinearSystem,
  type NonlinearSystem,
} from './system.js';
import { openWorkspace } from './workspace.js';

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

/** Moves to the best of the system's starts. The first must be solvable; the others are only tried. */
function takeStart(iteration: Iteration): void {
  const { system, corrector, options } = iteration;
  const solveStart = (start: DiscreteSystem): Float64Array => {
    if (start.kind === 'nonlinear') return solveSystem(start, { ...options, nonlinear: {} }).u;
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

/** Runs the solver that the options name, and returns what it should be called. */
function iterate(iteration: Iteration): string {
  const { system, options } = iteration;
  const {
    solver = 'auto',
    matrix = system.lowOrderMatrix ? 'fixed' : 'updated',
    damping,
    depth = 10,
  } = options.nonlinear ?? {};
  if (solver === 'fixed-point' || solver === 'anderson') {
    const step =
      solver === 'anderson'
        ? anderson(iteration, matrix, depth, Number(damping ?? 1))
        : fixedPoint(iteration, matrix, damping ?? 'dynamic');
    while (!iteration.isOver && step());
    return solver;
  }
  const hasNewton = (system.jacobian ?? system.linearized) !== undefined;
  if (solver === 'newton' && !hasNewton) {
    throw new FemError(
      'unsupported',
      'This method has no Jacobian, so newton cannot solve it. Use auto, anderson or fixed-point.',
    );
  }
  const solveInner: InnerSolve = (inner, initial, tolerance) =>
    unlessUnsolvable(
      () =>
        solveSystem(inner, {
          ...options,
          onProgress: undefined,
          nonlinear: { solver, initial, tolerance: Math.min(1, tolerance) || 1 },
        }).u,
    );
  const names = iteration.isOver
    ? []
    : runBest(iteration, strategiesFor(iteration, solveInner, solver === 'newton'));
  if (iteration.isConverged && hasNewton && !system.lowOrderMatrix)
    polish(iteration, newton(iteration, solveInner));
  return names.join(' + ') || solver;
}

function solveNonlinearSystem(system: NonlinearSystem, options: SystemOptions): SystemSolution {
  const { initial } = options.nonlinear ?? {};
  const { values } = system.constraints;
  if (initial && initial.length !== values.length) {
    throw new FemError(
      'invalid-input',
      `The initial iterate has ${initial.length} values, but the system has ${values.length} unknowns.`,
    );
  }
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
  if (!iteration.isConverged) iteration.moveTo(iteration.best, iteration.lastStep);

  const { current, isConverged: converged, count, measure, tolerance } = iteration;
  const ending =
    count >= iteration.maxIterations
      ? `in ${count} iterations`
      : `and stalled after ${count} iterations`;
  const failure = `The nonlinear iteration did not converge ${ending}: its residual is ${measure.toExponential(1)}, and the tolerance is ${tolerance}.`;
  const warnings = converged
    ? warningsOf(system, iteration.corrector, current.u)
    : [...(system.warnings ?? []), failure];
  return { u: current.u, converged, iterations: count, residual: measure, algorithm, warnings };
}

/**
 * Solves what a method returns. A linear system is solved or throws; a nonlinear one that does not
 * converge comes back with `converged: false`.
 */
export function solveSystem(system: DiscreteSystem, options: SystemOptions = {}): SystemSolution {
  checkNonlinearOptions(options.nonlinear ?? {});
  return system.kind === 'linear'
    ? solveLinearSystem(system, options)
    : solveNonlinearSystem(system, options);
}
