import type { Iteration } from './iteration.js';
import type { Strategy } from './strategy.js';
import type { Sweeper } from './sweeper.js';

/** A round is cut into parts, so that progress is reported and the best iterate is kept. */
const PARTS = 8;
const PART_WORK = 5;

/** A round is unstable if it gains less than this, and one of its parts raises the residual this much. */
const UNSTABLE = { gain: 0.5, rise: 1.1 };

/** Local sweeps. */
export function sweeps(iteration: Iteration, sweeper: Sweeper): Strategy {
  return {
    name: 'sweeps',
    // Where diffusion matters, sweeps lower the residual and leave a smooth error behind it.
    promise: () => (sweeper.isLikeSolve ? 1 : 1e-3),
    round(patience) {
      const end = iteration.work + PARTS * PART_WORK * patience;
      const { best } = iteration;
      let hasRisen = false;
      while (iteration.work < end && !iteration.isOver) {
        const { scaledNorm: before } = iteration.current;
        sweeper.advance(PART_WORK);
        hasRisen ||= iteration.current.scaledNorm > UNSTABLE.rise * before;
      }
      if (hasRisen && iteration.gainSince(best) < UNSTABLE.gain) sweeper.calm();
    },
  };
}
