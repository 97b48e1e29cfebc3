import { anderson } from './anderson.js';
import { Corrector } from './corrector.js';
import { fixedPoint } from './fixed-point.js';
import { checkCompatible } from './floating.js';
import { Iteration } from './iteration.js';
import { newton } from './newton.js';
import { checkNonlinearOptions, type SystemOptions } from './options.js';
import {
  residualOf,
  type DiscreteSystem,
  type LinearSystem,
  type NonlinearSystem,
} from './system.js';

export interface SystemSolution {
  /** The solution; or, if the iteration did not converge, the best iterate. */
  readonly u: Float64Array;
  readonly converged: boolean;
  /** Nonlinear iterations: 0 for a linear system. */
  readonly iterations: number;
  /** What the linear or the nonlinear tolerance bounds. */
  readonly residual: number;
  /** What did the work, for instance "lu" or "sweeps, then anderson". */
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
  { linear, onProgress, signal }: SystemOptions,
): SystemSolution {
  const { values } = system.constraints;
  const corrector = new Corrector(system, system.matrix, { ...linear, onProgress, signal });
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

function solveNonlinearSystem(system: NonlinearSystem, options: SystemOptions): SystemSolution {
  const { solver, matrix = 'fixed', damping, depth = 10 } = options.nonlinear ?? {};
  const iteration = new Iteration(
    system,
    system.guess?.() ?? system.constraints.values.slice(),
    options,
  );
  for (const s of system.starts?.() ?? [])
    iteration.moveTo(iteration.evaluate(solveSystem(s, options).u));
  const step =
    solver === 'fixed-point'
      ? fixedPoint(iteration, matrix, damping ?? 'dynamic')
      : solver === 'newton'
        ? newton(iteration)
        : anderson(iteration, matrix, depth, (damping as number) ?? 1);
  while (!iteration.isOver && step());
  return {
    u: iteration.current.u,
    converged: iteration.isConverged,
    iterations: iteration.count,
    residual: iteration.measure,
    algorithm: '',
    warnings: [],
  };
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
