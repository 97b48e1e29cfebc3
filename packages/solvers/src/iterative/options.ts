import type { Monitor } from '@fem/core';

/** Conjugate gradients need a symmetric definite matrix. The others take any. */
export type KrylovMethod = 'cg' | 'bicgstab' | 'gmres';

/**
 * Symmetric Gauss-Seidel, incomplete LU without fill, of the matrix or of an upwinded copy; or
 * algebraic multigrid that smooths by Gauss-Seidel or by ILU. All of them sweep downstream.
 */
export type PreconditionerName =
  'gauss-seidel' | 'ilu' | 'upwind-ilu' | 'multigrid' | 'multigrid-ilu';

/** The options of `createIterativeSolver`. */
export interface IterativeOptions extends Monitor {
  /** Default `gmres`. */
  readonly method?: KrylovMethod;
  /** Default `multigrid`. */
  readonly preconditioner?: PreconditionerName;
  /** As in `LinearOptions`. Default 1e-12. */
  readonly tolerance?: number;
  /** A step is one preconditioning and one product with the matrix. Default 1000. */
  readonly maxIterations?: number;
}
