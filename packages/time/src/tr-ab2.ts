import { measuresOf, type Fluxes, type Interpretation } from '@fem/assembly';
import { FemError } from '@fem/core';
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
import { POSITIVITY_MARGIN } from './theta-stepper.js';
import { combine } from './vectors.js';

/** The part of the run over which a difference quotient gives the initial rate best. */
const FIRST_STEP = 1e-8;
/** No step is longer than this part of the run, lest a quiet spell hide what comes after it. */
const LONGEST_STEP = 0.1;
const SAFETY = 0.85;
const REJECT_FROM = 1 / 0.7 ** 3;

type State = {
  u: Float64Array;
  /** du/dt now, and `lastLength` earlier. */
  rate: Float64Array;
  oldRate: Float64Array;
  lastLength: number;
  nextLength: number;
  count: number;
};

/**
 * The trapezoidal rule, with its steps controlled by the Adams–Bashforth formula: see de Frutos,
 * García-Archilla, John and Novo (2014), "An adaptive SUPG method for evolutionary
 * convection–diffusion equations".
 */
export class TrAb2Stepper implements Stepper {
  readonly warnings: readonly string[];
  private state: State;
  private last!: [ThetaInterval, Float64Array, Float64Array];
  private readonly tolerance: number;
  private readonly averageEvery: number;

  constructor(
    private readonly method: ThetaStep,
    private readonly span: number,
    { initial = 0, step = FIRST_STEP * span, tolerance = 1e-5, averageEvery = 10 }: TimeOptions,
  ) {
    if (!Number.isInteger(averageEvery) || averageEvery < 0) {
      const fault = `averageEvery must be a number of steps, or 0 for never, not ${averageEvery}.`;
      throw new FemError('invalid-input', fault);
    }
    this.warnings = method.warnings;
    this.tolerance = tolerance;
    this.averageEvery = averageEvery;
    const u = method.initial(initial);
    const rate = new Float64Array(u.length);
    this.state = { u, rate, oldRate: rate, lastLength: 0, nextLength: step, count: 0 };
  }

  nextStep(time: number): number {
    const limit = this.method.stepLimit?.(time, this.state.u, 0.5) ?? Infinity;
    return Math.min(this.state.nextLength, POSITIVITY_MARGIN * limit);
  }

  advance(interval: TimeInterval, isLast: boolean): StepReport & { length: number } {
    if (this.state.count === 0) this.state.rate = this.initialRate(interval.from);
    const { u, rate, oldRate, lastLength, count } = this.state;
    const k = interval.length;
    const next = new Float64Array(u.length);
    this.last = [{ ...interval, theta: 0.5 }, u, next];
    const report = this.method.advance(...this.last);
    const slope = next.map((value, i) => (value - u[i]) / k);

    // The first step has nothing to be compared with, and lends its length to the second.
    if (count > 0) {
      const error = this.estimate(slope, k);
      const length = SAFETY * k * Math.cbrt(this.tolerance / error);
      this.state.nextLength = Math.min(length, LONGEST_STEP * this.span);
      if (!(error < REJECT_FROM * this.tolerance)) return { ...report, length: 0 };
    }
    const isAveraged = !isLast && count > 0 && (count + 1) % this.averageEvery === 0;
    const moved = isAveraged
      ? {
          u: combine(0.5, u, 0.5, next),
          rate: slope,
          oldRate: combine(0.5, oldRate, 0.5, rate),
          lastLength: (k + lastLength) / 2,
        }
      : { u: next, rate: combine(2, slope, -1, rate), oldRate: rate, lastLength: k };
    this.state = { ...this.state, ...moved, count: count + 1 };
    return { ...report, length: isAveraged ? k / 2 : k };
  }

  solution(): Interpretation {
    return this.method.interpret(this.state.u);
  }

  fluxes(): Fluxes {
    return this.method.fluxes(...this.last);
  }

  save(): Memory {
    return recover(this.state, this.state);
  }

  restore(memory: Memory): void {
    this.state = recover(memory, this.state);
  }

  private initialRate(from: number): Float64Array {
    const { u } = this.state;
    const length = FIRST_STEP * this.span;
    const next = new Float64Array(u.length);
    this.method.advance({ from, to: from + length, length, theta: 1 }, u, next);
    return next.map((value, i) => (value - u[i]) / length);
  }

  /** The local error, from how far the step's slope lies from the explicit formula's. */
  private estimate(slope: Float64Array, k: number): number {
    const { rate, oldRate, lastLength } = this.state;
    const reach = k / (2 * lastLength);
    const gap = slope.map((value, i) => value - rate[i] - reach * (rate[i] - oldRate[i]));
    const size = this.method.norm?.(gap) ?? measuresOf(this.method.interpret(gap)).norms().l2;
    return ((k * k) / (3 * (k + lastLength))) * size;
  }
}
