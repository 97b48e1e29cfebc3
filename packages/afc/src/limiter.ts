import type { SparseMatrix } from '@fem/core';
import { upwindDiffusion } from './edges.js';

/**
 * Decides how much diffusion each edge keeps. Node i asks for β_i c_ij, with β_i⁺ on the edges that
 * lead down from it and β_i⁻ on those that lead up; an edge gets the larger of its two requests.
 * Arrays are stored like the entries of the matrix.
 */
export interface Limiter {
  /** The diffusion of the low-order scheme, which no request exceeds. It is symmetric. */
  readonly diffusion: Float64Array;
  /** c_ij */
  readonly capacity: Float64Array;
  /** True if β is 1 whatever u is, so that the scheme is linear. */
  readonly isConstant?: boolean;
  /** True if β is meant to vanish for linear functions. The Galerkin solution is then tried as a start. */
  readonly preservesLinears?: boolean;
  /** Writes β_i⁺ and β_i⁻, each from 0 to 1, to `beta[2 * i]` and `beta[2 * i + 1]`. */
  detect(i: number, u: Float64Array, beta: Float64Array): void;
  /**
   * Writes ∂β_i/∂u_j, for the sign +1 or −1, to `out`: one number for each entry of row i. The
   * diagonal one is ignored, since β depends on differences alone.
   */
  differentiate?(i: number, sign: number, u: Float64Array, out: Float64Array): void;
}

/** Makes a limiter for a matrix whose rows include the fixed ones. */
export type LimiterFactory = (matrix: SparseMatrix, fixed: Uint8Array) => Limiter;

/** 1 − min{1, q/p} for p, q ≥ 0. Comparing first avoids 0/0 with no tolerance, so scale does not matter. */
export function excess(p: number, q: number): number {
  return p > q ? 1 - q / p : 0;
}

/** No limiting: every edge keeps all its diffusion, which gives the linear low-order scheme. */
export const lowOrderLimiter: LimiterFactory = (matrix) => {
  const diffusion = upwindDiffusion(matrix);
  return {
    diffusion,
    capacity: diffusion,
    isConstant: true,
    detect: (i, _, beta) => void beta.fill(1, 2 * i, 2 * i + 2),
  };
};
