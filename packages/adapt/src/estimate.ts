import { bindEquation } from '@fem/assembly';
import type { Discretization, Equation, Interpretation, Model, Term } from '@fem/assembly';
import { checkChoice, checkKeys, checkNonNegative, FemError, type SparseMatrix } from '@fem/core';
import type { MeshData } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { refuse } from '@fem/stabilize/parts';
import { brokenAssumptions } from './flux/assumptions.js';
import { equilibratedFlux, equilibratedFluxObstacle } from './flux/equilibrated-flux.js';
import { residualEstimator } from './residual/residual-estimator.js';
import { RESIDUAL_WEIGHTS } from './residual/weights.js';

/** The names of the error estimators. */
export const ESTIMATORS = [
  'equilibrated-flux',
  'supg-norm',
  'residual-h1',
  'residual-l2',
  'multiscale-l2',
] as const;

/** One of `ESTIMATORS`. */
export type EstimatorName = (typeof ESTIMATORS)[number];

/** An estimator with its options. */
export interface EstimatorOptions {
  readonly name: EstimatorName;
  /** For `supg-norm`: a lower bound of c − ½ div b. Default: its least value at the barycentres, or 0. */
  readonly mu0?: number;
  /**
   * For `equilibrated-flux`: the method's terms in the cells, unless they are just Galerkin's.
   * Without them the bound still holds, but may be far too large.
   */
  readonly terms?: readonly Term[];
}

/** An estimator, by its name alone or with options. */
export type Estimator = EstimatorName | EstimatorOptions;

/** What an estimator needs of a method's system. */
export interface EstimatedSystem {
  readonly model: Model;
  /** The diffusion that an edge-based scheme adds. */
  edgeWeights?(u: Float64Array): SparseMatrix;
}

/** An estimate of the error of one solution: in all, and cell by cell. */
export interface Estimate {
  /** η, the root of the sum of the squared indicators. */
  readonly value: number;
  /** η_K, for each cell. */
  readonly indicators: Float64Array;
  /** Why `value` is no proven upper bound of the error, as clauses. If there are none, it is one. */
  caveats(): string[];
}

/** An estimator in full, with its options checked. */
export function estimatorOptions(estimator: Estimator): EstimatorOptions {
  const options = estimator && typeof estimator === 'object' ? estimator : { name: estimator };
  const { name, mu0 = 0 } = options;
  checkChoice(name, ESTIMATORS, 'estimator');
  const own = { 'equilibrated-flux': ['terms'], 'supg-norm': ['mu0'] }[name as string] ?? [];
  checkKeys(options, ['name', ...own], `the options of ${name}`);
  checkNonNegative(mu0, 'mu0');
  return options;
}

/** What keeps an estimator from a problem, as the end of a sentence that starts with its name. */
export function estimatorObstacle(model: Model, name: EstimatorName): string | undefined {
  if (model.space.mesh.polytopes) return 'cannot work on polygons or polyhedra';
  if (name !== 'equilibrated-flux') return undefined;
  return model.step ? 'is for steady problems' : equilibratedFluxObstacle(model);
}

/**
 * Estimates the error of `u`, a function of the system's space. `equilibrated-flux` bounds it in the
 * energy norm; the others follow its size in the SUPG norm, the H¹ seminorm or the L² norm.
 */
export function estimateError(
  system: EstimatedSystem,
  u: Float64Array,
  estimator: Estimator,
): Estimate {
  const { name, mu0, terms } = estimatorOptions(estimator);
  const { model } = system;
  refuse(name, estimatorObstacle(model, name));
  if (u.length !== model.space.dofCount) {
    const counts = `${u.length} values, but the space has ${model.space.dofCount} dofs`;
    throw new FemError('invalid-input', `The solution has ${counts}.`);
  }
  if (name !== 'equilibrated-flux')
    return estimateOf(
      residualEstimator(model, u, RESIDUAL_WEIGHTS[name], mu0).map(Math.sqrt),
      name,
    );
  const squares = equilibratedFlux(model, u, { terms, weights: system.edgeWeights?.(u) });
  return {
    ...estimateOf(squares.map(Math.sqrt), name),
    caveats: () => brokenAssumptions(model, u),
  };
}

/** The estimate that some indicators make up, taken as no more than an estimate. */
export function estimateOf(indicators: Float64Array, name: EstimatorName): Estimate {
  let sum = 0;
  for (let cell = 0; cell < indicators.length; cell++) sum += indicators[cell] * indicators[cell];
  return { value: Math.sqrt(sum), indicators, caveats: () => [`${name} has an unknown constant`] };
}

/** Refuses a solution that the estimators cannot judge. */
export function checkContinuous({ space, measures, fields }: Interpretation, on: Space): void {
  if (space.mesh === on.mesh && !measures && !fields) return;
  throw new FemError(
    'unsupported',
    'This method has no error estimator: its solution is not one continuous finite element function on the mesh. Take one such as galerkin, supg or afc.',
  );
}

/** The first two arguments of `estimateError`, for the unknowns of any method that was given this space and equation. */
export function judgedSolution(
  system: Discretization,
  unknowns: Float64Array,
  space: Space,
  equation: Equation,
): [system: EstimatedSystem, u: Float64Array] {
  const meaning = system.interpret?.(unknowns) ?? { space: system.model.space, u: unknowns };
  checkContinuous(meaning, space);
  const isOwn = meaning.space === system.model.space;
  return [isOwn ? system : { model: bindEquation(meaning.space, equation) }, meaning.u];
}

/** The indicators as cell data of `nodeMesh(space)`, in which each piece of a cell has the cell's value. */
export function indicatorData({ mesh, degree }: Space, { indicators }: Estimate): MeshData {
  const pieces = degree ** mesh.dimension;
  const values = new Float64Array(pieces * indicators.length).map(
    (_, piece) => indicators[Math.floor(piece / pieces)],
  );
  return { name: 'indicator', location: 'cell', components: 1, values };
}
