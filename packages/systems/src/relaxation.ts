import { maxAbs, withValues, type SparseMatrix } from '@fem/core';
import { combine, ImplicitPart, recall, type FrozenStep, type Solving } from '@fem/time/parts';

/** A correction need be no more exact than the matrix that it comes from. */
const SLACK = 0.1;
const ROUNDING = 1e-13;

/** Defect correction with a matrix that serves several sweeps, and is ordered or factorised once. */
export class Relaxation {
  private implicit!: ImplicitPart;
  private readonly implicitOf = recall(
    (matrix: SparseMatrix) =>
      new ImplicitPart(new Float64Array(matrix.rowCount), 1, matrix, this.solving),
  );

  constructor(private readonly solving: Solving) {}

  /** Takes the matrix of these equations, plus `weight` times `extra`. */
  prepare({ implicit: { matrix } }: FrozenStep, weight: number, extra?: SparseMatrix): void {
    this.solving.general.beginStep();
    this.implicit = this.implicitOf(
      extra ? withValues(matrix, combine(1, matrix.values, weight, extra.values)) : matrix,
    );
  }

  /** With `isMonotone`, the equations' own matrix has an inverse without negative entries. */
  apply({ implicit, load }: FrozenStep, x: Float64Array, isMonotone: boolean): void {
    const change = new Float64Array(x.length);
    this.implicit.solve(implicit.residual(load, x), change, SLACK);
    combine(1, x, 1, change, x);
    if (!isMonotone) return;
    // Where their solution is known not to be negative, an iterate need not be either.
    const { fixed } = this.solving;
    const least = -ROUNDING * maxAbs(load);
    for (let i = 0; i < x.length; i++) if (fixed[i] ? x[i] < 0 : load[i] < least) return;
    for (let i = 0; i < x.length; i++) if (x[i] < 0) x[i] = 0;
  }
}
