import { checkChoice, checkPositive, FemError } from '@fem/core';
import type { Settings } from './options.js';
import type { RunOptions } from './protocol.js';

/** A step may pass the stability limit by this part, which is rounding. */
const SLACK = 1e-6;

/** Six digits, for a message. */
export const short = (value: number): number => +value.toPrecision(6);

/** Three digits, and not above the limit. */
function roundedDown(limit: number): number {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 2);
  return short(Math.floor((limit / unit) * (1 + SLACK / 2)) * unit);
}

function checkRun(options: RunOptions, start: number): void {
  const { end, step, tolerance } = options;
  if (!(end > start && end < Infinity)) {
    throw new FemError('invalid-input', `end must be a time after ${start}, not ${end}.`);
  }
  if (step !== undefined) checkPositive(step, 'step');
  if (tolerance !== undefined) checkPositive(tolerance, 'tolerance');
  for (const key of ['linear', 'nonlinear', 'averageEvery']) {
    if (Reflect.get(options, key) === undefined) continue;
    throw new FemError(
      'unsupported',
      `"${key}" is for implicit schemes, and finite-difference is explicit. Leave it out.`,
    );
  }
}

/** Decides the lengths of steps: fixed, as long as is stable, or by an estimate of their error. */
export class StepControl {
  readonly order: 2 | 3;
  readonly tolerance: number | undefined;
  readonly isFixed: boolean;
  /** The next step, if stability allows it. */
  proposal: number;
  /** The stability limit at the last warning, or 0. */
  warnedLimit = 0;
  /** The part of the stability limit that a chosen step takes. */
  private readonly share: number;
  private readonly shortest: number;

  constructor({ convection }: Settings, options: RunOptions, start: number) {
    const { end, step, tolerance, scheme = convection === 'upwind' ? 'heun' : 'ssp-rk3' } = options;
    checkChoice(scheme, ['heun', 'ssp-rk3'], 'scheme for finite-difference, which is explicit:');
    checkRun(options, start);
    this.order = scheme === 'heun' ? 2 : 3;
    this.tolerance = tolerance;
    this.isFixed = step !== undefined && tolerance === undefined;
    this.proposal = step ?? (end - start) / 100;
    // The limit is that of upwind. The one-sided stencils of ENO need half of it.
    this.share = convection === 'upwind' || tolerance !== undefined ? 0.9 : 0.5;
    this.shortest = 16 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  }

  /** The step to try at this time. */
  choose(time: number, limit: number): number {
    const step = Math.min(this.proposal, this.share * limit);
    if (step >= this.shortest) return step;
    throw new FemError(
      'not-converged',
      `At t = ${short(time)} the step has shrunk to ${short(step)}, too short to move on. ` +
        'The solution may blow up there; if not, raise the tolerance or use an implicit method.',
    );
  }

  /** Judges an attempt by its error and by the limit over its stages, and sets `proposal`. */
  accepts(step: number, error: number, limit: number): boolean {
    const { tolerance, order } = this;
    const isStable = step <= limit * (1 + SLACK);
    if (tolerance === undefined) return isStable;
    const factor = error < Infinity ? 0.9 * (tolerance / error) ** (1 / order) : 0.1;
    this.proposal = step * Math.min(2, factor);
    return isStable && error <= tolerance;
  }

  /** A warning if a fixed step is too long: once, and again whenever the limit has halved. */
  warning(time: number, step: number, limit: number): string | undefined {
    const isKnown = this.warnedLimit > 0 && limit > this.warnedLimit / 2;
    if (step <= limit * (1 + SLACK) || isKnown) return undefined;
    this.warnedLimit = limit;
    return (
      `At t = ${short(time)} the step ${short(step)} is above the stability limit, so the ` +
      `solution may oscillate or blow up. ${this.advice(limit)}`
    );
  }

  advice(limit: number): string {
    return `A step of ${roundedDown(limit)} would do; or leave "step" out, to have one chosen.`;
  }
}
