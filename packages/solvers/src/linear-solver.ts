import type { Monitor, Sharing, SparseMatrix } from '@fem/core';

/** Where the unknowns lie. Only a hint: it makes the ordering cheaper, and never changes a result. */
export interface Positions {
  readonly dimension: number;
  /** `dimension` numbers an unknown. */
  readonly coordinates: Float64Array;
  /**
   * If the matrix is made of dense blocks, as in a discontinuous method: block b has the unknowns from
   * `blockStart[b]` up to `blockStart[b + 1]`, and the first is its mean value.
   */
  readonly blockStart?: Int32Array;
}

/** The names of the linear solvers. */
export const LINEAR_SOLVERS = ['auto', 'direct', 'iterative'] as const;

/** Makes the solvers of another library, as `@fem/petsc` does. */
export type LinearBackend = (matrix: SparseMatrix, options: LinearOptions) => LinearSolver;

/** The options of `solveLinear` and `createLinearSolver`. */
export interface LinearOptions extends Monitor {
  /** Default `auto`, which chooses from the matrix and falls back if its choice fails. */
  readonly solver?: 'auto' | 'direct' | 'iterative' | LinearBackend;
  /**
   * Bound on |S(b - Ax)| / |Sb|, where S scales each row by its largest entry. Default 1e-12. The
   * rounding level of that residual takes its place where it is higher.
   */
  readonly tolerance?: number;
  readonly positions?: Positions;
  /** Given if the matrix is one rank's part of a larger one. Only a backend can solve that. */
  readonly sharing?: Sharing;
  /** How many threads may work, the caller's included. Default: one for each core. */
  readonly threads?: number;
}

/** The solution of a linear system, with its true residual. */
export interface LinearSolution {
  readonly x: Float64Array;
  /** The true relative residual, as `tolerance` measures it. */
  readonly residual: number;
  /** Krylov or refinement steps. */
  readonly iterations: number;
  /** What produced `x`, for instance "lu", "cholesky" or "bicgstab+ilu". */
  readonly algorithm: string;
}

/** A matrix made ready for many right-hand sides. */
export interface LinearSolver {
  /** Solves to `tolerance` (default: the solver's own), or throws. */
  solve(rightHandSide: Float64Array, tolerance?: number): LinearSolution;
  /** Takes another matrix. If it has the same pattern, the analysis is reused. */
  update(matrix: SparseMatrix): void;
}
