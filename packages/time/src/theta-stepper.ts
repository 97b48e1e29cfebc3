import type { Fluxes, Interpretation } from '@fem/assembly';
import { meanFluxes } from '@fem/assembly/parts';
import { checkStepCount, DEFAULT_STEP_COUNT } from './clock.js';
import { recover } from './memory.js';
import type {
  TimeInterval,
  Memory,
  Stepper,
  StepReport,
  ThetaInterval,
  ThetaStep,
  TimeOptions,
} from './stepper.js';

/** The θ-steps that a scheme makes of one step. */
export type Splitting = (interval: TimeInterval) => ThetaInterval[];

/** A chosen step stays this far below the positivity limit, which may move while it is taken. */
export const POSITIVITY_MARGIN = 0.9;

/** Three digits, rounded down, so that the step that a warning names does keep the limit. */
function roundedDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return +(Math.floor(value / unit) * unit).toPrecision(3);
}

/** A scheme that is a fixed sequence of θ-steps. */
export class ThetaStepper implements Stepper {
  readonly warnings: readonly string[];
  /** The solution, and that before the last step. */
  private u: Float64Array;
  private before: Float64Array;
  private readonly between: Float64Array[] = [];
  private parts: ThetaInterval[] = [];
  /** The step that the last warning named, or 0. */
  private advised = 0;

  constructor(
    private readonly method: ThetaStep,
    private readonly split: Splitting,
    private readonly span: number,
    private readonly options: TimeOptions,
  ) {
    this.warnings = method.warnings;
    this.u = method.initial(options.initial ?? 0);
    this.before = this.u.slice();
  }

  nextStep(time: number): number | undefined {
    if (this.options.step !== undefined) return undefined;
    const step = Math.min(this.span / DEFAULT_STEP_COUNT, POSITIVITY_MARGIN * this.limit(time));
    checkStepCount(this.options.end - time, step);
    return step;
  }

  advance(interval: TimeInterval): StepReport {
    [this.before, this.u] = [this.u, this.before];
    this.parts = this.split(interval);
    const total = { converged: true, iterations: 0, residual: 0, warnings: [] as string[] };
    let limit = Infinity;
    this.forEachPart((part, from, to) => {
      const own = this.method.stepLimit?.(part.from, from, part.theta) ?? Infinity;
      limit = Math.min(limit, own * (interval.length / part.length));
      const report = this.method.advance(part, from, to);
      total.converged &&= report.converged;
      total.iterations += report.iterations;
      total.residual = Math.max(total.residual, report.residual);
      total.warnings.push(...report.warnings);
    });
    // One warning serves until the limit has fallen well below what it named.
    if (interval.length > limit * (1 + 1e-12) && !(this.advised && limit > this.advised / 2)) {
      this.advised = roundedDown(limit);
      total.warnings.push(
        `At t = ${+interval.from.toPrecision(6)} the step ${+interval.length.toPrecision(6)} breaks the positivity condition, so the solution may leave its bounds. A step of ${this.advised} would keep it.`,
      );
    }
    return total;
  }

  solution(): Interpretation {
    return this.method.interpret(this.u);
  }

  fluxes(): Fluxes {
    const { method, parts } = this;
    if (parts.length === 1) return method.fluxes(parts[0], this.before, this.u);
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const each: (Fluxes & { weight: number })[] = [];
    // A method knows the fluxes of its last step only, so the parts are taken again.
    this.forEachPart((part, from, to) => {
      method.advance(part, from, to);
      each.push({ ...method.fluxes(part, from, to), weight: part.length / length });
    });
    return meanFluxes(each);
  }

  save(): Memory {
    return { u: this.u.slice(), advised: this.advised };
  }

  restore(memory: Memory): void {
    ({ u: this.u, advised: this.advised } = recover(memory, { u: this.u, advised: 0 }));
  }

  /** The longest whole step that keeps positivity with the data of this moment. */
  private limit(time: number): number {
    const limits = this.split({ from: 0, to: 1, length: 1 }).map(
      ({ theta, length }) => (this.method.stepLimit?.(time, this.u, theta) ?? Infinity) / length,
    );
    return Math.min(...limits);
  }

  private forEachPart(
    visit: (part: ThetaInterval, from: Float64Array, to: Float64Array) => void,
  ): void {
    let from = this.before;
    this.parts.forEach((part, k) => {
      const to = k === this.parts.length - 1 ? this.u : (this.between[k] ??= from.slice());
      visit(part, from, to);
      from = to;
    });
  }
}
