import type { MeshData } from '@fem/mesh';
import type { DiscreteSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import type { Field } from './coefficient.js';
import type { Fluxes } from './fluxes.js';
import type { Model } from './model.js';
import type { Stepping } from './step.js';

/** What the unknowns of a system mean, if they are more than the dofs of one function. */
export interface Interpretation {
  /** The solution as a function of a space: what norms, probes and pictures take. */
  readonly space: Space;
  readonly u: Float64Array;
  /** Further results on `nodeMesh(space)`, such as a flux. */
  readonly data?: readonly MeshData[];
  readonly fluxes?: Fluxes;
  /** Error measures of the method's own. */
  errors?(exact: Field, quadrature?: number): Record<string, number>;
}

/**
 * What a method returns: a system for `solveSystem`, and the model that it came from. Without
 * `interpret`, the solution is a function of `model.space`.
 */
export type Discretization = DiscreteSystem & {
  readonly model: Model;
  /** Present if the model has a step, and the method can take one. */
  readonly stepping?: Stepping;
  interpret?(unknowns: Float64Array): Interpretation;
};
