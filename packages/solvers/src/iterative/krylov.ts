/** Writes a linear map, or an approximate inverse, of `input` to `out`: a different array. */
export type Operator = (input: Float64Array, out: Float64Array) => void;

/**
 * Writes the preconditioned `r` to `z`, and Az to `product`. Every Krylov step needs both, and a
 * Gauss-Seidel sweep has done half of the product already.
 */
export type Search = (r: Float64Array, z: Float64Array, product: Float64Array) => void;

export interface Preconditioner {
  readonly search: Search;
  /** About how many matrix entries one search reads. */
  readonly work: number;
}

/**
 * One run of a Krylov method on Ax = r from x = 0. It overwrites `r` and `x`. After each step it
 * hands `proceed` the norm of its residual over that of `r`, and it ends when that returns false,
 * when it breaks down or when it needs a restart. The caller tests the true residual.
 */
export type KrylovRun = (
  r: Float64Array,
  x: Float64Array,
  proceed: (reduction: number) => boolean,
) => void;
