import { INNER_TOLERANCE, type Step } from './fixed-point.js';
import { maxAbs, type Iteration, type Point } from './iteration.js';
import type { DiscreteSystem } from './system.js';

/** Solves a simpler system from `start`, to a relative tolerance. */
export type InnerSolve = (
  system: DiscreteSystem,
  start: Float64Array,
  tolerance: number,
) => Float64Array | undefined;

const MOST_HALVINGS = 20;

/** Halves the step until the residual falls enough (Armijo's rule), or gives up. */
function lineSearch(iteration: Iteration, direction: Float64Array): Point | undefined {
  for (let length = 1; length >= 2 ** -MOST_HALVINGS; length /= 2) {
    const trial = iteration.along(direction, length);
    if (trial.scaledNorm <= (1 - 1e-4 * length) * iteration.current.scaledNorm) return trial;
  }
  return undefined;
}

function newtonDirection(iteration: Iteration, solveInner: InnerSolve): Float64Array | undefined {
  const { system, current } = iteration;
  if (!system.linearized)
    return iteration.tryCorrection(system.jacobian!(current.u), INNER_TOLERANCE);
  const tolerance =
    Math.max(iteration.scaledGoal / 2, current.scaledNorm / 100) / maxAbs(current.u);
  return solveInner(system.linearized(current.u), current.u, tolerance)?.map(
    (value, i) => value - current.u[i],
  );
}

/** Newton's method with a line search. */
export function newton(iteration: Iteration, solveInner: InnerSolve): Step {
  return () => {
    iteration.rescale();
    const direction = newtonDirection(iteration, solveInner);
    const next = direction && lineSearch(iteration, direction);
    if (next) iteration.accept(next);
    return next !== undefined;
  };
}

const MOST_POLISHING_STEPS = 30;

/**
 * On a fine mesh a smooth error leaves a residual as small as h² times its size, so even a constant
 * can pass the test. Newton's method goes on until its step, too, shows that it has arrived.
 */
export function polish(iteration: Iteration, step: Step): void {
  for (let k = 0; k < MOST_POLISHING_STEPS && iteration.count < iteration.maxIterations; k++) {
    const isSettled =
      iteration.lastStep.largest <=
      0.1 * Math.sqrt(iteration.tolerance) * maxAbs(iteration.current.u);
    if (isSettled || iteration.current.norm === 0 || !step()) return;
  }
}
