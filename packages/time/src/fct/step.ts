import { edgeList, type EdgeList } from '@fem/afc/parts';
import type { Fluxes, Model } from '@fem/assembly';
import { modelAt, stepFluxes, timeLevels, withOnly, type TimeLevels } from '@fem/assembly/parts';
import { multiply, sumOverUnknowns, withValues, type SparseMatrix } from '@fem/core';
import { addToDiagonal, rowSums } from '../matrices.js';
import { impose, stepEnds } from '../nodal-step.js';
import { recall } from '../recall.js';
import type { SolverOptions, StepReport, ThetaInterval } from '../stepper.js';
import { clipRounding, combine } from '../vectors.js';
import { ThetaConvexLimiter } from './convex-limiter.js';
import { ImplicitPart, solvingFor, type FrozenStep, type Solving } from './implicit-part.js';
import { checkIteration, iterate } from './iteration.js';
import { lowOrderOperator, onEdges, positivityLimit, type Operator } from './operator.js';
import type { Settings } from './options.js';
import { ZalesakLimiter } from './zalesak.js';

/** The lumped mass of each node, and the consistent mass of each edge. */
interface Mass {
  readonly lumped: Float64Array;
  readonly ofEdges: Float64Array;
}

const edgeWeights = ({ ofEdges }: Mass, factor: number, { diffusion }: Operator): Float64Array =>
  combine(1, ofEdges, factor, diffusion);

/**
 * The θ-step (M_L + θΔt L) u = (M_L − (1 − θ)Δt L) u_old + Δt load + limited fluxes, as in John and
 * Schmeyer (2008), "Finite element methods for time-dependent convection–diffusion–reaction
 * equations with small diffusion". Without a limiter it is the low-order scheme.
 */
export class FluxCorrectedStep {
  private readonly levels: TimeLevels;
  private readonly edges: EdgeList;
  private readonly solving: Solving;
  private readonly zalesak: ZalesakLimiter | undefined;
  private readonly convex: ThetaConvexLimiter | undefined;

  /** The right side from the old level, and the whole of it. They cover the fixed rows too. */
  private readonly explicit: Float64Array;
  private readonly load: Float64Array;
  /** (c u, φ_i) at the old level, if the reaction is explicit. */
  private readonly sink: Float64Array;
  /** Forward Euler over the whole step, and the state that bounds the fluxes. */
  private readonly forecast: Float64Array;
  private readonly predictor: Float64Array;
  private implicit!: ImplicitPart;

  private readonly massOf = recall(
    (matrix: SparseMatrix): Mass => ({
      lumped: rowSums(matrix),
      ofEdges: onEdges(this.edges, matrix.values),
    }),
    2,
  );
  private readonly operatorOf = recall(lowOrderOperator, 2);
  private readonly limitOf = recall(positivityLimit, 4);
  private readonly weightsOf = recall(edgeWeights, 4);
  private readonly implicitOf = recall(({ lumped }: Mass, weight: number, { matrix }: Operator) => {
    const scaled = withValues(matrix, combine(weight, matrix.values, 0, matrix.values));
    return new ImplicitPart(addToDiagonal(scaled, 1, lumped), this.solving);
  });

  /** `levels` takes the place of the model's own matrices and loads. */
  constructor(
    private readonly model: Model,
    private readonly settings: Settings,
    private readonly options: SolverOptions,
    levels?: TimeLevels,
  ) {
    const { limiter, prelimit, group, explicitReaction } = settings;
    const { fixed } = model.constraints;
    const vector = (): Float64Array => new Float64Array(fixed.length);
    checkIteration(options.nonlinear);
    [this.explicit, this.load, this.sink] = [vector(), vector(), vector()];
    [this.forecast, this.predictor] = [vector(), vector()];
    this.levels =
      levels ?? timeLevels(model, { group, explicitReaction, lumpReaction: limiter === 'mc' });
    this.edges = edgeList(this.levels.mass(model.time, this.load));
    this.solving = solvingFor(model, options, this.levels);
    if (limiter === 'zalesak') this.zalesak = new ZalesakLimiter(this.edges, fixed, prelimit);
    if (limiter === 'mc') this.convex = new ThetaConvexLimiter(this.edges, fixed);
  }

  stepLimit(time: number, u: Float64Array, theta: number): number {
    const { lumped } = this.massOf(this.levels.mass(time, u));
    const reaction = this.settings.explicitReaction ? this.levels.reaction(time, u) : undefined;
    const { fixed, sharing } = this.solving;
    return this.limitOf(this.operatorAt(time, u), lumped, fixed, theta, reaction, sharing);
  }

  /** Does all that the old level decides, and returns the new level's equations at any iterate. */
  begin(
    interval: ThetaInterval,
    u: Float64Array,
    { constraints } = modelAt(this.model, interval.to),
  ): (x: Float64Array) => FrozenStep {
    const mass = this.massOver(interval, u);
    const old = this.operatorAt(interval.from, u);
    this.solving.general.beginStep();
    this.predict(interval, u, mass, old, constraints.values);
    this.zalesak?.setBounds(this.predictor, mass.lumped);
    this.convex?.setOldLevel({ operator: old, u, weight: (1 - interval.theta) * interval.length });
    return (x) => {
      this.setUp(interval, u, x, mass, old);
      return { implicit: this.implicit, load: this.load };
    };
  }

