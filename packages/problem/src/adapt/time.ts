import { adaptiveInTime, estimatedInTime, stepEstimate, type MethodInTime } from '@fem/adapt';
import { bindEquation } from '@fem/assembly';
import type { TimeStep, TransientMethod } from '@fem/time';
import type { Problem } from '../problem.js';
import type { Outcome } from '../report/report.js';
import { exactField } from '../setup/formula-field.js';
import type { SetUp } from '../setup/set-up.js';
import { estimateReport, withEnergyErrors } from './report.js';

/** A problem's method in time, which estimates its error and adapts its mesh if the problem says so. */
export function methodOfRun(problem: Problem, ready: SetUp, method: MethodInTime): TransientMethod {
  const { spec, source } = problem;
  const { space, equation, model, estimator } = ready;
  if (!estimator) return method(space, equation);
  if (!spec.adapt) return estimatedInTime(method, space, equation, estimator);
  return source.at(['adapt'], () =>
    adaptiveInTime(method, space, equation, {
      ...spec.adapt,
      estimator,
      exact: exactField(problem, model),
      errorQuadrature: spec.element.errorQuadrature,
    }),
  );
}

/** The outcome of a run with the estimate of its last step, if it has one. */
export function withStepEstimate(ready: SetUp, step: TimeStep, outcome: Outcome): Outcome {
  const found = stepEstimate(step);
  if (!found) return outcome;
  const model = bindEquation(step.space, { ...ready.equation, time: step.time });
  return {
    ...outcome,
    meaning: withEnergyErrors(outcome.meaning, model),
    estimates: { ...estimateReport(ready.estimator!, found.estimate), adapt: found.history?.() },
  };
}
