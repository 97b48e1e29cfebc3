import { anderson } from './anderson.js';
import { fixedPoint } from './fixed-point.js';
import type { Iteration } from './iteration.js';
import { acceleratedSweeps, newtonWithSweeps, sweeps } from './limiter-strategies.js';
import { newton, type InnerSolve } from './newton.js';
import { repeating, type Strategy } from './strategy.js';
import { Sweeper } from './sweeper.js';

/** The strategies that a system allows. With `newtonOnly`, just its form of Newton's method. */
export function strategiesFor(
  iteration: Iteration,
  solveInner: InnerSolve,
  newtonOnly: boolean,
): Strategy[] {
  const { system, corrector } = iteration;
  const plan = (name: string, promise: number, steps: number, refactorises = true) => ({
    name,
    promise,
    steps,
    refactorises,
  });
  const sweeper =
    system.partialResidual && corrector.floating.length === 0 ? new Sweeper(iteration) : undefined;
  const newtons = !(system.jacobian ?? system.linearized)
    ? []
    : sweeper
      ? [newtonWithSweeps(iteration, sweeper)]
      : [
          repeating(iteration, plan('newton', system.partialResidual ? 0.01 : 1, 5), () =>
            newton(iteration, solveInner),
          ),
        ];
  if (newtonOnly) return newtons;
  return [
    ...(sweeper ? [sweeps(iteration, sweeper), acceleratedSweeps(iteration, sweeper)] : []),
    ...(system.partialResidual
      ? [
          repeating(
            iteration,
            plan(
              'anderson',
              sweeper && sweeper.graph.triangularShare > 0.8 ? 0.002 : 0.5,
              15,
              false,
            ),
            () => anderson(iteration, 'fixed', 10, 1),
          ),
        ]
      : []),
    ...newtons,
    repeating(
      iteration,
      plan('anderson with updated matrix', system.partialResidual ? 3e-4 : 0.005, 15),
      () => anderson(iteration, 'updated', 10, 0.5),
    ),
    repeating(iteration, plan('fixed-point', 2e-4, 15), () =>
      fixedPoint(iteration, 'updated', 'dynamic'),
    ),
  ];
}

/** A round that lowers log(residual) by less than this has been fruitless. */
const LEAST_GAIN = 0.02;
/** A strategy is dropped when rounds this many times as long as usual have been fruitless. */
const MOST_PATIENCE = 32;

/**
 * Always runs the strategy that last lowered the residual fastest for its work. One that gets
 * nowhere is given twice as long next time, since some must climb before they fall. Returns the
 * names of those that helped.
 */
export function runBest(iteration: Iteration, strategies: readonly Strategy[]): string[] {
  const records = strategies.map((strategy) => ({ strategy, rate: strategy.promise, patience: 1 }));
  const helped = new Set<string>();
  let previous: Strategy | undefined;
  while (!iteration.isOver) {
    const record = records.reduce((best, other) => (other.rate > best.rate ? other : best));
    if (record.rate === 0) break;
    const { strategy } = record;
    if (
      !(
        iteration.current.scaledNorm <=
        (strategy === previous ? 1e3 : 5) * iteration.best.scaledNorm
      )
    )
      iteration.moveTo(iteration.best);
    previous = strategy;
    const before = iteration.best;
    const work = strategy.round(record.patience);
    const gain = iteration.gainSince(before);
    if (gain > 0 || iteration.isConverged) helped.add(strategy.name);
    if (gain > LEAST_GAIN) {
      record.rate = gain / work;
    } else {
      record.patience *= 2;
      record.rate =
        record.patience > MOST_PATIENCE ? 0 : Math.min(record.rate / 2, (5 * LEAST_GAIN) / work);
    }
  }
  return [...helped];
}
