import { ALONE } from '@fem/core';
import type { NonlinearSystem } from './system.js';

/**
 * Rough prices, by which `auto` compares strategies. Work is counted, never timed, so that a run is
 * repeatable. Its unit is one residual of a scheme that works on a stored matrix.
 */
export interface Prices {
  readonly residual: number;
  readonly jacobian: number;
  /** Making a new matrix and factorising it. */
  readonly factorisation: number;
  /** A linear solve, without its Krylov or refinement steps, which cost 1 each. */
  readonly solve: number;
}

/** A loop over the cells, with quadrature. */
const ASSEMBLY = 6;
/** A Jacobian costs about this many residuals. */
const DIFFERENTIATION = 5;

function factorisationPrice(dimension: number, size: number): number {
  // In 3D the factors outgrow the matrix, until the linear solver turns to iterations.
  return dimension < 3 ? 8 * dimension ** 2 : Math.min(400, 40 + size / 300);
}

export function pricesOf(system: NonlinearSystem): Prices {
  const { partialResidual, positions, constraints, sharing = ALONE } = system;
  const residual = partialResidual ? 1 : ASSEMBLY;
  return {
    residual,
    jacobian: DIFFERENTIATION * residual,
    factorisation: factorisationPrice(
      positions?.dimension ?? 2,
      sharing.max(constraints.fixed.length),
    ),
    solve: 2,
  };
}
