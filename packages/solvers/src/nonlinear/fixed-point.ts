import type { Iteration, Point } from './iteration.js';

/** One step of a strategy. It returns false if it cannot make one. */
export type Step = () => boolean;

export type MatrixChoice = 'fixed' | 'updated';

/** Inner solves need only be good enough that the outer iteration does not notice. */
export const INNER_TOLERANCE = 1e-6;

/** A function that gives the fixed-point correction at the current iterate, if there is one. */
export function fixedPointMap(
  iteration: Iteration,
  matrix: MatrixChoice,
): () => Float64Array | undefined {
  const { system } = iteration;
  const fixed = matrix === 'fixed' ? iteration.fixedMatrix() : undefined;
  return () => {
    return iteration.tryCorrection(
      fixed ?? system.frozenMatrix(iteration.current.u),
      INNER_TOLERANCE,
    );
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
  matrix: MatrixChoice,
  damping: number | 'dynamic',
): Step {
  const nextCorrection = fixedPointMap(iteration, matrix);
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
