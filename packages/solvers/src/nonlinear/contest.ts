import type { Iteration } from './iteration.js';
import type { Strategy } from './strategy.js';
import { isLimited } from './system.js';

/** A round that lowers log(residual) by less than this has been fruitless. */
const LEAST_GAIN = 0.02;
/** A strategy whose round gains this much carries on unchallenged. */
const AMPLE_GAIN = 1;
/** After a fruitless round, a strategy keeps this part of its rate. */
const DISCREDIT = 0.2;
/** A strategy is dropped when a round this many times as long as usual has been fruitless. */
const MOST_PATIENCE = 32;
/** What failed early may succeed late: this much work by others adds a strategy's rate to it again. */
const AGEING = 300;
/** How far above the best residual a strategy may carry on, and how far another may take over. */
const EXCURSION = { own: 1e3, inherited: 20 };
/** The work allowed for halving the residual, or all the work before it if that is more. */
const STALL = { limited: 6000, other: 3000 };

interface Entrant {
  readonly strategy: Strategy;
  /** The fall of log(residual) for each unit of work in its last round, once it has had one. */
  rate?: number;
  patience: number;
  /** The iteration's work at the end of that round. */
  restingSince: number;
}

const rateOf = ({ rate, strategy }: Entrant): number => rate ?? strategy.promise();

/** The entrant to run next, unless all have been dropped. */
function choose(entrants: readonly Entrant[], work: number): Entrant | undefined {
  const rates = entrants.map(
    (entrant) => rateOf(entrant) * (1 + (work - entrant.restingSince) / AGEING),
  );
  const highest = Math.max(...rates);
  return highest > 0 ? entrants[rates.indexOf(highest)] : undefined;
}

/** Runs a round, rates it, and returns its gain. */
function runRound(iteration: Iteration, entrant: Entrant): number {
  const { best, work: workBefore } = iteration;
  entrant.strategy.round(entrant.patience);
  const gain = iteration.gainSince(best);
  const work = Math.max(1, iteration.work - workBefore);
  if (gain > LEAST_GAIN) {
    entrant.rate = gain / work;
    entrant.patience = Math.max(1, entrant.patience / 2);
  } else {
    // Some strategies must climb before they fall, so the next round is longer.
    entrant.patience *= 2;
    entrant.rate =
      entrant.patience > MOST_PATIENCE
        ? 0
        : DISCREDIT * Math.min(rateOf(entrant), AMPLE_GAIN / work);
  }
  entrant.restingSince = iteration.work;
  return gain;
}

/**
 * A function that gives the entrants which may still run. That is all of them until the residual
 * has failed to halve for too long, and then those that have not had a turn since it last did.
 */
function watchForStall(
  iteration: Iteration,
  entrants: readonly Entrant[],
): () => readonly Entrant[] {
  const allowance = isLimited(iteration.system) ? STALL.limited : STALL.other;
  let { best: mark, work: markWork } = iteration;
  return () => {
    if (iteration.gainSince(mark) > Math.LN2) ({ best: mark, work: markWork } = iteration);
    const hasStalled = iteration.work - markWork > Math.max(allowance, markWork);
    return hasStalled ? entrants.filter(({ restingSince }) => restingSince <= markWork) : entrants;
  };
}

/**
 * Always runs the strategy that last lowered the residual fastest for its work, until the iteration
 * is over or hopeless. Returns the names of those that helped.
 */
export function runContest(iteration: Iteration, strategies: readonly Strategy[]): string[] {
  const entrants = strategies.map((strategy) => ({
    strategy,
    patience: 1,
    restingSince: iteration.work,
  }));
  const eligible = watchForStall(iteration, entrants);
  const helped = new Set<string>();
  let previous: Entrant | undefined;
  let gain = 0;
  while (!iteration.isOver) {
    const candidates = eligible();
    const entrant = gain >= AMPLE_GAIN ? previous : choose(candidates, iteration.work);
    if (!entrant) break;
    const excursion = entrant === previous ? EXCURSION.own : EXCURSION.inherited;
    if (!(iteration.current.scaledNorm <= excursion * iteration.best.scaledNorm))
      iteration.moveTo(iteration.best);
    previous = entrant;
    gain = runRound(iteration, entrant);
    if (gain > 0 || iteration.isConverged) helped.add(entrant.strategy.name);
  }
  return [...helped];
}
