import { BandIteration, bandPlaces } from './band-iteration.js';
import type { Iteration } from './iteration.js';
import type { Strategy } from './strategy.js';
import type { Sweeper } from './sweeper.js';

/** The band holds the unknowns whose residual is this many times the goal, or near the largest. */
const NOTABLE = { overGoal: 15, overMean: 3 };
/** A round ends after this many steps, or this much work. */
const ROUND = { steps: 60, work: 100 };
/** The whole residual is taken after at most this many steps, or this much work. */
const REPORT = { steps: 4, work: 10 };
/** The history takes long to build, so it is kept while a round lowers log(residual) by this much. */
const GAIN_TO_KEEP = 0.3;
/** The band is widened, and its history lost, when it holds less than this of the residual. */
const LEAST_SHARE = 0.3;
/** The damping, as a part of the sweeper's ceiling. */
const DAMPING = 0.3;
/** The gain for a residual's worth of work, if the band were the whole mesh. */
const PROMISE = 0.004;

/** Anderson on blocks of sweeps over a band: see `BandIteration`. */
export function acceleratedSweeps(iteration: Iteration, sweeper: Sweeper): Strategy {
  const { graph } = sweeper;
  const { ranks, freeCount } = iteration;
  const currentBand = (earlier?: Int32Array): Int32Array => {
    const { scaledGoal, current } = iteration;
    const least = Math.min(NOTABLE.overGoal * scaledGoal, NOTABLE.overMean * current.scaledNorm);
    return bandPlaces(graph, current.r, least, earlier);
  };
  const iterationOn = (places: Int32Array): BandIteration =>
    new BandIteration(iteration.system, graph, places, DAMPING * sweeper.ceiling);
  let kept: { band: BandIteration; u: Float64Array } | undefined;
  return {
    name: 'accelerated sweeps',
    promise() {
      // Until something else has been tried, the residual does not show where the trouble is.
      const width = iteration.count > 0 ? ranks.sum(currentBand().length) : 0;
      return PROMISE / (width / freeCount || 1);
    },
    round(patience) {
      const { current, best } = iteration;
      let band = kept?.u === current.u ? kept.band : iterationOn(currentBand());
      const end = iteration.work + ROUND.work * patience;
      const steps = Math.min(REPORT.steps, Math.ceil(REPORT.work / band.stepWork));
      for (
        let k = 0;
        k < ROUND.steps * patience && iteration.work < end && !iteration.isOver;
        k += steps
      ) {
        const u = iteration.current.u.slice();
        const work = band.run(u, steps, iteration.remaining);
        iteration.work += work;
        iteration.accept(iteration.evaluate(u), Math.ceil(work));
        const { r, scaledNorm } = iteration.current;
        if (band.shareOf(r, scaledNorm) < LEAST_SHARE) band = iterationOn(currentBand(band.places));
      }
      const hasRisen = !(iteration.current.scaledNorm < current.scaledNorm);
      if (hasRisen) sweeper.calm();
      kept =
        !hasRisen && iteration.gainSince(best) > GAIN_TO_KEEP
          ? { band, u: iteration.current.u }
          : undefined;
    },
  };
}
