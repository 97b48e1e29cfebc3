// Strategies for systems with a low-order matrix and a partial residual: the limited schemes.
import type { SparseMatrix } from '@fem/core';
import { BandIteration } from './band-iteration.js';
import type { Iteration, Point } from './iteration.js';
import { factorisationWork, solveWork, type Strategy } from './strategy.js';
import { Sweeper } from './sweeper.js';

/** Sweeps from `point`, whose arrays it reuses, and takes the outcome as the next iterate. */
function sweepFrom(
  iteration: Iteration,
  sweeper: Sweeper,
  { u, r }: Point,
  budget: number,
  steps: number,
): number {
  const allowed = Math.min(budget, iteration.maxIterations - iteration.count - steps);
  const work = sweeper.run(u, r, iteration.scaledGoal, allowed, steps ? 0.3 : 0);
  iteration.accept(iteration.withNorms(u, r), Math.max(1, steps + Math.floor(work)));
  return work;
}

const SWEEP_ROUND = 40;
/** A round of sweeps is cut into parts this long, so that progress is reported and the best is kept. */
const SWEEP_PART = 5;

export function sweeps(iteration: Iteration, sweeper: Sweeper): Strategy {
  return {
    name: 'sweeps',
    // Where diffusion matters, sweeps lower the residual and leave a smooth error behind it.
    promise: sweeper.graph.triangularShare > 0.8 ? 1 : 1e-3,
    round(patience) {
      let work = 0;
      while (work < SWEEP_ROUND * patience && !iteration.isOver) {
        const { u, r } = iteration.current;
        work +=
          0.3 +
          sweepFrom(
            iteration,
            sweeper,
            { ...iteration.current, u: u.slice(), r: r.slice() },
            SWEEP_PART,
            0,
          );
      }
      return work;
    },
  };
}

const BAND = { damping: 0.3, steps: 60, mostWork: 100, stepsPerReport: 4 };

export function acceleratedSweeps(iteration: Iteration, { graph }: Sweeper): Strategy {
  // The history takes long to build, so it is kept for as long as it leads somewhere.
  let kept: { band: BandIteration; u: Float64Array } | undefined;
  return {
    name: 'accelerated sweeps',
    promise: 0.015,
    round(patience) {
      const { current, best } = iteration;
      const { band, u } = (kept?.u === current.u && kept) || {
        band: new BandIteration(
          iteration.system,
          graph,
          current.r,
          iteration.scaledGoal,
          BAND.damping,
        ),
        u: current.u,
      };
      const next = u.slice();
      const scratch = new Float64Array(u.length);
      let work = 0;
      for (
        let k = 0;
        k < BAND.steps * patience && work < BAND.mostWork * patience && !iteration.isOver;
        k += BAND.stepsPerReport
      ) {
        for (let step = 0; step < BAND.stepsPerReport; step++) band.step(next, scratch);
        const sweepCount = Math.ceil(BAND.stepsPerReport * band.stepWork);
        iteration.accept(
          iteration.evaluate(next.slice()),
          Math.min(sweepCount, iteration.maxIterations - iteration.count),
        );
        work += sweepCount + 1;
      }
      kept = iteration.gainSince(best) > 0.3 ? { band, u: iteration.current.u } : undefined;
      return work;
    },
  };
}

/** Turns `jacobian` into (1 − θ) jacobian + θ lowOrder. Its pattern holds that of `lowOrder`. */
function blend(jacobian: SparseMatrix, lowOrder: SparseMatrix, theta: number): SparseMatrix {
  const { rowCount, rowStart, columns, values } = jacobian;
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i], m = lowOrder.rowStart[i]; k < rowStart[i + 1]; k++) {
      const isShared = m < lowOrder.rowStart[i + 1] && lowOrder.columns[m] === columns[k];
      values[k] += theta * ((isShared ? lowOrder.values[m++] : 0) - values[k]);
    }
  }
  return jacobian;
}

const NEWTON = { theta: 0.03, steps: 12, length: 0.7, smoothing: 3, setbacks: 3, reach: 3 };

/**
 * Semismooth Newton for a limited scheme. Where the limiter rests the scheme is Galerkin's, whose
 * ripples a fixed-point step moves by one cell and a Newton step by about 1/θ. The share θ of the
 * low-order matrix keeps the Jacobian regular; sweeps mend where a step has crossed a kink; and
 * each factorisation serves for many steps.
 */
export function newtonWithSweeps(iteration: Iteration, sweeper: Sweeper): Strategy {
  let { theta } = NEWTON;
  return {
    name: 'newton',
    promise: 2 / (factorisationWork(iteration) + 60),
    round(patience) {
      const { u, scaledNorm: first } = iteration.current;
      const matrix = blend(iteration.system.jacobian!(u), iteration.fixedMatrix(), theta);
      let work = factorisationWork(iteration);
      let least = first;
      let setbacks = 0;
      for (
        let k = 0;
        k < NEWTON.steps * patience && setbacks < NEWTON.setbacks && !iteration.isOver;
        k++
      ) {
        const direction = iteration.tryCorrection(matrix, 0.01);
        if (!direction) break;
        // Along a streamline the Jacobian can amplify without bound; a true ripple is about r/θ high.
        const radius = (NEWTON.reach * iteration.current.scaledNorm) / theta;
        for (let i = 0; i < direction.length; i++)
          direction[i] = Math.max(-radius, Math.min(radius, direction[i]));
        const stepped = iteration.along(direction, NEWTON.length);
        work +=
          1 +
          solveWork(iteration) +
          sweepFrom(iteration, sweeper, stepped, NEWTON.smoothing * patience, 1);
        setbacks = iteration.current.scaledNorm < least ? 0 : setbacks + 1;
        least = Math.min(least, iteration.current.scaledNorm);
      }
      theta = setbacks === 0 ? theta / 2 : least > first / 2 ? Math.min(1, 3 * theta) : theta;
      return work;
    },
  };
}
