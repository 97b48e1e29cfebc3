import type { Step } from './fixed-point.js';
import type { Iteration } from './iteration.js';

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
