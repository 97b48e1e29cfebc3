import type { Equation, Interpretation } from '@fem/assembly';
import { FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import type { TimeInterval, Memory, Stepper, TimeStep, TransientMethod } from '@fem/time';
import { estimateOf, estimatorOptions, indicatorData } from '../estimate.js';
import type { Estimate, Estimator } from '../estimate.js';
import type { MeshRecord } from '../record.js';
import { Stage, type MethodInTime } from './stage.js';

/** What a step of `estimatedInTime` or `adaptiveInTime` has beyond that of any run. */
export interface StepEstimate {
  /** Of the step that led here; 0 in the initial state. */
  readonly estimate: Estimate;
  /** For an adaptive run: the meshes so far. Call it before asking for the next step. */
  history?(): MeshRecord[];
}

/** The estimate of a step, if its method makes one. */
export function stepEstimate(step: TimeStep): StepEstimate | undefined {
  return 'estimate' in step ? (step as TimeStep & StepEstimate) : undefined;
}

export function checkEstimatorInTime(estimator: Estimator): void {
  if (estimatorOptions(estimator).name !== 'equilibrated-flux') return;
  throw new FemError('unsupported', 'equilibrated-flux is for steady problems. Take supg-norm.');
}

/** An array of a saved state, which must be there. */
export function savedArray(memory: Memory, key: string): Float64Array {
  const saved = memory?.[key];
  if (typeof saved === 'object') return saved;
  const fault = `The state to resume has no "${key}". It must come from a run with the same options.`;
  throw new FemError('invalid-input', fault);
}

/** A stepper that estimates the error of each step. */
export class EstimatingStepper implements Stepper {
  constructor(
    protected stage: Stage,
    protected readonly estimator: Estimator,
  ) {}

  get warnings(): readonly string[] {
    return this.stage.stepper.warnings;
  }

  nextStep(time: number): number | undefined {
    return this.stage.stepper.nextStep(time);
  }

  advance(interval: TimeInterval, isLast: boolean): ReturnType<Stepper['advance']> {
    return this.stage.advance(interval, isLast);
  }

  solution(): Interpretation & StepEstimate {
    const solution = this.stage.stepper.solution();
    const estimate = estimateOf(this.stage.indicators, estimatorOptions(this.estimator).name);
    const data = [...(solution.data ?? []), indicatorData(solution.space, estimate)];
    return { ...solution, data, estimate };
  }

  get fluxes(): Stepper['fluxes'] {
    const { stepper } = this.stage;
    return stepper.fluxes?.bind(stepper);
  }

  save(): Memory {
    return { ...this.stage.stepper.save(), indicators: this.stage.indicators.slice() };
  }

  restore(memory: Memory): void {
    this.stage.stepper.restore(memory);
    this.stage.indicators = savedArray(memory, 'indicators').slice();
  }
}

/** A method in time whose steps also estimate their error in space: see `stepEstimate`. */
export function estimatedInTime(
  method: MethodInTime,
  space: Space,
  equation: Equation,
  estimator: Estimator = 'supg-norm',
): TransientMethod {
  checkEstimatorInTime(estimator);
  const plain = method(space, equation);
  return {
    start: plain.start,
    stepper: (options) =>
      new EstimatingStepper(new Stage(plain, space, equation, estimator, options), estimator),
  };
}
