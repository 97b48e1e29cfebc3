// John and Knobloch, "On algebraically stabilized schemes for convection–diffusion–reaction
// problems", which states both the limiter of Kuzmin and its own, MUAS.
import { checkChoice, checkNonNegative, type SparseMatrix } from '@fem/core';
import { upwindDiffusion, edgeValues } from './edges.js';
import { excess, type Limiter, type LimiterFactory } from './limiter.js';

/** β± = 1 − min{1, Q±/P±}, with P± = Σ p_ij (u_i − u_j)± and Q± = Σ q_ij (u_j − u_i)±. */
class SumLimiter implements Limiter {
  constructor(
    private readonly pattern: SparseMatrix,
    readonly diffusion: Float64Array,
    readonly capacity: Float64Array,
    private readonly p: Float64Array,
    private readonly q: Float64Array,
    /** Is added to P±. */
    private readonly slack = 0,
  ) {}

  detect(i: number, u: Float64Array, beta: Float64Array): void {
    const { p, q } = this;
    const { rowStart, columns } = this.pattern;
    const ui = u[i];
    let pPlus = 2 * this.slack;
    let pMinus = pPlus;
    let qPlus = 0;
    let qMinus = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      // Twice the two parts of the difference, with no branch to mispredict; the factor cancels.
      const difference = u[columns[k]] - ui;
      const above = Math.abs(difference) + difference;
      const below = Math.abs(difference) - difference;
      pPlus += p[k] * below;
      pMinus += p[k] * above;
      qPlus += q[k] * above;
      qMinus += q[k] * below;
    }
    beta[2 * i] = excess(pPlus, qPlus);
    beta[2 * i + 1] = excess(pMinus, qMinus);
  }

  differentiate(i: number, sign: number, u: Float64Array, out: Float64Array): void {
    const { rowStart, columns } = this.pattern;
    const first = rowStart[i];
    let p = this.slack;
    let q = 0;
    for (let k = first; k < rowStart[i + 1]; k++) {
      const rise = sign * (u[columns[k]] - u[i]);
      if (rise > 0) q += this.q[k] * rise;
      else p -= this.p[k] * rise;
    }
    for (let k = first; k < rowStart[i + 1]; k++) {
      const rise = sign * (u[columns[k]] - u[i]);
      out[k - first] = p > q ? (-sign / p) * (rise > 0 ? this.q[k] : (q / p) * this.p[k]) : 0;
    }
  }
}

/** Entries this close count as equal, so that rounding does not choose the upwind end. */
const TIE = 1e-12;

/**
 * Kuzmin's limiter. It keeps the bounds if min{a_ij, a_ji} ≤ 0 on every edge, as on Delaunay meshes.
 * `regularization` is added to the denominators P±, which need none.
 */
export function kuzminLimiter(regularization = 0): LimiterFactory {
  checkNonNegative(regularization, 'regularization');
  return (matrix) => {
    // On a tie both ends count the flux in P, and the lower-numbered one limits it.
    const upwindShare = (isTieOwner: (i: number, j: number) => boolean): Float64Array =>
      edgeValues(matrix, (own, other, i, j) => {
        const isTie = Math.abs(own - other) <= TIE * (Math.abs(own) + Math.abs(other));
        return (isTie ? isTieOwner(i, j) : own > other) ? Math.max(own, 0, other) : 0;
      });
    const diffusion = upwindDiffusion(matrix);
    return new SumLimiter(
      matrix,
      diffusion,
      upwindShare((i, j) => i < j),
      upwindShare(() => true),
      diffusion,
      regularization,
    );
  };
}

/** The weights q_ij of MUAS, from a_ij and a_ji. */
export const muasWeights = {
  standard: (own: number, other: number): number => Math.max(Math.abs(own), other),
  kuzmin: (own: number, other: number): number => Math.max(own, 0, other),
  symmetric: (own: number, other: number): number => Math.max(Math.abs(own), Math.abs(other)),
};

/** The choices of weights for `muasLimiter`. */
export type MuasWeights = keyof typeof muasWeights;

/** The monotone upwind-type algebraic stabilisation. It keeps the bounds on any mesh. */
export function muasLimiter(weights: MuasWeights = 'standard'): LimiterFactory {
  checkChoice(weights, Object.keys(muasWeights), 'muasWeights');
  return (matrix) => {
    const positive = edgeValues(matrix, (own) => Math.max(own, 0));
    const q = edgeValues(matrix, muasWeights[weights]);
    return new SumLimiter(matrix, upwindDiffusion(matrix), positive, positive, q);
  };
}
