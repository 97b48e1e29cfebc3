import { estimatorObstacle, type EstimatorOptions } from '@fem/adapt';
import { galerkinTerm, type Model, type Term } from '@fem/assembly';
import { meshHierarchy } from '@fem/mesh';
import { supgTerm } from '@fem/stabilize';
import type { Path } from '../file/source.js';
import { withoutName, type MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';

/** The methods that `equilibrated-flux` can judge, with their terms in the cells unless those are Galerkin's. */
const CELL_TERMS = new Map<string, (method: MethodChoice) => Term[] | undefined>([
  ['galerkin', () => undefined],
  ['edge-diffusion', () => undefined],
  [
    'afc',
    ({ lumpReaction }) => (lumpReaction ? [galerkinTerm({ lumpReaction: true })] : undefined),
  ],
  ['supg', (method) => [galerkinTerm(), supgTerm(withoutName(method))]],
]);

function boundObstacle({ spec }: Problem, method: MethodChoice, model: Model): string | undefined {
  if (spec.time) return 'is for steady problems';
  if (CELL_TERMS.has(method.name)) return estimatorObstacle(model, 'equilibrated-flux');
  return `needs one of the methods ${[...CELL_TERMS.keys()].join(', ')}, not ${method.name}`;
}

/** Where a problem names its estimator, or else asks for one. */
export const estimatorPath = ({ spec }: Problem): Path =>
  spec.estimator ? ['estimator'] : spec.adapt?.estimator ? ['adapt', 'estimator'] : ['adapt'];

/** The estimator of a problem that asks for one, once it is clear that the mesh and the method suit it. */
export function problemEstimator(
  problem: Problem,
  method: MethodChoice,
  model: Model,
): EstimatorOptions | undefined {
  const { spec, source } = problem;
  if (!spec.adapt && !spec.estimator) return undefined;
  if (spec.estimator && spec.adapt?.estimator)
    throw source.error(['estimator'], 'adapt already names an estimator. Keep one of the two.');
  if (spec.adapt) source.at(['adapt'], () => meshHierarchy(model.space.mesh));
  const path = estimatorPath(problem);
  if (method.name === 'finite-difference') {
    const advice = 'With convection: eno, its own option adapt moves the grid lines';
    throw source.error(path, `finite-difference has no error estimator. ${advice}.`, 'unsupported');
  }
  const noBound = boundObstacle(problem, method, model);
  // SUPG has an estimator in its own norm, which is robust where the bound is not.
  const { name, mu0 } = spec.estimator ??
    spec.adapt?.estimator ?? {
      name: noBound || method.name === 'supg' ? 'supg-norm' : 'equilibrated-flux',
    };
  if (mu0 !== undefined && name !== 'supg-norm')
    throw source.error([...path, 'mu0'], '"mu0" is an option of supg-norm only.');
  if (name !== 'equilibrated-flux') {
    const obstacle = estimatorObstacle(model, name);
    if (obstacle) throw source.error(path, `${name} ${obstacle}.`, 'unsupported');
    return mu0 === undefined ? { name } : { name, mu0 };
  }
  if (noBound)
    throw source.error(path, `${name} ${noBound}. supg-norm is more general.`, 'unsupported');
  return { name, terms: CELL_TERMS.get(method.name)!(method) };
}
