import { solve3 } from './solve3.js';

/** The curvature that a weight at its floor still lends to Newton's matrix, which keeps that regular. */
const AT_FLOOR = 1e-9;

/**
 * Finds the weights nearest to 1, none below `floor`, for which Σ β_j t_j = 0. They are
 * max{floor, 1 + t_j·λ}, where λ minimises a convex function whose gradient is that sum.
 */
export class BalancedWeights {
  /** 1 + t_j·λ */
  private readonly free: number[] = [];
  /** What Newton's step adds to that. */
  private readonly change: number[] = [];
  private readonly gradient = new Float64Array(3);
  private readonly hessian = new Float64Array(9);
  private readonly step = new Float64Array(3);

  constructor(
    private readonly dimension: number,
    private readonly floor: number,
  ) {}

  /** Solves for the vectors t_j, three numbers each, which must surround the origin. */
  solve(offsets: readonly number[]): void {
    const { free, change, step } = this;
    free.length = change.length = offsets.length / 3;
    free.fill(1);
    for (let iteration = 0; iteration < 200 && !this.isBalanced(offsets); iteration++) {
      solve3(this.hessian, this.gradient, step);
      for (let j = 0; j < free.length; j++)
        change[j] = -(
          offsets[3 * j] * step[0] +
          offsets[3 * j + 1] * step[1] +
          offsets[3 * j + 2] * step[2]
        );
      const descent = Math.abs(this.slope(0));
      let length = 1;
      while (length > 1e-15 && this.slope(length) > 1e-3 * descent) length /= 2;
      for (let j = 0; j < free.length; j++) free[j] += length * change[j];
    }
  }

  weight(j: number): number {
    return Math.max(this.floor, this.free[j]);
  }

  /** The derivative of the convex function along the step, at this part of it. */
  private slope(length: number): number {
    const { free, change, floor } = this;
    let sum = 0;
    for (let j = 0; j < free.length; j++)
      sum += Math.max(floor, free[j] + length * change[j]) * change[j];
    return sum;
  }

  /** Computes the gradient and the Hessian, and says whether the gradient is down to rounding. */
  private isBalanced(offsets: readonly number[]): boolean {
    const { free, gradient, hessian } = this;
    let isSmall = true;
    hessian.fill(0);
    for (let m = 0; m < 3; m++) {
      let size = (gradient[m] = 0);
      if (m >= this.dimension) hessian[4 * m] = 1;
      for (let j = 0; j < free.length; j++) {
        const t = offsets[3 * j + m];
        gradient[m] += this.weight(j) * t;
        size += this.weight(j) * Math.abs(t);
        const curvature = free[j] >= this.floor ? t : AT_FLOOR * t;
        for (let n = 0; n < 3; n++) hessian[3 * m + n] += curvature * offsets[3 * j + n];
      }
      isSmall &&= Math.abs(gradient[m]) <= 1e-14 * size;
    }
    return isSmall;
  }
}
