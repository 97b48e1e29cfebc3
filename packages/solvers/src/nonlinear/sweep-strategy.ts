import type { Iteration } from './iteration.js';
import type { Strategy } from './strategy.js';
import type { Sweeper } from './sweeper.js';

/** A round is cut into parts, so that progress is reported and the best iterate is kept. */
const PARTS = 8;
const PART_WORK = 5;
/** Copying the iterate and scanning its residual, once for each part. */
const OVERHEAD = 0.3;

/** Local sweeps. Each residual's worth of them counts as an iteration. */
export function sweeps(iteration: Iteration, sweeper: Sweeper): Strategy {
  return {
    name: 'sweeps',
    // Where diffusion matters, sweeps lower the residual and leave a smooth error behind it.
    promise: () => (sweeper.isLikeSolve ? 1 : 1e-3),
    round(patience) {
      const end = iteration.work + PARTS * PART_WORK * patience;
      while (iteration.work < end && !iteration.isOver) {
        const [u, r] = [iteration.current.u.slice(), iteration.current.r.slice()];
        const work = sweeper.run(u, r, Math.min(PART_WORK, iteration.remaining));
        iteration.work += OVERHEAD;
        iteration.accept(iteration.withNorms(u, r), Math.floor(work));
      }
    },
  };
}
