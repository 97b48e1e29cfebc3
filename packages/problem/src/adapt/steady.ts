import { checkAdaptOptions, estimateError, indicatorData } from '@fem/adapt';
import { judgedSolution, solveAdaptive } from '@fem/adapt';
import type { AdaptiveSolution, AdaptOptions, Estimate } from '@fem/adapt';
import type { Discretization, Equation } from '@fem/assembly';
import type { SystemOptions } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import type { Outcome } from '../report/report.js';
import { exactField } from '../setup/formula-field.js';
import type { SetUp } from '../setup/set-up.js';
import { estimatorPath } from './estimator.js';
import { estimateReport, withEnergyErrors } from './report.js';

/** The methods that keep their bounds on Delaunay meshes only. */
const needsDelaunay = ({ name, limiter }: MethodChoice): boolean =>
  ['edge-diffusion', 'blended-lps'].includes(name) ||
  (name === 'afc' && ['kuzmin', 'mc'].includes(limiter as string));

/** Refuses, before any solve, a method that no estimator can judge and options that the loop would refuse. */
export function checkEstimable(problem: Problem, ready: SetUp, system: Discretization): void {
  const { spec, source } = problem;
  const { estimator, space, equation } = ready;
  if (!estimator) return;
  source.at(estimatorPath(problem), () =>
    judgedSolution(system, system.constraints.values, space, equation),
  );
  source.at(['adapt'], () => checkAdaptOptions({ ...spec.adapt, estimator }, space.mesh.dimension));
}

/** Runs the loop of a problem's `adapt` key. */
export function adaptedSolution(
  problem: Problem,
  ready: SetUp,
  solvers: SystemOptions & Pick<AdaptOptions, 'onMesh'>,
): AdaptiveSolution {
  const { spec, source } = problem;
  const { row, space, equation, options, method, model } = ready;
  const build = (on: Space, given: Equation): Discretization => row.build!(on, given, options);
  return source.at(['adapt'], () =>
    solveAdaptive(build, space, equation, {
      delaunay: space.mesh.dimension === 2 && needsDelaunay(method),
      ...spec.adapt,
      ...solvers,
      estimator: ready.estimator!,
      exact: exactField(problem, model),
      errorQuadrature: spec.element.errorQuadrature,
    }),
  );
}

/** The outcome of a steady solve with its error estimate, if the problem asks for one. */
export function withEstimate(
  { estimator, space, equation }: SetUp,
  {
    system,
    u: unknowns,
    ...adapted
  }: { system: Discretization; u: Float64Array } & Partial<AdaptiveSolution>,
  outcome: Outcome,
): Outcome {
  if (!estimator) return outcome;
  const [judged, u] = judgedSolution(system, unknowns, adapted.space ?? space, equation);
  const estimate: Estimate = adapted.estimate ?? estimateError(judged, u, estimator);
  const { meaning } = outcome;
  const data = [...(meaning.data ?? []), indicatorData(meaning.space, estimate)];
  const { history, stoppedBy } = adapted;
  return {
    ...outcome,
    meaning: withEnergyErrors({ ...meaning, data }, judged.model),
    iterations: history?.reduce((sum, mesh) => sum + mesh.iterations!, 0) ?? outcome.iterations,
    estimates: { ...estimateReport(estimator, estimate), adapt: history, stoppedBy },
  };
}
