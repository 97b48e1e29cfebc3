import { AndersonMixer } from './anderson-mixer.js';
import { acceptIfFinite, fixedPointMap, type MatrixChoice, type Step } from './fixed-point.js';
import type { Iteration } from './iteration.js';

/** A combined step that raises the residual this much is dropped, with the history behind it. */
const BLOW_UP = 100;

/** The fixed-point iteration with Anderson acceleration. */
export function anderson(
  iteration: Iteration,
  matrix: MatrixChoice,
  depth: number,
  damping: number,
): Step {
  const nextCorrection = fixedPointMap(iteration, matrix);
  const mixer = new AndersonMixer(depth, damping);
  return () => {
    const correction = nextCorrection();
    if (!correction) return false;
    const { u, scaledNorm } = iteration.current;
    const mixed = iteration.evaluate(mixer.next(u, correction));
    if (mixed.scaledNorm <= BLOW_UP * scaledNorm) return acceptIfFinite(iteration, mixed);
    mixer.reset();
    return acceptIfFinite(iteration, iteration.along(correction, damping / 2));
  };
}
