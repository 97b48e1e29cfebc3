import type { SparseMatrix } from '@fem/core';
import type { Iteration, Point } from './iteration.js';

/** One step of a strategy. It returns false if it cannot make one. */
export type Step = () => boolean;

/** Gives the fixed-point correction at the current iterate, if there is one. */
export type FixedPointMap = () => Float64Array | undefined;

/** Inner solves need only be good enough that the outer iteration does not notice. */
export const INNER_TOLERANCE = 1e-6;

/** The map of one matrix throughout, or of the one frozen at each iterate. */
export function fixedPointMap(iteration: Iteration, matrix: 'fixed' | 'updated'): FixedPointMap {
  let fixed: SparseMatrix | undefined;
  return () =>
    iteration.tryCorrection(
      matrix === 'fixed'
        ? (fixed ??= iteration.fixedMatrix())
        : iteration.system.frozenMatrix(iteration.current.u),
      INNER_TOLERANCE,
    );
}

/** How many steps a frozen matrix may serve, how far the residual may rise meanwhile, and how well it is solved. */
const LAG = { steps: 15, rise: 1.1, tolerance: 1e-3 };

/**
 * The map of a frozen matrix that is renewed only when it is old or the residual rises. With the
 * true residual on the right that takes hardly more steps, and most need no matrix and no factors.
 */
export function laggedMap(iteration: Iteration): FixedPointMap {
  let kept: { matrix: SparseMatrix; since: number; least: number } | undefined;
  return () => {
    const { current, count, system } = iteration;
    if (!kept || count - kept.since >= LAG.steps || current.scaledNorm > LAG.rise * kept.least)
      kept = { matrix: system.frozenMatrix(current.u), since: count, least: Infinity };
    kept.least = Math.min(kept.least, current.scaledNorm);
    return iteration.tryCorrection(kept.matrix, LAG.tolerance);
  };
}

const LEAST_DAMPING = 0.01;

/**
 * Takes steps along the corrections that it is given, with the damping of John and Knobloch (2008),
 * as stated in Allendes, Barrenechea and Rankin (2017), "Fully computable error estimation of a
 * nonlinear, positivity-preserving discretization of the convection-diffusion-reaction equation".
 */
function dynamicDamping(iteration: Iteration): (correction: Float64Array) => boolean {
  let omega = 1;
  let ceiling = 1;
  return (correction) => {
    for (let attempt = 0; ; attempt++) {
      const trial = iteration.along(correction, omega);
      const isLower = trial.norm <= iteration.current.norm;
      if (isLower && attempt === 0) {
        ceiling = Math.min(1, 1.001 * ceiling);
        omega = Math.min(ceiling, 1.1 * omega);
      }
      if (isLower || omega <= 1.001 * LEAST_DAMPING) return acceptIfFinite(iteration, trial);
      omega = Math.max(LEAST_DAMPING, omega / 2);
      if (attempt === 0) ceiling = Math.max(LEAST_DAMPING, 0.9 * ceiling);
    }
  };
}

export function acceptIfFinite(iteration: Iteration, point: Point): boolean {
  if (!Number.isFinite(point.norm)) return false;
  iteration.accept(point);
  return true;
}

/** u ← u + ω M⁻¹ r(u) */
export function fixedPoint(
  iteration: Iteration,
  nextCorrection: FixedPointMap,
  damping: number | 'dynamic',
): Step {
  const advance =
    damping === 'dynamic'
      ? dynamicDamping(iteration)
      : (correction: Float64Array): boolean =>
          acceptIfFinite(iteration, iteration.along(correction, damping));
  return () => {
    const correction = nextCorrection();
    return correction !== undefined && advance(correction);
  };
}
