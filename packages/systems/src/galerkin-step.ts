import type { Fluxes, Model } from '@fem/assembly';
import { stepFluxes, type TimeLevels } from '@fem/assembly/parts';
import { multiply, type SparseMatrix } from '@fem/core';
import type { SolverOptions, ThetaInterval } from '@fem/time';
import {
  combine,
  ImplicitPart,
  matrixSum,
  recall,
  solvingFor,
  stepEnds,
  sumOf,
} from '@fem/time/parts';
import type { FrozenStep, Solving } from '@fem/time/parts';

/** The θ-step (M + θτ A) q = (M − (1 − θ)τ A_old) q_old + τ load, with the consistent mass. */
export class GalerkinStep {
  private readonly solving: Solving;
  private last!: FrozenStep & { mass: SparseMatrix };
  private readonly implicitOf = recall(
    (mass: SparseMatrix, weight: number, matrix: SparseMatrix) =>
      new ImplicitPart(matrixSum(mass, weight, matrix), this.solving),
  );

  constructor(
    private readonly model: Model,
    options: SolverOptions,
    private readonly levels: TimeLevels,
  ) {
    const solving = solvingFor(model, options, levels);
    // Sweeps are slow on a consistent mass, and in 1D and 2D lasting factors are cheap.
    const { solver = 'auto' } = options.linear ?? {};
    const isFactorised =
      solver === 'auto' && levels.matrix.isConstant && model.space.mesh.dimension < 3;
    this.solving = isFactorised ? { ...solving, linear: { solver: 'direct' } } : solving;
  }

  begin(
    { from, to, length, theta }: ThetaInterval,
    u: Float64Array,
  ): (x: Float64Array) => FrozenStep {
    const { levels } = this;
    const mass = levels.mass(from + theta * length, u);
    const rate = combine(1, levels.load(from, u), -1, multiply(levels.matrix(from, u), u));
    const explicit = combine(1, multiply(mass, u), (1 - theta) * length, rate);
    this.solving.general.beginStep();
    return (x) =>
      (this.last = {
        mass,
        implicit: this.implicitOf(mass, theta * length, levels.matrix(to, x)),
        load: combine(1, explicit, theta * length, levels.load(to, x)),
      });
  }

  fluxes(interval: ThetaInterval, u: Float64Array, out: Float64Array): Fluxes {
    const { implicit, load, mass } = this.last;
    const { length } = interval;
    const ends = stepEnds(this.model, interval, u, out);
    const residual = implicit.residual(load, out).map((value) => value / length);
    return stepFluxes(ends, residual, sumOf(multiply(mass, combine(1, out, -1, u))) / length);
  }
}
