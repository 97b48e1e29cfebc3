// What `timeSteps` of @fem/time asks of a method. That package lies above this one, so the two
// agree by structure.
import type { Coefficient } from '@fem/assembly';
import type { Space } from '@fem/spaces';

/** The options of a run. */
export interface RunOptions {
  /** A coefficient, or the values at the dofs. Default 0. */
  readonly initial?: Coefficient | Float64Array;
  readonly end: number;
  /** The length of a step, or under step control of the first. Default: a stable one. */
  readonly step?: number;
  /** `heun` or `ssp-rk3`. Default: `heun` for `upwind`, otherwise `ssp-rk3`. */
  readonly scheme?: string;
  /** Turns step control on: the error allowed at any node in one step, in the units of u. */
  readonly tolerance?: number;
}

/** A stretch of time. `length` is `to − from` without the rounding. */
export interface TimeInterval {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** How a step went. An explicit step solves nothing: it converges, with no iteration or residual. */
export interface StepReport {
  readonly converged: boolean;
  readonly iterations: number;
  readonly residual: number;
  readonly warnings: readonly string[];
  /** The length of the step taken, if it stopped short of the interval's end. */
  readonly length?: number;
}

/** Plain data, fit for `structuredClone` or a file. Every number is finite. */
export type Memory = Readonly<Record<string, number | Float64Array>>;

/** An explicit scheme at work on one problem. It holds the current solution. */
export interface DifferenceStepper {
  /** What there is to say about the problem as a whole. */
  readonly warnings: readonly string[];
  /** The length to try next, or undefined if the run has a fixed `step`. */
  nextStep(time: number): number | undefined;
  /** Moves over the interval. Unless the step is fixed, it may stop short. */
  advance(interval: TimeInterval): StepReport;
  /** The current solution and its space, which `adapt` changes. Later steps overwrite `u`. */
  solution(): { readonly space: Space; readonly u: Float64Array };
  /** A copy of all that later steps depend on, step control and grid included. */
  save(): Memory;
  /** Goes on from what `save` gave, with the same results to the last bit. */
  restore(memory: Memory): void;
}

/** A difference method bound to its problem. */
export interface DifferenceMethod {
  /** When a run starts: the equation's `time`. */
  readonly start: number;
  /** A stepper at the initial state. */
  stepper(options: RunOptions): DifferenceStepper;
}
