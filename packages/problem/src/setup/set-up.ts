import type { EstimatorOptions } from '@fem/adapt';
import { bindEquation, type Field, type Equation, type Model } from '@fem/assembly';
import { MAX_LAGRANGE_DEGREE, type Space } from '@fem/spaces';
import { problemEstimator } from '../adapt/estimator.js';
import { checkMethodOnRanks } from '../distributed/support.js';
import { automaticChoiceInTime } from '../methods/choose-in-time.js';
import {
  automaticChoice,
  forcedChoice,
  supportedMethod,
  type AutomaticChoice,
} from '../methods/choose.js';
import { withoutName, type Method, type MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import type { SystemSetUp } from '../systems/set-up.js';
import { problemEquation, problemSpace } from './equation.js';
import { divergenceWarnings } from './flow-warnings.js';
import { problemDomain } from './mesh.js';
import type { Phases } from './phases.js';
import { locateSamplers, type Samplers } from './samplers.js';

/** A problem with all its input checked, ready to solve. */
export interface SetUp {
  readonly space: Space;
  readonly equation: Equation;
  readonly method: MethodChoice;
  /** Present if `auto` made the choice. */
  readonly automatic?: Pick<AutomaticChoice, 'method' | 'reason'>;
  /** Its row of the method table, and the options to call it with. */
  readonly row: Method;
  readonly options: object;
  readonly model: Model;
  /** The initial values, for a problem in time. */
  readonly initial?: Field;
  /** For a problem with `fields`. */
  readonly system?: SystemSetUp;
  /** Present if the problem has the key `estimator` or `adapt`. */
  readonly estimator?: EstimatorOptions;
  readonly filesFingerprint: string;
  readonly samplers: Samplers;
  readonly warnings: readonly string[];
}

/** The problem's degree, if no Lagrange space has it. */
function ownDegree({
  element: { degree, degreeFormula },
}: Problem['spec']): number | Field | undefined {
  return degreeFormula ?? (degree > MAX_LAGRANGE_DEGREE ? degree : undefined);
}

/** A choice with what its row takes from the problem: such a degree, and defaults that depend on the mesh. */
function completed(
  { spec, source }: Problem,
  choice: MethodChoice,
  row: Method,
  model: Model,
): MethodChoice {
  const degree = ownDegree(spec);
  if (degree !== undefined && !row.maxDegree) {
    const fault = `${row.name} needs one degree from 1 to ${MAX_LAGRANGE_DEGREE} for all cells.`;
    throw source.error(
      ['element', 'degree'],
      `${fault} dg takes higher ones, and formulas.`,
      'unsupported',
    );
  }
  if (row.maxDegree && !spec.element.degreeFormula && spec.element.degree > row.maxDegree) {
    const fault = `${row.name} takes degrees up to ${row.maxDegree}.`;
    throw source.error(['element', 'degree'], fault, 'unsupported');
  }
  const taken = Object.entries({ ...row.defaultsOn?.(model), degree });
  return {
    ...choice,
    ...Object.fromEntries(
      taken.filter(([key, value]) => value !== undefined && choice[key] === undefined),
    ),
  };
}

/** What `auto` takes for a problem. */
export function autoFor(
  { spec }: Problem,
  { model, initial }: Pick<SetUp, 'model' | 'initial'>,
): AutomaticChoice {
  const forced = forcedChoice(model, ownDegree(spec) !== undefined, spec.time !== undefined);
  if (forced) return forced;
  return spec.time ? automaticChoiceInTime(model, initial!, spec.time.end) : automaticChoice(model);
}

export function setUp(problem: Problem, phases: Phases): SetUp {
  const { spec, source } = problem;
  const domain = phases.run('mesh', 'meshing', () => problemDomain(problem));
  const { mesh, files } = domain;
  return phases.run('setup', 'setting up', () => {
    const local = problemSpace(problem, mesh);
    const space = mesh.part ? problem.petsc!.share(local) : local;
    const { equation, initial, warnings } = problemEquation(problem, mesh, files);
    const model = bindEquation(space, equation);
    const samplers = locateSamplers(problem, space);
    const automatic =
      problem.method.name === 'auto' ? autoFor(problem, { model, initial }) : undefined;
    const choice = automatic?.method ?? problem.method;
    checkMethodOnRanks(problem, choice);
    const row = source.at(['method'], () =>
      supportedMethod(choice, model, spec.time !== undefined),
    );
    const method = completed(problem, choice, row, model);
    return {
      space,
      equation,
      initial,
      model,
      samplers,
      automatic,
      method,
      row,
      options: withoutName(method),
      estimator: problemEstimator(problem, method, model),
      filesFingerprint: String(files.fingerprint),
      warnings: [
        ...domain.warnings,
        ...warnings,
        ...samplers.warnings,
        ...divergenceWarnings(problem, model),
      ],
    };
  });
}
