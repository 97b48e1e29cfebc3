import { checkKeys, checkPositive, FemError, reportProgress, maxAbs } from '@fem/core';
import { checkStepCount, chosenInterval, fixedInterval } from './clock.js';
import type {
  MethodOfFields,
  Stepper,
  StepReport,
  TimeOptions,
  TimeStep,
  TransientMethod,
} from './stepper.js';

const KEYS = [
  ...['initial', 'end', 'step', 'scheme', 'tolerance', 'averageEvery', 'resume'],
  ...['linear', 'nonlinear', 'onProgress', 'signal'],
];

function checkOptions(options: TimeOptions, start: number): void {
  checkKeys(options, KEYS, 'the time options');
  const { end, step, tolerance, resume } = options;
  if (!(Number.isFinite(end) && end > start)) {
    throw new FemError(
      'invalid-input',
      `end must be a time after the start, ${start}, not ${end}.`,
    );
  }
  if (step !== undefined) checkPositive(step, 'step');
  if (tolerance !== undefined) checkPositive(tolerance, 'tolerance');
  if (resume && !(resume.time >= start && resume.time <= end)) {
    const fault = `The state to resume is at t = ${resume.time}, outside this run from ${start} to ${end}.`;
    throw new FemError('invalid-input', fault);
  }
}

/** Takes one step, and tries again for as long as step control rejects it. */
function takeStep(
  stepper: Stepper,
  start: number,
  time: number,
  { end, step }: TimeOptions,
): { time: number; step: number; report: StepReport } {
  for (let iterations = 0; ;) {
    const chosen = stepper.nextStep(time);
    if (chosen === undefined) checkStepCount(end - start, step!);
    const interval =
      chosen === undefined
        ? fixedInterval(start, time, step!, end)
        : chosenInterval(time, chosen, end);
    if (!(interval.to > time)) {
      const advice = 'The solution may blow up there; if not, loosen the tolerance.';
      throw new FemError('not-converged', `The step is too short to leave t = ${time}. ${advice}`);
    }
    const { length = interval.length, ...report } = stepper.advance(interval, interval.to === end);
    iterations += report.iterations;
    if (length === 0) continue;
    const reached = length === interval.length ? interval.to : time + length;
    return { time: reached, step: length, report: { ...report, iterations } };
  }
}

function* run(stepper: Stepper, start: number, options: TimeOptions): Generator<TimeStep, void> {
  const { end, resume } = options;
  let current = resume?.index ?? 0;
  const describe = (time: number, step: number, report: StepReport): TimeStep => {
    const index = current;
    const solution = stepper.solution();
    if (!Number.isFinite(maxAbs(solution.u))) {
      const advice = 'Take a shorter step, or backward-euler.';
      throw new FemError('not-converged', `The solution is not finite at t = ${time}. ${advice}`);
    }
    const checkCurrent = (name: string): void => {
      if (index === current) return;
      throw new FemError('invalid-input', `Call ${name}() of a step before taking the next one.`);
    };
    return {
      ...report,
      ...solution,
      u: solution.u.slice(),
      index,
      time,
      step,
      isLast: time === end,
      fluxes() {
        checkCurrent('fluxes');
        return step > 0 ? stepper.fluxes?.() : undefined;
      },
      state() {
        checkCurrent('state');
        return { index, time, memory: stepper.save() };
      },
    };
  };

  let time = resume?.time ?? start;
  const { warnings } = stepper;
  yield describe(time, 0, { converged: true, iterations: 0, residual: 0, warnings });
  while (time < end) {
    const fraction = (time - start) / (end - start);
    reportProgress(options, { phase: 'stepping', iteration: current++, fraction });
    const taken = takeStep(stepper, start, time, options);
    yield describe((time = taken.time), taken.step, taken.report);
  }
}

/** The states of a system's run, each with its `fields`. */
export function timeSteps(
  method: MethodOfFields,
  options: TimeOptions,
): Generator<TimeStep & Required<Pick<TimeStep, 'fields'>>, void>;
/**
 * The states of a run, from the initial one to that at `end`. Each is computed when it is asked
 * for, and none is kept. A step whose iteration fails has `converged: false`, and the run goes on.
 */
export function timeSteps(method: TransientMethod, options: TimeOptions): Generator<TimeStep, void>;
export function timeSteps(
  method: TransientMethod,
  options: TimeOptions,
): Generator<TimeStep, void> {
  if (typeof method?.stepper !== 'function') {
    const advice = 'For a steady one, take steadyInTime(supg, space, equation), for instance.';
    throw new FemError('invalid-input', `timeSteps needs a method in time, such as fct. ${advice}`);
  }
  checkOptions(options, method.start);
  const stepper = method.stepper(options);
  if (options.resume) stepper.restore(options.resume.memory);
  return run(stepper, method.start, options);
}
