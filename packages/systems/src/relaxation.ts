import { maxAbs, multiply, type SparseMatrix } from '@fem/core';
import {
  combine,
  ImplicitPart,
  matrixSum,
  recall,
  type FrozenStep,
  type Solving,
} from '@fem/time/parts';

/** A correction need be no more exact than the matrix that it comes from. */
const SLACK = 0.1;
const LIMITER_PASSES = 4;
const ROUNDING = 1e-13;

/** Defect correction with a matrix that serves several sweeps, and is ordered or factorised once. */
export class Relaxation {
  private implicit!: ImplicitPart;
  private readonly implicitOf = recall(
    (matrix: SparseMatrix) => new ImplicitPart(matrix, this.solving),
  );

  constructor(private readonly solving: Solving) {}

  /** Takes the matrix of these equations, plus `weight` times `extra`. */
  prepare({ implicit: { matrix } }: FrozenStep, weight: number, extra?: SparseMatrix): void {
    this.solving.general.beginStep();
    this.implicit = this.implicitOf(extra ? matrixSum(matrix, weight, extra) : matrix);
  }

  /**
   * Corrects x, and returns the load that it last used. A limiter converges more slowly than the
   * coupling and costs less, so `reload` may give its load at a new x with the same matrices.
   */
  correct(
    { implicit, load }: FrozenStep,
    x: Float64Array,
    reload?: () => Float64Array,
  ): Float64Array {
    const start = x.slice();
    const product = multiply(implicit.matrix, x);
    const change = new Float64Array(x.length);
    for (let pass = 1, right = load; ; pass++, right = reload()) {
      this.implicit.solve(combine(1, right, -1, product), change, SLACK);
      combine(1, start, 1, change, x);
      if (!reload || pass === LIMITER_PASSES) return right;
    }
  }

  /** A monotone scheme whose load is not negative has no negative solution, so needs no such iterate. */
  keepSign(load: Float64Array, x: Float64Array): void {
    const { fixed } = this.solving;
    const least = -ROUNDING * maxAbs(load);
    for (let i = 0; i < x.length; i++) if (fixed[i] ? x[i] < 0 : load[i] < least) return;
    for (let i = 0; i < x.length; i++) if (x[i] < 0) x[i] = 0;
  }
}
