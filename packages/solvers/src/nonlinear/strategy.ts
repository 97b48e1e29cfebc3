import type { Step } from './fixed-point.js';
import type { Iteration, Point } from './iteration.js';

/** One way of making progress, which `auto` runs a round at a time. */
export interface Strategy {
  readonly name: string;
  /** Before its first round: the fall of log(residual) that it expects for each unit of work. */
  promise(): number;
  /** Runs a round, `patience` times as long as usual. */
  round(patience: number): void;
}

/** A strategy whose round is a number of steps, or fewer if one fails. */
export function repeating(
  iteration: Iteration,
  { name, promise, steps }: { name: string; promise: number; steps: number },
  step: Step,
): Strategy {
  return {
    name,
    promise: () => promise,
    round(patience) {
      for (let k = 0; k < steps * patience && !iteration.isOver && step(); k++);
    },
  };
}

/** The steps of a long round, `total` over the number of unknowns within limits, and where it ends early. */
const LONG_ROUND = { total: 1e7, least: 40, most: 1000, fall: 0.1, rise: 100 };

/**
 * The residual can have a dip with no solution in it, to which short rounds keep returning. This
 * strategy goes on until it is well below the dip, though it may first climb for hundreds of steps.
 * With `from`, its first round begins at that point, to find a way round.
 */
export function persevering(
  iteration: Iteration,
  { name, promise, from }: { name: string; promise: number; from?: Point },
  step: Step,
): Strategy {
  const { total, least, most, fall, rise } = LONG_ROUND;
  const steps = Math.min(most, Math.max(least, total / iteration.freeCount));
  return {
    name,
    promise: () => promise,
    round() {
      if (from) iteration.moveTo(iteration.withNorms(from.u, from.r));
      from = undefined;
      const [low, high] = [fall * iteration.best.scaledNorm, rise * iteration.current.scaledNorm];
      for (let k = 0; k < steps && !iteration.isOver && step(); k++) {
        const { scaledNorm } = iteration.current;
        if (scaledNorm < low || scaledNorm > high) return;
      }
    },
  };
}
