import {
  bindEquation,
  impliedBounds,
  measuresOf,
  sampleAtDofs,
  type Equation,
  type Field,
  type Model,
} from '@fem/assembly';
import { iterateOn, modelAt, variesInTime, withOnly } from '@fem/assembly/parts';
import type { TimeStep } from '@fem/time';
import { rangeOf } from '../report/report.js';
import { fieldValues } from '../systems/results.js';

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

/** What is known of a field before the run. */
export interface Outlook {
  /** Its equation, from which bounds may follow; or else the bounds themselves, if it has any. */
  readonly model?: Model;
  readonly bounds?: readonly [number, number];
  /** If the mesh changes: the equation, to be bound to each. */
  readonly equation?: Equation;
  readonly initial?: Field;
  readonly exact?: Field;
  /** The degree of the rule for errors. */
  readonly quadrature?: number;
}

/** What a run adds up for one field. */
class Course {
  /** The order is that of a checkpoint. */
  readonly totals = {
    min: Infinity,
    max: -Infinity,
    lower: -Infinity,
    upper: Infinity,
    l2Squared: 0,
    h1Squared: 0,
  };
  /** What must be looked at again after each step, if anything: the cells only if their data move. */
  private moving: Model | undefined;
  private model: Model | undefined;

  constructor(private readonly outlook: Outlook) {
    const { model, bounds } = outlook;
    if (bounds) [this.totals.lower, this.totals.upper] = bounds;
    this.look(model);
  }

  private look(model: Model | undefined): void {
    this.model = model;
    if (model && boundsCanMove(model))
      this.moving = cellDataMove(model) ? model : withOnly(model, 'diffusion', 'velocity');
  }

  add(step: TimeStep): void {
    const { totals } = this;
    const { equation, exact, quadrature } = this.outlook;
    if (equation && step.space !== this.model!.space) this.look(bindEquation(step.space, equation));
    const { model } = this;
    const [min, max] = rangeOf(step.u, step.space.sharing);
    totals.min = Math.min(totals.min, min);
    totals.max = Math.max(totals.max, max);
    if (step.index === 0 && model) this.widenBounds(model, step, this.initialRange(step));
    else if (this.moving && this.bounds) this.widenBounds(this.moving, step, this.bounds);
    if (exact && step.index > 0) {
      const { l2, h1Semi } = measuresOf(step).errors(exact, { quadrature, time: step.time });
      totals.l2Squared += step.step * l2 ** 2;
      totals.h1Squared += step.step * h1Semi ** 2;
    }
  }

  /** A method with a basis of its own projects the initial values, which can already overshoot them. */
  private initialRange({ space, u, measures }: TimeStep): [number, number] {
    const { initial } = this.outlook;
    return rangeOf(measures && initial ? sampleAtDofs(space, initial) : u);
  }

  private widenBounds(model: Model, step: TimeStep, known: readonly [number, number]): void {
    const implied = impliedBounds(
      // A rule fine enough for a steep source would make this as dear as the step itself.
      { ...modelAt(model, step.time), quadrature: undefined },
      iterateOn(model, step),
      known,
    );
    [this.totals.lower, this.totals.upper] = implied ?? [-Infinity, Infinity];
  }

  /** What the initial values, and the data up to now, imply. */
  get bounds(): [number, number] | undefined {
    const { lower, upper } = this.totals;
    return Number.isFinite(lower) || Number.isFinite(upper) ? [lower, upper] : undefined;
  }
}

/** The parts of a report that cover all the steps of a run. */
export class Tally {
  readonly totals = { iterations: 0, residual: 0 };
  readonly warnings = new Set<string>();
  /** By the name of the field. */
  readonly courses: Readonly<Record<string, Course>>;

  constructor(outlooks: Readonly<Record<string, Outlook>>) {
    this.courses = Object.fromEntries(
      Object.entries(outlooks).map(([name, own]) => [name, new Course(own)]),
    );
  }

  add(step: TimeStep): void {
    const { totals } = this;
    totals.iterations += step.iterations;
    totals.residual = Math.max(totals.residual, step.residual);
    for (const warning of step.warnings)
      if (this.warnings.size < MOST_WARNINGS || !step.converged) this.warnings.add(warning);
    for (const [name, u] of Object.entries(fieldValues(step)))
      this.courses[name].add({ ...step, u });
  }

  private get allTotals(): Record<string, number>[] {
    return [this, ...Object.values(this.courses)].map(({ totals }) => totals);
  }

  save(): { tally: Float64Array; warnings: string[] } {
    return {
      tally: Float64Array.from(this.allTotals.flatMap(Object.values)),
      warnings: [...this.warnings],
    };
  }

  restore({ tally, warnings }: { tally: Float64Array; warnings: readonly string[] }): void {
    let next = 0;
    for (const totals of this.allTotals)
      for (const key of Object.keys(totals)) totals[key] = tally[next++];
    for (const warning of warnings) this.warnings.add(warning);
  }
}
