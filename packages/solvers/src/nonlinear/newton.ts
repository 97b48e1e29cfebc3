import { INNER_TOLERANCE, type Step } from './fixed-point.js';
import { type Iteration, type Point } from './iteration.js';
import type { Strategy } from './strategy.js';
import type { DiscreteSystem } from './system.js';

/** Solves a simpler system from `start`, to a relative tolerance. */
export type InnerSolve = (
  system: DiscreteSystem,
  start: Float64Array,
  tolerance: number,
) => Float64Array | undefined;

/** The line search gives up below this length, unless it is told otherwise. */
const SHORTEST = 2 ** -20;
/** The part of the predicted fall that a step must achieve. */
const SUFFICIENT = 1e-4;

/** Halves the step until the residual falls enough (Armijo's rule), or gives up. */
function lineSearch(
  iteration: Iteration,
  direction: Float64Array,
  shortest: number,
): Point | undefined {
  for (let length = 1; length >= shortest; length /= 2) {
    const trial = iteration.along(direction, length);
    if (trial.scaledNorm <= (1 - SUFFICIENT * length) * iteration.current.scaledNorm) return trial;
  }
  return undefined;
}

function newtonDirection(iteration: Iteration, solveInner: InnerSolve): Float64Array | undefined {
  const { system, current } = iteration;
  iteration.work += iteration.prices.jacobian;
  if (!system.linearized)
    return iteration.tryCorrection(system.jacobian!(current.u), INNER_TOLERANCE);
  iteration.work += iteration.prices.factorisation;
  const tolerance =
    Math.max(iteration.scaledGoal / 2, current.scaledNorm / 100) / iteration.sizeOf(current.u);
  return solveInner(system.linearized(current.u), current.u, tolerance)?.map(
    (value, i) => value - current.u[i],
  );
}

/** Newton's method with a line search. */
export function newton(iteration: Iteration, solveInner: InnerSolve, shortest = SHORTEST): Step {
  return () => {
    iteration.rescale();
    const direction = newtonDirection(iteration, solveInner);
    const next = direction && lineSearch(iteration, direction, shortest);
    if (next) iteration.accept(next);
    return next !== undefined;
  };
}

/** A round's steps; and, at first, its shortest step and the most residual that a good one leaves. */
const ROUND = { steps: 5, shortest: 2 ** -6, mostLeft: 0.6, mostWaryPatience: 2 };

/**
 * Newton's method as a strategy. The Jacobian of a term with kinks is dear and often useless, so a
 * round ends at the first poor step. With more patience it takes shorter ones, and then poor ones too.
 */
export function newtonStrategy(iteration: Iteration, solveInner: InnerSolve): Strategy {
  // Only a method that is nonlinear in itself starts from a simpler one. Data in u are taken to be smooth.
  const hasKinks = iteration.system.starts !== undefined;
  return {
    name: 'newton',
    promise: () => (iteration.system.lowOrderMatrix ? 0.01 : 1),
    round(patience) {
      const step = newton(iteration, solveInner, Math.max(SHORTEST, ROUND.shortest ** patience));
      for (let k = 0; k < ROUND.steps * patience && !iteration.isOver; k++) {
        const { u, r } = iteration.current;
        if (!step()) return;
        const left = iteration.current.scaledNorm / iteration.withNorms(u, r).scaledNorm;
        if (hasKinks && left > ROUND.mostLeft && patience <= ROUND.mostWaryPatience) return;
      }
    },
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
      0.1 * Math.sqrt(iteration.tolerance) * iteration.sizeOf(iteration.current.u);
    if (isSettled || iteration.current.norm === 0 || !step()) return;
  }
}
