import {
  impliedBounds,
  iterateOn,
  measuresOf,
  modelAt,
  sampleAtDofs,
  variesInTime,
  withOnly,
  type Field,
  type Model,
} from '@fem/assembly';
import type { TimeStep } from '@fem/time';
import { rangeOf } from '../report/report.js';

/** What a run adds up as it goes. The order is that of a checkpoint, so new ones go at the end. */
const TOTALS = [
  'iterations',
  'residual',
  'min',
  'max',
  'lower',
  'upper',
  'l2Squared',
  'h1Squared',
] as const;
type Totals = Record<(typeof TOTALS)[number], number>;

/** A warning that is worded anew in each step must not fill the memory. */
const MOST_WARNINGS = 20;

const moves = (field: Field): boolean => variesInTime(field) || field.usesSolution === true;
const cellDataMove = ({ materials }: Model): boolean =>
  materials.some(({ source, reaction }) => moves(source) || moves(reaction));

export function boundsCanMove(model: Model): boolean {
  const data = model.facets.conditions.flatMap(({ value, coefficient }) =>
    coefficient ? [value, coefficient] : [value],
  );
  return cellDataMove(model) || data.some(moves);
}

/** The parts of a report that cover all the steps of a run. */
export class Tally {
  readonly totals: Totals = {
    iterations: 0,
    residual: 0,
    min: Infinity,
    max: -Infinity,
    lower: Infinity,
    upper: -Infinity,
    l2Squared: 0,
    h1Squared: 0,
  };
  readonly warnings = new Set<string>();
  /** What must be looked at again after each step, if anything: the cells only if their data move. */
  private readonly moving: Model | undefined;

  constructor(
    private readonly model: Model,
    private readonly exact: Field | undefined,
    private readonly quadrature: number | undefined,
    private readonly initial: Field | undefined,
  ) {
    if (boundsCanMove(model))
      this.moving = cellDataMove(model) ? model : withOnly(model, 'diffusion', 'velocity');
  }

  add(step: TimeStep): void {
    const { totals, exact, quadrature } = this;
    const [min, max] = rangeOf(step.u);
    totals.iterations += step.iterations;
    totals.residual = Math.max(totals.residual, step.residual);
    totals.min = Math.min(totals.min, min);
    totals.max = Math.max(totals.max, max);
    for (const warning of step.warnings)
      if (this.warnings.size < MOST_WARNINGS || !step.converged) this.warnings.add(warning);
    if (step.index === 0) this.widenBounds(this.model, step, this.initialRange(step));
    else if (this.moving && this.bounds) this.widenBounds(this.moving, step, this.bounds);
    if (exact && step.index > 0) {
      const { l2, h1Semi } = measuresOf(step).errors(exact, { quadrature, time: step.time });
      totals.l2Squared += step.step * l2 ** 2;
      totals.h1Squared += step.step * h1Semi ** 2;
    }
  }

  /** A method with a basis of its own projects the initial values, which can already overshoot them. */
  private initialRange({ space, u, measures }: TimeStep): [number, number] {
    return rangeOf(measures && this.initial ? sampleAtDofs(space, this.initial) : u);
  }

  private widenBounds(model: Model, step: TimeStep, known: readonly [number, number]): void {
    const implied = impliedBounds(
      // A rule fine enough for a steep source would make this as dear as the step itself.
      { ...modelAt(model, step.time), quadrature: undefined },
      iterateOn(this.model, step),
      known,
    );
    [this.totals.lower, this.totals.upper] = implied ?? [-Infinity, Infinity];
  }

  /** What the initial values, and the data up to now, imply. */
  get bounds(): [number, number] | undefined {
    const { lower, upper } = this.totals;
    return Number.isFinite(lower) || Number.isFinite(upper) ? [lower, upper] : undefined;
  }

  save(): { tally: Float64Array; warnings: string[] } {
    return {
      tally: Float64Array.from(TOTALS, (key) => this.totals[key]),
      warnings: [...this.warnings],
    };
  }

  restore({ tally, warnings }: { tally: Float64Array; warnings: readonly string[] }): void {
    TOTALS.forEach((key, k) => (this.totals[key] = tally[k]));
    for (const warning of warnings) this.warnings.add(warning);
  }
}
