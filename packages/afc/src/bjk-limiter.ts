// Barrenechea, John and Knobloch (2017), "An algebraic flux correction scheme satisfying the
// discrete maximum principle and linearity preservation on general meshes".
import { checkPositive, FemError, type SparseMatrix } from '@fem/core';
import { edgeValues } from './edges.js';
import { excess, type Limiter, type LimiterFactory } from './limiter.js';

/** β± = 1 − min{1, Q±/P±}, with P± = Σ |d_ij| (u_i − u_j)± and Q± = q_i (u_i^max/min − u_i). */
class BjkLimiter implements Limiter {
  readonly capacity: Float64Array;
  readonly preservesLinears = true;

  constructor(
    private readonly pattern: SparseMatrix,
    readonly diffusion: Float64Array,
    private readonly q: Float64Array,
  ) {
    this.capacity = diffusion;
  }

  detect(i: number, u: Float64Array, beta: Float64Array): void {
    const { diffusion } = this;
    const { rowStart, columns } = this.pattern;
    const ui = u[i];
    let pPlus = 0;
    let pMinus = 0;
    let highest = 0;
    let lowest = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const difference = u[columns[k]] - ui;
      pPlus += diffusion[k] * (Math.abs(difference) - difference);
      pMinus += diffusion[k] * (Math.abs(difference) + difference);
      if (difference > highest) highest = difference;
      if (difference < lowest) lowest = difference;
    }
    beta[2 * i] = excess(pPlus / 2, this.q[i] * highest);
    beta[2 * i + 1] = excess(pMinus / 2, -this.q[i] * lowest);
  }

  differentiate(i: number, sign: number, u: Float64Array, out: Float64Array): void {
    const { diffusion } = this;
    const { rowStart, columns } = this.pattern;
    const first = rowStart[i];
    let p = 0;
    let highest = 0;
    let top = -1;
    for (let k = first; k < rowStart[i + 1]; k++) {
      const rise = sign * (u[columns[k]] - u[i]);
      if (rise < 0) p -= diffusion[k] * rise;
      if (rise > highest) [highest, top] = [rise, k];
    }
    const q = this.q[i] * highest;
    for (let k = first; k < rowStart[i + 1]; k++) {
      const isBelow = sign * (u[columns[k]] - u[i]) < 0;
      const weight = k === top ? this.q[i] : isBelow ? (q / p) * diffusion[k] : 0;
      out[k - first] = p > q ? (-sign / p) * weight : 0;
    }
  }
}

/** The BJK limiter, with one factor γ for all nodes or one for each. Any γ > 0 keeps the bounds. */
export function bjkLimiter(gamma: number | ArrayLike<number>): LimiterFactory {
  if (typeof gamma === 'number') checkPositive(gamma, 'gamma');
  return (matrix, fixed) => {
    if (typeof gamma !== 'number' && gamma?.length !== matrix.rowCount) {
      const wanted = `a number, or a list with one for each of the ${matrix.rowCount} rows`;
      throw new FemError('invalid-input', `gamma must be ${wanted}.`);
    }
    const diffusion = edgeValues(matrix, (own, other, i, j) => {
      // A fixed row is never solved, so its entry need not be cured where the free row's is sound.
      const inFreeRow = fixed[i] ? other : own;
      return fixed[i] !== fixed[j] && inFreeRow < 0 ? 0 : Math.max(own, 0, other);
    });
    const { rowCount, rowStart } = matrix;
    const q = new Float64Array(rowCount);
    for (let i = 0; i < rowCount; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) q[i] += diffusion[k];
      q[i] *= typeof gamma === 'number' ? gamma : gamma[i];
    }
    return new BjkLimiter(matrix, diffusion, q);
  };
}