  advance(interval: ThetaInterval, u: Float64Array, out: Float64Array): StepReport {
    const { model, settings, load } = this;
    const atEnd = modelAt(model, interval.to);
    const { constraints } = atEnd;
    const setUp = this.begin(interval, u, atEnd);

    // The forecast has no bounds, so data that depend on u must not see it.
    out.set(model.isNonlinear ? u : this.forecast);
    impose(constraints, out);
    if (!model.isNonlinear && settings.variant === 'linear' && !this.convex) {
      setUp(out);
      const residual = this.implicit.solve(load, out);
      return { converged: true, iterations: 0, residual, warnings: [] };
    }
    const { nonlinear } = this.options;
    const isExact = model.isNonlinear || nonlinear?.criterion === 'increment';
    const map = (x: Float64Array): ReturnType<ImplicitPart['correction']> => {
      if (model.isNonlinear) clipRounding(x);
      setUp(x);
      return this.implicit.correction(load, x, isExact);
    };
    const report = iterate(map, out, interval.to, nonlinear, this.solving.sharing);
    // Ending on a true solve keeps the mass, and Zalesak's bounds, whatever the tolerance.
    impose(constraints, out);
    this.implicit.solve(load, out);
    // Only for data in u, which may have no value below 0. Any other result stays as computed.
    if (model.isNonlinear) clipRounding(out);
    return report;
  }

  fluxes(interval: ThetaInterval, u: Float64Array, out: Float64Array): Fluxes {
    const { length } = interval;
    const model = this.settings.explicitReaction
      ? withOnly(this.model, 'diffusion', 'velocity', 'source')
      : this.model;
    const residual = this.implicit.residual(this.load, out).map((value) => value / length);
    const { sharing } = this.solving;
    const gains = this.massOver(interval, u).lumped.map((m, i) => m * (out[i] - u[i]));
    const stored = sumOverUnknowns(gains, sharing);
    const fluxes = stepFluxes(stepEnds(model, interval, u, out), residual, stored / length);
    return { ...fluxes, balance: fluxes.balance + sumOverUnknowns(this.sink, sharing) };
  }

  private massOver({ from, length, theta }: ThetaInterval, u: Float64Array): Mass {
    return this.massOf(this.levels.mass(from + theta * length, u));
  }

  private operatorAt(time: number, u: Float64Array): Operator {
    const { matrix, convection } = this.levels;
    return this.operatorOf(this.edges, matrix(time, u), this.convex && convection(time, u));
  }

  /** All that the old level decides. `given` holds the new Dirichlet values. */
  private predict(
    { from, length, theta }: ThetaInterval,
    u: Float64Array,
    { lumped }: Mass,
    old: Operator,
    given: Float64Array,
  ): void {
    const { explicit, sink, forecast, predictor, levels, settings } = this;
    const { fixed } = this.solving;
    const { rowStart, columns, values } = old.compact;
    const source = levels.load(from, u);
    if (settings.explicitReaction) multiply(levels.reaction(from, u), u, sink);
    const reach = settings.predictor === 'half-step' ? 0.5 : 1 - theta;
    for (let i = 0, k = 0; i < u.length; i++) {
      let rate = source[i] - sink[i];
      for (const end = rowStart[i + 1]; k < end; k++) rate -= values[k] * u[columns[k]];
      const change = fixed[i] ? given[i] - u[i] : (length * rate) / lumped[i];
      explicit[i] = lumped[i] * u[i] + length * ((1 - theta) * rate - theta * sink[i]);
      forecast[i] = u[i] + change;
      predictor[i] = u[i] + reach * change;
    }
    // The limiter reads both at the outermost ghosts, whose own rows are incomplete.
    this.solving.sharing?.update(forecast);
    this.solving.sharing?.update(predictor);
  }

  /** Makes `implicit` and `load` those of the iterate x. */
  private setUp(
    { to, length, theta }: ThetaInterval,
    u: Float64Array,
    x: Float64Array,
    mass: Mass,
    old: Operator,
  ): void {
    const { load, settings } = this;
    const weight = theta * length;
    const operator = this.operatorAt(to, x);
    this.implicit = this.implicitOf(mass, weight, operator);
    combine(1, this.explicit, weight, this.levels.load(to, x), load);
    if (!settings.limiter) return;
    const isLinear = settings.variant === 'linear';
    const raw = {
      weight: this.weightsOf(mass, weight, isLinear ? old : operator),
      u: isLinear ? this.forecast : x,
      oldWeight: this.weightsOf(mass, weight - length, old),
      old: u,
    };
    this.zalesak?.addLimited(raw, load);
    const state = settings.prelimit ? this.predictor : undefined;
    this.convex?.addLimited(raw, { operator, u: x, weight }, load, state);
  }
}
