import { AndersonMixer } from './anderson-mixer.js';
import { acceptIfFinite, type FixedPointMap, type Step } from './fixed-point.js';
import type { Iteration } from './iteration.js';

/** A combined step that raises the residual this much is dropped, with the history behind it. */
const BLOW_UP = 100;

/** The fixed-point iteration with Anderson acceleration. */
export function anderson(
  iteration: Iteration,
  nextCorrection: FixedPointMap,
  depth: number,
  damping: number,
): Step {
  const mixer = new AndersonMixer(depth, damping, iteration.system.sharing);
  let reached: Float64Array | undefined;
  return () => {
    // Another strategy may have moved the iterate since.
    if (iteration.current.u !== reached) mixer.reset();
    const correction = nextCorrection();
    if (!correction) return false;
    const { u, scaledNorm } = iteration.current;
    const mixed = iteration.evaluate(mixer.next(u, correction));
    reached = mixed.u;
    if (mixed.scaledNorm <= BLOW_UP * scaledNorm) return acceptIfFinite(iteration, mixed);
    return acceptIfFinite(iteration, iteration.along(correction, damping / 2));
  };
}
