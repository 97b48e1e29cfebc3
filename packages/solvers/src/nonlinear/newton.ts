import { INNER_TOLERANCE, type Step } from './fixed-point.js';
import type { Iteration, Point } from './iteration.js';

/** Halves the step until the residual falls enough (Armijo's rule), or gives up. */
export function lineSearch(
  iteration: Iteration,
  direction: Float64Array,
  halvings: number,
): Point | undefined {
  for (let length = 1; length >= 2 ** -halvings; length /= 2) {
    const trial = iteration.along(direction, length);
    if (trial.scaledNorm <= (1 - 1e-4 * length) * iteration.current.scaledNorm) return trial;
  }
  return undefined;
}

/** Newton's method with a line search. */
export function newton(iteration: Iteration): Step {
  return () => {
    const direction = iteration.tryCorrection(
      iteration.system.jacobian!(iteration.current.u),
      INNER_TOLERANCE,
    );
    const next = direction && lineSearch(iteration, direction, 20);
    if (next) iteration.accept(next);
    return next !== undefined;
  };
}
