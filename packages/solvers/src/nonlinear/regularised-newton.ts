import type { SparseMatrix } from '@fem/core';
import type { Iteration, Point } from './iteration.js';
import type { Strategy } from './strategy.js';
import type { Sweeper } from './sweeper.js';

/** The share of the low-order matrix. It shrinks when a matrix has served well, and otherwise grows. */
const THETA = { first: 0.015, least: 0.004, most: 0.12, shrink: 0.5, grow: 2 };
/** The steps that one factorisation serves. */
const STEPS = 25;
/** The lengths at which a step is tried. */
const LENGTHS = [0.7, 0.2, 0.05];
/** The sweeps after a step: their least and most work, and the part of the mean residual that they skip. */
const MENDING = { least: 3, most: 15, focus: 0.3 };
/** A step has failed if, even when mended, it raises the residual this much. */
const BLOW_UP = 3;
/** The sweeps after the last step, which clear its noise so that the round is judged fairly. */
const SETTLING = 10;
const LINEAR_TOLERANCE = 0.01;
/** What a first round is expected to do to log(residual), and its work without the factorisation. */
const EXPECTED = { gain: 3, work: 200 };

/** (1 − θ) jacobian + θ lowOrder. The pattern of `jacobian` holds that of `lowOrder`. */
function blend(jacobian: SparseMatrix, lowOrder: SparseMatrix, theta: number): SparseMatrix {
  const { rowCount, rowStart, columns } = jacobian;
  const values = jacobian.values.slice();
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i], m = lowOrder.rowStart[i]; k < rowStart[i + 1]; k++) {
      const isShared = m < lowOrder.rowStart[i + 1] && lowOrder.columns[m] === columns[k];
      values[k] += theta * ((isShared ? lowOrder.values[m++] : 0) - values[k]);
    }
  }
  return { ...jacobian, values };
}

/** Sweeps where a step has crossed a kink, until the residual is as low as before it. */
function mended(iteration: Iteration, sweeper: Sweeper, point: Point): Point {
  for (let spent = 0; spent < MENDING.most; spent += MENDING.least) {
    sweeper.run(point.u, point.r, MENDING.least, MENDING.focus);
    point = iteration.withNorms(point.u, point.r);
    if (!(point.scaledNorm > iteration.current.scaledNorm)) break;
  }
  return point;
}

/** Takes a step with `matrix`, or else returns false. */
function takeStep(
  iteration: Iteration,
  sweeper: Sweeper,
  matrix: SparseMatrix,
  theta: number,
): boolean {
  const direction = iteration.tryCorrection(matrix, LINEAR_TOLERANCE);
  if (!direction) return false;
  const { scaledNorm: before } = iteration.current;
  // Along a streamline the Jacobian can amplify without bound; a true ripple is about r/θ high.
  const radius = before / theta;
  for (let i = 0; i < direction.length; i++)
    direction[i] = Math.max(-radius, Math.min(radius, direction[i]));
  for (const length of LENGTHS) {
    const point = mended(iteration, sweeper, iteration.along(direction, length));
    if (!(point.scaledNorm < BLOW_UP * before)) continue;
    iteration.accept(point);
    return true;
  }
  return false;
}

/**
 * Semismooth Newton for a limited scheme. Where the limiter rests the scheme is Galerkin's, whose
 * ripples a fixed-point step moves by one cell and this step by about 1/θ. The share θ of the
 * low-order matrix keeps the Jacobian regular, and each factorisation serves for many steps.
 */
export function regularisedNewton(iteration: Iteration, sweeper: Sweeper): Strategy {
  const { system, prices } = iteration;
  let theta = THETA.first;
  const useOneMatrix = (): void => {
    const { u, scaledNorm: before } = iteration.current;
    const matrix = blend(system.jacobian!(u), iteration.fixedMatrix(), theta);
    iteration.work += prices.jacobian;
    let taken = 0;
    while (taken < STEPS && !iteration.isOver && takeStep(iteration, sweeper, matrix, theta))
      taken++;
    if (!iteration.isOver) sweeper.advance(SETTLING);
    const hasFallen = iteration.current.scaledNorm < before;
    theta =
      taken === STEPS && hasFallen
        ? Math.max(THETA.least, THETA.shrink * theta)
        : Math.min(THETA.most, THETA.grow * theta);
  };
  return {
    name: 'newton',
    promise: () => EXPECTED.gain / (prices.factorisation + EXPECTED.work),
    round(patience) {
      for (let k = 0; k < patience && !iteration.isOver; k++) useOneMatrix();
    },
  };
}
