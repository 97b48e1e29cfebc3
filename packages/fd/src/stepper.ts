import { bindEquation, CoefficientError, sampleAtDofs } from '@fem/assembly';
import type { Equation, Model } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { FemError, maxAbs } from '@fem/core';
import type { Space } from '@fem/spaces';
import { Operator } from './operator.js';
import type { Settings } from './options.js';
import type {
  DifferenceStepper,
  TimeInterval,
  Memory,
  RunOptions,
  StepReport,
} from './protocol.js';
import { Regridder } from './regrid.js';
import { RungeKutta } from './runge-kutta.js';
import { short, StepControl } from './step-control.js';

/** A solution has blown up when it is this many times larger than the equation allows. */
const BLOW_UP = 100;

const PLAIN: StepReport = { converged: true, iterations: 0, residual: 0, warnings: [] };

function initialValues({ space, time }: Model, { initial = 0 }: RunOptions): Float64Array {
  if (!(initial instanceof Float64Array)) {
    return sampleAtDofs(space, toField(initial, 'initial'), time);
  }
  if (initial.length === space.dofCount && initial.every(Number.isFinite)) return initial.slice();
  throw new FemError(
    'invalid-input',
    `initial must hold ${space.dofCount} finite numbers, one for each dof.`,
  );
}

/** A coefficient that fails at some u is the fault of the run, so the error gives the time. */
function withTime(error: unknown, time: number): unknown {
  if (!(error instanceof CoefficientError && error.dependsOnIterate)) return error;
  const message = `The solution blew up, or left the range of its data, at t = ${short(time)}: ${error.message}`;
  return new FemError('not-converged', message, { cause: error });
}

export class Stepper implements DifferenceStepper {
  readonly warnings: readonly string[];
  private readonly control: StepControl;
  private readonly first: Operator;
  private readonly regridder: Regridder | undefined;
  private scheme: RungeKutta;
  /** A bound on the exact max |u|, by the maximum principle. */
  private ceiling: number;

  constructor(
    model: Model,
    private readonly equation: Equation,
    private readonly settings: Settings,
    options: RunOptions,
  ) {
    this.warnings = model.warnings;
    this.control = new StepControl(settings, options, model.time);
    this.first = new Operator(model, settings);
    this.regridder = settings.adapt && new Regridder(this.first.grid, model, settings.adapt);
    const u = initialValues(model, options);
    this.first.impose(model.time, u);
    this.scheme = new RungeKutta(this.first, this.control.order, u);
    this.ceiling = maxAbs(u);
  }

  nextStep(time: number): number | undefined {
    if (this.control.isFixed) return undefined;
    const { operator, u } = this.scheme;
    try {
      operator.update(time, u);
    } catch (error) {
      throw withTime(error, time);
    }
    return this.control.choose(time, operator.stepLimit);
  }

  advance(interval: TimeInterval): StepReport {
    const length = this.attemptUntilAccepted(interval);
    const isShort = length < interval.length;
    const time = isShort ? interval.from + length : interval.to;
    const warning = this.control.warning(interval.from, length, this.scheme.stepLimit);
    this.checkGrowth(time, length);
    this.scheme.accept();
    this.adapt(time);
    if (isShort) return { ...PLAIN, length };
    return warning ? { ...PLAIN, warnings: [warning] } : PLAIN;
  }

  solution(): { space: Space; u: Float64Array } {
    return { space: this.scheme.operator.model.space, u: this.scheme.u };
  }

  save(): Memory {
    const { operator, u } = this.scheme;
    const { proposal, warnedLimit } = this.control;
    const axes = operator === this.first ? [] : operator.grid.axes;
    const grid = Object.fromEntries(axes.map(({ lines }, m) => ['xyz'[m], lines.slice()]));
    return { u: u.slice(), ceiling: this.ceiling, proposal, warnedLimit, ...grid };
  }

  restore({ u, ceiling, proposal, warnedLimit, x, y, z }: Memory): void {
    const lines = [x, y, z].filter((axis) => axis instanceof Float64Array);
    let operator: Operator | undefined = this.first;
    if (lines.length > 0) {
      const fits = this.regridder && lines.length === this.first.grid.axes.length;
      operator = fits ? this.operatorOn(this.regridder.gridOn(lines).space) : undefined;
    }
    if (
      !operator ||
      !(u instanceof Float64Array && u.length === operator.model.space.dofCount) ||
      ![ceiling, proposal, warnedLimit, maxAbs(u)].every(Number.isFinite)
    ) {
      throw new FemError(
        'invalid-input',
        'The state to resume from is not one that finite-difference saved for this grid and these options.',
      );
    }
    this.scheme = new RungeKutta(operator, this.control.order, u.slice());
    this.ceiling = ceiling as number;
    this.control.proposal = proposal as number;
    this.control.warnedLimit = warnedLimit as number;
  }

  /** Returns the length of the attempt that stands. */
  private attemptUntilAccepted({ from, to, length }: TimeInterval): number {
    const { scheme, control } = this;
    for (;;) {
      try {
        scheme.attempt(from, to, length);
      } catch (error) {
        throw withTime(error, from);
      }
      if (control.isFixed) return length;
      const error = control.tolerance === undefined ? 0 : scheme.error(length);
      if (control.accepts(length, error, scheme.stepLimit)) return length;
      // The limit at a stage that overshot may be far too strict, so the step shrinks by degrees.
      length = control.choose(from, Math.max(scheme.stepLimit || 0, length / 10));
      to = from + length;
    }
  }

  private checkGrowth(time: number, step: number): void {
    const { next, imposed, feed, growth, stepLimit } = this.scheme;
    const fed = Math.max(this.ceiling, imposed) + step * feed;
    this.ceiling = fed && Math.min(fed * Math.exp(step * growth), Number.MAX_VALUE);
    const size = maxAbs(next);
    if (size / BLOW_UP <= this.ceiling) return;
    const extent = size < Infinity ? `it reached ${short(size)}` : 'it is no longer finite';
    const advice =
      step > stepLimit && stepLimit > 0
        ? this.control.advice(stepLimit)
        : 'Check the source and the reaction, or try a shorter step.';
    throw new FemError(
      'not-converged',
      `The solution blew up at t = ${short(time)}: ${extent}. ${advice}`,
    );
  }

  private adapt(time: number): void {
    const { operator, order, u } = this.scheme;
    const moved = this.regridder?.adapt(operator.grid, u);
    if (!moved || moved.grid === operator.grid) return;
    this.scheme = new RungeKutta(this.operatorOn(moved.grid.space), order, moved.u);
    this.scheme.operator.impose(time, moved.u);
  }

  private operatorOn(space: Space): Operator {
    return new Operator(bindEquation(space, this.equation), this.settings);
  }
}
