import type { Model } from '@fem/assembly';
import type { TimeLevels } from '@fem/assembly/parts';
import { ALONE, multiply, withGhosts, type Sharing, type SparseMatrix } from '@fem/core';
import { StepSolver } from '../step-solver.js';
import type { SolverOptions } from '../stepper.js';
import { combine, flushNegligible } from '../vectors.js';
import { Sweeps, type ResidualNorms } from './sweeps.js';

/** Tighter than a single solve needs: what each step leaves adds up in the mass. */
const SWEEP_TOLERANCE = 1e-13;
/** Up to this contraction, one sweep is as good as a solve inside the nonlinear iteration. */
const FAST_CONTRACTION = 0.6;

/** What the implicit parts of one run share. */
export interface Solving {
  readonly fixed: Uint8Array;
  readonly general: StepSolver;
  readonly linear: SolverOptions['linear'];
  readonly sweeps: Sweeps;
  readonly sharing?: Sharing;
}

/** What the implicit part of a step needs in order to solve for a model. */
export function solvingFor(
  model: Model,
  options: SolverOptions,
  { mass, matrix }: TimeLevels,
): Solving {
  const { fixed, values } = model.constraints;
  const entryCount = mass(model.time, values).columns.length;
  const { sharing } = model.space;
  const sweeps = new Sweeps(
    entryCount,
    withGhosts(fixed, sharing),
    mass.isConstant && matrix.isConstant,
  );
  return {
    fixed,
    general: new StepSolver(model, options),
    linear: options.linear,
    sweeps,
    sharing,
  };
}

/** The equations of a step's new level, frozen at an iterate. */
export interface FrozenStep {
  readonly implicit: ImplicitPart;
  readonly load: Float64Array;
}

/** A matrix M + θΔt A, solved by sweeps where they are quick and otherwise by the general solver. */
export class ImplicitPart {
  private readonly maySweep: boolean;

  constructor(
    readonly matrix: SparseMatrix,
    private readonly solving: Solving,
  ) {
    this.maySweep = solving.linear?.solver !== 'direct';
  }

  private get sweeps(): Sweeps {
    return this.solving.sweeps.use(this.matrix);
  }

  /**
   * Overwrites the guess `x`, whose fixed entries hold their values. Returns the relative residual.
   * Inside an outer iteration, `slack` is the part of the guess's residual that may remain.
   */
  solve(load: Float64Array, x: Float64Array, slack = 0): number {
    const { fixed, general, linear } = this.solving;
    const tolerance = Math.max(linear?.tolerance ?? 0, SWEEP_TOLERANCE);
    // With a backend, sweeps serve only inside an iteration.
    const isOurs = this.maySweep && typeof linear?.solver !== 'function';
    const reached = isOurs ? this.sweeps.solve(load, x, tolerance, slack) : undefined;
    if (reached !== undefined) return reached;
    const constraints = { fixed, values: x.map((value, i) => (fixed[i] ? value : 0)) };
    const { u, residual } = general.solve({
      kind: 'linear',
      matrix: this.matrix,
      load,
      constraints,
    });
    x.set(u);
    flushNegligible(x);
    return residual;
  }

  /** The residual at `x`, and a correction towards the solution: the whole way if `isExact`. */
  correction(
    load: Float64Array,
    x: Float64Array,
    isExact: boolean,
  ): ResidualNorms & { change: Float64Array } {
    const { sharing } = this.solving;
    const { change, ...norms } = this.sweeps.correct(load, x, sharing);
    sharing?.update(change);
    const contraction = (sharing ?? ALONE).max(this.sweeps.contraction);
    if (isExact || !this.maySweep || !(contraction <= FAST_CONTRACTION)) {
      this.solve(load, combine(1, x, 1, change, change));
      combine(1, change, -1, x, change);
    }
    return { ...norms, change };
  }

  residual(load: Float64Array, x: Float64Array): Float64Array {
    return combine(1, load, -1, multiply(this.matrix, x));
  }
}
