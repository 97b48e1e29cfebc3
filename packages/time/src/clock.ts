import { FemError } from '@fem/core';
import type { TimeInterval } from './stepper.js';

/** A run that is this close, relatively, to a whole number of steps takes just so many. */
const SLACK = 1e-9;
const MAX_STEPS = 1e9;
/** A run that is given no step takes this many. */
export const DEFAULT_STEP_COUNT = 100;

export function checkStepCount(span: number, step: number): void {
  if (span / step <= MAX_STEPS) return;
  throw new FemError(
    'limit-exceeded',
    `Steps of ${step} would take more than ${MAX_STEPS} to cover a time of ${span}. Give a longer step; backward-euler keeps positivity with any.`,
  );
}

function lastInterval(from: number, length: number, end: number): TimeInterval {
  const left = end - from;
  return { from, to: end, length: Math.abs(left - length) <= SLACK * length ? length : left };
}

/** From `from` to the next of the times start + n·step, which gather no rounding errors. */
export function fixedInterval(
  start: number,
  from: number,
  step: number,
  end: number,
): TimeInterval {
  const done = (from - start) / step;
  const isOnGrid = start + Math.round(done) * step === from;
  const next = (isOnGrid ? Math.round(done) : Math.floor(done + SLACK)) + 1;
  if (next >= ((end - start) / step) * (1 - SLACK)) return lastInterval(from, step, end);
  const to = start + next * step;
  return { from, to, length: isOnGrid ? step : to - from };
}

/** A step of the given length, or to the end if that would leave no more than a sliver. */
export function chosenInterval(from: number, length: number, end: number): TimeInterval {
  if (end - from <= length * (1 + 1e-6)) return lastInterval(from, length, end);
  return { from, to: from + length, length };
}
