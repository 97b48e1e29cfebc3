import type { Cell } from './cell.js';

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
}
