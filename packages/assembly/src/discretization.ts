import type { SparseMatrix } from '@fem/core';
import type { Boundary, Mesh, MeshData, Region } from '@fem/mesh';
import type { DiscreteSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import type { Coefficient, Field } from './coefficient.js';
import type { ErrorNormOptions, Errors } from './errors.js';
import type { Fluxes } from './fluxes.js';
import type { Norms } from './integrals.js';
import type { Model } from './model.js';
import type { Stepping } from './step.js';

/** What can be asked of a function on a mesh, whatever its basis. */
export interface Measures {
  norms(): Norms;
  /** The mean over a group of the mesh. */
  meanOver(group: Region | Boundary): number;
  errors(exact: Coefficient, options?: ErrorNormOptions): Errors;
  /** The value at each point, or undefined where that lies outside the mesh. */
  valuesAt(points: readonly ArrayLike<number>[]): (number | undefined)[];
  /** Its values at the vertices of a mesh that is fine enough for a smooth picture. */
  sampled?(): { mesh: Mesh; values: Float64Array };
}

/** What the unknowns of a system mean, if they are more than the dofs of one function. */
export interface Interpretation {
  /** The solution as a function of a space: what extremes, files and pictures take. */
  readonly space: Space;
  readonly u: Float64Array;
  /** The solution itself, on the model's mesh, if `space` and `u` only sample it. */
  readonly measures?: Measures;
  /** The highest degree of the solution, if the method sets that. */
  readonly degree?: number;
  /** The number of unknowns, if that is not the length of `u`. */
  readonly unknownCount?: number;
  /** Figures of the method's own for a report, such as its largest penalty. */
  figures?(): Record<string, number>;
  /** For a coupled system: each field by name. `u` is then the one so named, or else the first. */
  readonly fields?: Readonly<Record<string, Float64Array>>;
  /** Further results on `nodeMesh(space)`, such as a flux. */
  readonly data?: readonly MeshData[];
  readonly fluxes?: Fluxes;
  /** Error measures of the method's own. */
  errors?(exact: Field, quadrature?: number): Record<string, number>;
}

/** What a start or a time step must know of unknowns that are not values at the model's nodes. None is fixed. */
export interface OwnUnknowns {
  /** The highest degree of the function that they stand for. */
  readonly degree: number;
  /** The unknowns of the function that is nearest to some data. */
  project(data: Coefficient, time: number): Float64Array;
  /** The matrix of (capacity u, v). */
  mass(time: number): SparseMatrix;
  /** 1 at the unknowns that make up the function 1, and 0 at the others. */
  readonly constant: Uint8Array;
  /** The L² norm. */
  norm(unknowns: Float64Array): number;
  /** The fluxes with the data of some time. */
  fluxes(unknowns: Float64Array, time: number): Fluxes;
}

/**
 * What a method returns: a system for `solveSystem`, and the model that it came from. Without
 * `interpret`, the solution is a function of `model.space`.
 */
export type Discretization = DiscreteSystem & {
  readonly model: Model;
  /** Present if the model has a step, and the method can take one. */
  readonly stepping?: Stepping;
  /** With these, a method that has `interpret` can take a start, and time steps. */
  readonly unknowns?: OwnUnknowns;
  interpret?(unknowns: Float64Array): Interpretation;
};
