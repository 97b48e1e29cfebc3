import { bindEquation, type Equation, type Model, type Step } from '@fem/assembly';
import { FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import type { TimeInterval, Stepper, TimeOptions, TransientMethod } from '@fem/time';
import { checkContinuous, estimateError, type Estimator } from '../estimate.js';

/** Makes a method in time for a space, as `fct` does, or `steadyInTime` for a steady method. */
export type MethodInTime = (space: Space, equation: Equation) => TransientMethod;

/** A run's stepper on one mesh, with the indicators of its last step. */
export class Stage {
  readonly stepper: Stepper;
  readonly model: Model;
  /** All 0 before the first step. */
  indicators: Float64Array;

  constructor(
    method: TransientMethod,
    space: Space,
    equation: Equation,
    private readonly estimator: Estimator,
    private readonly options: TimeOptions,
  ) {
    this.stepper = method.stepper(options);
    const solution = this.stepper.solution();
    checkContinuous(solution, space);
    if (solution.space !== space) {
      const fault =
        'In time, the error estimators need a method whose unknowns are the nodal values';
      throw new FemError('unsupported', `${fault}, such as supg or fct.`);
    }
    this.model = bindEquation(space, equation);
    this.indicators = new Float64Array(space.mesh.cellCount);
  }

  /** Takes a step like a `Stepper`, and estimates its error unless it is rejected. */
  advance(interval: TimeInterval, isLast: boolean): ReturnType<Stepper['advance']> {
    const previous = this.stepper.solution().u.slice();
    const report = this.stepper.advance(interval, isLast);
    const { length = interval.length } = report;
    if (length === 0) return report;
    const { u } = this.stepper.solution();
    const step = this.stepOf(interval.from, length, previous, u);
    const model = { ...this.model, time: interval.from + length, step };
    this.indicators = estimateError({ model }, u, this.estimator).indicators;
    return report;
  }

  /** The θ-step whose residual the estimator takes. */
  private stepOf(from: number, length: number, previous: Float64Array, u: Float64Array): Step {
    const { scheme } = this.options;
    if (scheme !== 'tr-ab2')
      return { from, length, previous, theta: scheme === 'backward-euler' ? 1 : 0.5 };
    const rate = this.stepper.save().rate as Float64Array;
    return { from, length, previous: u.map((value, i) => value - length * rate[i]), theta: 1 };
  }
}
