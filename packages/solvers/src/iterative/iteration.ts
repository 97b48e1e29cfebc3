import { FemError, reportProgress, type Monitor } from '@fem/core';
import type { LinearSolution } from '../linear-solver.js';
import { largestScaled, reciprocal, residualTarget } from '../residual.js';
import { createBicgstab } from './bicgstab.js';
import { createCg } from './cg.js';
import { createGmres } from './gmres.js';
import type { KrylovRun, Preconditioner, Search } from './krylov.js';
import type { KrylovMethod } from './options.js';
import type { WorkingSystem } from './working-system.js';

/** GMRES restarts before its vectors take more than this, within these numbers of steps. */
const GMRES_BYTES = 2 ** 28;
const RESTART = { least: 12, most: 30 };

/** A run aims this far below its target, since its own residual drifts from the true one. */
const AIM = 0.8;

/** A run whose residual has grown this much has lost all accuracy. */
const MOST_GROWTH = 1e10;

/** The passes over vectors that a step makes, each counted as one entry an unknown. */
const VECTOR_PASSES = { cg: 6, bicgstab: 5, gmres: 12 };

/** The order and the scaling in which a preconditioner sees a matrix. Only `cg` needs `split`. */
export type ScaledSystem = Pick<WorkingSystem, 'check' | 'scale' | 'rank' | 'backwardShare'> &
  Partial<Pick<WorkingSystem, 'split'>>;

export const METHODS: Record<KrylovMethod, (search: Search, system: ScaledSystem) => KrylovRun> = {
  cg: (search, { split }) => createCg(search, split!.weights),
  bicgstab: (search, { rank }) => createBicgstab(search, rank.length),
  gmres: (search, { rank: { length: size } }) =>
    createGmres(
      search,
      Math.max(RESTART.least, Math.min(RESTART.most, Math.floor(GMRES_BYTES / (16 * size)))),
    ),
};

export interface Attempt extends LinearSolution {
  readonly converged: boolean;
}

/** Says whether to go on, given the steps so far and the least residual that they have reached. */
export type Patience = (steps: number, residual: number) => boolean;

/** A Krylov method and its preconditioner, set up for one matrix. */
export class Iteration {
  readonly algorithm: string;
  /** About how many matrix entries one step reads. */
  readonly stepWork: number;
  private readonly run: KrylovRun;
  /** The true residual; and in the working order, the scaled residual and the correction. */
  private readonly r: Float64Array;
  private readonly load: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    private readonly system: ScaledSystem,
    method: KrylovMethod,
    preconditioner: string,
    { search, work }: Preconditioner,
    private readonly monitor: Monitor,
  ) {
    const size = system.rank.length;
    this.algorithm = `${method}+${preconditioner}`;
    this.stepWork = work + VECTOR_PASSES[method] * size;
    this.run = METHODS[method](search, system);
    [this.r, this.load, this.correction] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** Iterates from zero, restarting from the true residual for as long as that falls. */
  solve(b: Float64Array, tolerance: number, patience: Patience): Attempt {
    let x: Float64Array | undefined;
    let residual = b.some((value) => value !== 0) ? 1 : 0;
    let target = Math.max(tolerance, Number.EPSILON);
    let iterations = 0;
    let least = residual;
    let isPatient = true;
    const proceed = (reduction: number): boolean => {
      const estimate = residual * reduction;
      if (estimate < least) least = estimate;
      reportProgress(this.monitor, {
        phase: 'iterating',
        iteration: ++iterations,
        residual: Number.isFinite(estimate) ? estimate : least,
        fraction: Math.min(1, Math.log(least) / Math.log(AIM * target)),
      });
      isPatient = patience(iterations, least);
      return isPatient && estimate > AIM * target && reduction < MOST_GROWTH;
    };
    while (residual > target && isPatient) {
      const next = this.improve(x, x ? this.r : b, proceed);
      const measured = this.system.check.measure(b, next, this.r);
      if (!(measured.residual < residual)) break;
      x = next;
      least = residual = measured.residual;
      target = residualTarget(measured, tolerance);
    }
    x ??= new Float64Array(b.length);
    return { x, residual, iterations, algorithm: this.algorithm, converged: residual <= target };
  }

  /** A new vector: `x` (zero if absent) plus what one run makes of its residual `r`. */
  private improve(
    x: Float64Array | undefined,
    r: Float64Array,
    proceed: (reduction: number) => boolean,
  ): Float64Array {
    const { load, correction } = this;
    const { rank, scale } = this.system;
    const unit = reciprocal(largestScaled(scale, r));
    for (let i = 0; i < r.length; i++) load[rank[i]] = r[i] * scale[i] * unit;
    this.run(load, correction, proceed);
    const next = x?.slice() ?? new Float64Array(r.length);
    for (let i = 0; i < r.length; i++) next[i] += correction[rank[i]] / unit;
    return next;
  }
}

export function solutionOf({ x, residual, iterations, algorithm }: Attempt): LinearSolution {
  return { x, residual, iterations, algorithm };
}

export function notConverged(best: Attempt, tolerance: number, advice: string): FemError {
  return new FemError(
    'not-converged',
    `The iterative solver reached a relative residual of ${best.residual.toExponential(1)} in ` +
      `${best.iterations} steps of ${best.algorithm}, short of the tolerance ${tolerance}. The ` +
      `matrix may be singular or nearly so. ${advice}`,
  );
}
