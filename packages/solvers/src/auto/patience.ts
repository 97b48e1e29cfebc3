import type { Patience } from '../iterative/iteration.js';
import { GRACE, LAST_RESORT_STEPS } from './tuning.js';

/** Decimal digits from a relative residual of 1 down to `residual`, as far as doubles reach. */
export function digitsOf(residual: number): number {
  return -Math.log10(Math.max(residual, Number.EPSILON));
}

/** After `graceSteps`, gives up once the rate so far foretells more than `mostSteps` further steps. */
export function watchRate(tolerance: number, graceSteps: number, mostSteps: number): Patience {
  const grace = Math.max(GRACE.steps, Math.min(graceSteps, GRACE.share * mostSteps));
  return (steps, residual) => {
    if (steps < grace) return true;
    const gained = digitsOf(residual);
    // The second bound ends a run that has stalled just short of its goal.
    return (
      steps * (digitsOf(tolerance) - gained) < gained * mostSteps && steps < grace + 2 * mostSteps
    );
  };
}

/** Gives up only on a stall, or after `mostSteps`. */
export function watchStall(mostSteps: number): Patience {
  let mark = { steps: 0, residual: 1 };
  return (steps, residual) => {
    if (residual < mark.residual / 2) mark = { steps, residual };
    return (
      steps < Math.min(mostSteps, LAST_RESORT_STEPS.most, mark.steps + LAST_RESORT_STEPS.stalled)
    );
  };
}
