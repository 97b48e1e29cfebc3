import { invalidInput, shown } from '@fem/core/parts';
import type { Coefficient } from './coefficient.js';
import type { Step } from './step.js';

/** A group of the mesh by name or number, or several. */
export type Groups = string | number | readonly (string | number)[];

/** The coefficients of: capacity u_t − div(diffusion ∇u) + velocity·∇u + reaction u = source. */
export interface Coefficients {
  /** A scalar, or a symmetric matrix with one row for each dimension. Default 0. */
  readonly diffusion?: Coefficient | readonly (readonly Coefficient[])[];
  /** One entry for each dimension. Default 0. */
  readonly velocity?: readonly Coefficient[];
  readonly reaction?: Coefficient;
  readonly source?: Coefficient;
  /** Default 1. It multiplies the time derivative, so a steady solution does not depend on it. */
  readonly capacity?: Coefficient;
}

/** Coefficients that differ in some cell groups. Where entries overlap, the later one wins. */
export interface RegionCoefficients extends Coefficients {
  readonly in: Groups;
}

/**
 * One condition on some facets. Dirichlet entries win over the rest; otherwise the later entry
 * wins. What no entry names has zero diffusive flux. n is the outward normal.
 */
export type BoundaryCondition = {
  readonly on: Groups;
  /** Keeps only the facets at whose midpoint this is true, or not 0. */
  readonly where?: Coefficient | ((x: number, y: number, z: number) => boolean);
} & (
  | { readonly dirichlet: Coefficient }
  /** (diffusion ∇u)·n = neumann */
  | { readonly neumann: Coefficient }
  /** (diffusion ∇u)·n = coefficient (value − u) */
  | { readonly robin: { readonly coefficient: Coefficient; readonly value: Coefficient } }
  /** The total inflow: (diffusion ∇u − velocity u)·n = flux */
  | { readonly flux: Coefficient }
);

/** A convection–diffusion–reaction problem, apart from its mesh. */
export interface Equation extends Coefficients {
  /** `conservative` has div(velocity u) in place of velocity·∇u. Default `convective`. */
  readonly form?: 'convective' | 'conservative';
  readonly regions?: readonly RegionCoefficients[];
  readonly boundary?: readonly BoundaryCondition[];
  /** The time at which coefficients are evaluated. Default 0. */
  readonly time?: number;
  /** The degree of the quadrature rules. Default: twice the element's degree, plus 2. */
  readonly quadrature?: number;
  /** Makes it one end of a time step. `steadyInTime` of `@fem/time` sets it. */
  readonly step?: Step;
}

/** The groups as a list. `label` names them in an error. */
export function listOf(groups: Groups, label: string): readonly (string | number)[] {
  const list: readonly unknown[] = Array.isArray(groups) ? groups : [groups];
  if (list.every((group) => typeof group === 'string' || typeof group === 'number')) return list;
  throw invalidInput(`${label} must name a group of the mesh, or several, not ${shown(groups)}.`);
}
