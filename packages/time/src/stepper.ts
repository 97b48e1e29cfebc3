// Three layers. A `ThetaStep` knows a method and no scheme. A `Stepper` knows a scheme, and holds
// the solution. `timeSteps` knows only the clock, and drives any stepper.
import type { Coefficient, Fluxes, Interpretation } from '@fem/assembly';
import type { Monitor } from '@fem/core';
import type { SystemOptions } from '@fem/solvers';

/** A stretch of time. `length` is `to − from` without the rounding, so equal steps compare equal. */
export interface TimeInterval {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** An interval with the weight θ of its end: ½ is Crank–Nicolson, 1 is backward Euler. */
export interface ThetaInterval extends TimeInterval {
  readonly theta: number;
}

/** How a step went. */
export interface StepReport {
  readonly converged: boolean;
  /** Nonlinear iterations: 0 for a linear step. */
  readonly iterations: number;
  /** What the nonlinear tolerance bounds, or for a linear step the linear one. */
  readonly residual: number;
  readonly warnings: readonly string[];
}

/** The options of a run that say how its systems are solved. */
export type SolverOptions = Pick<SystemOptions, 'linear' | 'nonlinear' | 'signal'>;

/**
 * One step of the θ-scheme for some method. Schemes repeat steps and runs are resumed, so a result
 * must depend on the arguments alone, to the last bit: whatever is kept between calls is a cache.
 */
export interface ThetaStep {
  /** What the method has to say about the problem as a whole. */
  readonly warnings: readonly string[];
  /** The unknowns at the start: the data at the nodes, and then the Dirichlet values. */
  initial(data: Coefficient | Float64Array): Float64Array;
  /** Writes the unknowns at `interval.to` to `out`, which is not `u`. */
  advance(interval: ThetaInterval, u: Float64Array, out: Float64Array): StepReport;
  /** The longest step from (time, u) that keeps positivity, for a method that has this guarantee. */
  stepLimit?(time: number, u: Float64Array, theta: number): number;
  /** Mean rates over the step just taken, given its arguments again. The balance counts storage. */
  fluxes(interval: ThetaInterval, u: Float64Array, out: Float64Array): Fluxes;
  /** The L² norm of some unknowns, if that is not the norm of what `interpret` makes of them. */
  norm?(unknowns: Float64Array): number;
  /** The function that some unknowns stand for. */
  interpret(unknowns: Float64Array): Interpretation;
}

/** Plain data, fit for `structuredClone` or a file. Every number is finite. */
export type Memory = Readonly<Record<string, number | Float64Array>>;

/** A scheme at work on one problem. It holds the current solution. */
export interface Stepper {
  readonly warnings: readonly string[];
  /** For a stepper that chooses its steps, the length to try next; undefined to take `step`. */
  nextStep(time: number): number | undefined;
  /**
   * Moves over the interval. Under step control it may stop short, and then says after what
   * `length`; 0 rejects the step. `isLast` is true if the interval ends the run.
   */
  advance(interval: TimeInterval, isLast: boolean): StepReport & { readonly length?: number };
  /** The current solution. Its arrays may be overwritten by the next step. */
  solution(): Interpretation;
  /** Mean rates over the last step, if the method has consistent ones. */
  fluxes?(): Fluxes;
  /** A copy of all that later steps depend on. */
  save(): Memory;
  restore(memory: Memory): void;
}

/** A method bound to its problem, ready for `timeSteps`. `thetaMethod` makes one of a θ-step. */
export interface TransientMethod {
  /** When the run starts: the equation's `time`. */
  readonly start: number;
  /** A stepper at the initial state. It refuses a scheme or an option that it cannot honour. */
  stepper(options: TimeOptions): Stepper;
}

/** A method for a system, every step of which has `fields`. */
export interface MethodOfFields extends TransientMethod {
  readonly fieldNames: readonly string[];
}

/** All that is needed to go on after a step, with the same method and options. */
export interface TimeState {
  readonly index: number;
  readonly time: number;
  readonly memory: Memory;
}

/** The options of `timeSteps`. */
export interface TimeOptions extends SolverOptions, Monitor {
  /** A coefficient, or the values at the dofs. Default 0. */
  readonly initial?: Coefficient | Float64Array;
  readonly end: number;
  /**
   * The length of a step, or under step control of the first. Default: a hundredth of the run, or
   * less where positivity needs it.
   */
  readonly step?: number;
  /** Default `crank-nicolson`. `heun` and `ssp-rk3` are for finite differences, and only they. */
  readonly scheme?:
    'backward-euler' | 'crank-nicolson' | 'fractional-step' | 'tr-ab2' | 'heun' | 'ssp-rk3';
  /** The error allowed in one step under step control. For `tr-ab2`: in L², default 1e-5. */
  readonly tolerance?: number;
  /** For `tr-ab2`: every so many steps one is averaged, to damp ringing. Default 10; 0 is never. */
  readonly averageEvery?: number;
  /** Goes on from a state that `TimeStep.state` gave, in place of `initial`. */
  readonly resume?: TimeState;
}

/** What `timeSteps` yields: first the initial or resumed state, and then one of these a step. */
export interface TimeStep extends StepReport, Omit<Interpretation, 'fluxes'> {
  /** The number of steps taken since the start. */
  readonly index: number;
  readonly time: number;
  /** The length of the step that led here; 0 for the first state. */
  readonly step: number;
  readonly isLast: boolean;
  /** Mean rates over that step, where there are any. Call it before asking for the next step. */
  fluxes(): Fluxes | undefined;
  /** What `resume` takes. Call it before asking for the next step. */
  state(): TimeState;
}
