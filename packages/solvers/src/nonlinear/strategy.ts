import type { Step } from './fixed-point.js';
import type { Iteration } from './iteration.js';

/**
 * One way of making progress, which `auto` runs a round at a time. Work is counted, never timed, so
 * that a run is repeatable; its unit is one evaluation of the residual.
 */
export interface Strategy {
  readonly name: string;
  /** The fall of log(residual) for each unit of work that it is given credit for before its first round. */
  readonly promise: number;
  /** Runs a round, `patience` times as long as usual, and returns its work. */
  round(patience: number): number;
}

/** What making and factorising a new matrix costs, roughly. */
export function factorisationWork({ system, freeCount }: Iteration): number {
  const dimension = system.positions?.dimension ?? 2;
  return dimension < 3 ? 10 * dimension ** 2 : Math.min(400, 40 + freeCount / 300);
}

/** What the last linear solve cost, roughly. */
export function solveWork({ corrector }: Iteration): number {
  return 2 + (corrector.last?.iterations ?? 0);
}

/** A strategy whose round is a number of steps. `start` is called when the first one is due. */
export function repeating(
  iteration: Iteration,
  plan: { name: string; promise: number; steps: number; refactorises: boolean },
  start: () => Step,
): Strategy {
  let step: Step | undefined;
  return {
    ...plan,
    round(patience) {
      step ??= start();
      let work = 0;
      for (let k = 0; k < plan.steps * patience && !iteration.isOver; k++) {
        const moved = step();
        work +=
          2 + solveWork(iteration) + (plan.refactorises ? factorisationWork(iteration) / 2 : 0);
        if (!moved) break;
      }
      return work;
    },
  };
}
