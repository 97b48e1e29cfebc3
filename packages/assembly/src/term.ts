import type { ReferenceCell } from '@fem/mesh';
import type { Cell } from './cell.js';
import type { Patch } from './patch.js';
import type { Patches } from './patches.js';

/**
 * The polynomial degrees of what an integrand is made of, on a cell that is an affine image of its
 * reference cell. A coefficient that is zero has -Infinity, and one that is no polynomial has the
 * degree of the default rule.
 */
export interface Degrees {
  /** Of a basis function, and of its gradient. */
  readonly value: number;
  readonly gradient: number;
  readonly diffusion: number;
  readonly velocity: number;
  readonly reaction: number;
  readonly source: number;
}

/** Adds to `cell.matrix` and `cell.load`, for whichever cell the object has been moved to. */
export type Kernel = () => void;

/** One integral over the cells in a method's weak form. */
export interface Term {
  /** Called once for each `Cell` object, which is the place to allocate scratch space. */
  kernel(cell: Cell): Kernel;
  /** The degree of the integrand. Without it the default rule is used. */
  degree?(degrees: Degrees): number;
  /** True if the kernel reads `cell.u`, which makes the method nonlinear. */
  readonly usesSolution?: boolean;
  /**
   * True if, in a time step, it acts once, as a term with a `StrongOperator` must: that holds the
   * residual of the whole step. Other terms act on both time levels, with the weights θ and 1 − θ.
   */
  readonly usesStep?: boolean;
}

/** A sum over patches of cells. It couples all the dofs of each patch, so the matrix is wider. */
export interface PatchTerm {
  readonly patches: Patches;
  /** If true, the patches are `facetPatches`, and the points lie on the facet, not in the cells. */
  readonly isOnFacet?: boolean;
  /** The degree of the quadrature rule. */
  degree(shape: ReferenceCell): number;
  /** Called once for each `Patch` object. The kernel adds to `patch.local`. */
  kernel(patch: Patch): Kernel;
  /** True if the kernel adds nothing to the load. A time step that needs only that then skips it. */
  readonly isMatrixOnly?: boolean;
  /** True if the kernel reads `patch.local.u`, which makes the method nonlinear. */
  readonly usesSolution?: boolean;
}

/** The terms of a weak form. */
export type Terms = readonly (Term | PatchTerm)[];

export const isPatchTerm = (term: Term | PatchTerm): term is PatchTerm => 'patches' in term;
