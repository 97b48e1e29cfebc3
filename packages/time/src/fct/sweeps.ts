import { diagonalOf, type SparseMatrix } from '@fem/core';
import { NEGLIGIBLE } from '../vectors.js';

/** Sweeps give way to the general solver once they promise to need more than this many. */
const MOST_SWEEPS = 30;
/** Squares of smaller numbers underflow. */
const LEAST_VALUE = 1e-150;

/** Some entries of each row, over its diagonal. The rows are in the order of the sweep. */
interface Triangle {
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The norms of a residual r over the free rows. */
export interface ResidualNorms {
  readonly plain: number;
  /** The root mean square of r_i / a_ii. */
  readonly scaled: number;
}

/**
 * Gauss–Seidel for the matrix of a short step. The entries that a sweep meets before their unknown
 * is new are kept apart: the change in their product is the true residual. In downstream order
 * there are few of them, and none for pure convection along open streamlines.
 */
export class Sweeps {
  /** A bound on the factor by which one sweep reduces the largest error. */
  readonly contraction: number;
  private readonly rows: Int32Array;
  private readonly inverse: Float64Array;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  /** The places in `rows` that have entries in `upper`. */
  private readonly lagging: Int32Array;
  private readonly lag: Float64Array;

  constructor(matrix: SparseMatrix, fixed: Uint8Array, order?: Int32Array) {
    const { rowCount, rowStart, columns, values } = matrix;
    const diagonal = diagonalOf(matrix);
    const rows = (order ?? new Int32Array(rowCount).map((_, i) => i)).filter((i) => !fixed[i]);
    const triangle = (): Triangle => ({
      start: new Int32Array(rows.length + 1),
      columns: new Int32Array(columns.length),
      values: new Float64Array(columns.length),
    });
    const [lower, upper] = [triangle(), triangle()];
    const isKnown = fixed.slice();
    this.inverse = new Float64Array(rows.length);
    this.contraction = 0;
    for (let p = 0; p < rows.length; p++) {
      const i = rows[p];
      const inverse = (this.inverse[p] = 1 / diagonal[i]);
      lower.start[p + 1] = lower.start[p];
      upper.start[p + 1] = upper.start[p];
      let known = 0;
      let unknown = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (j === i || values[k] === 0) continue;
        const part = isKnown[j] ? lower : upper;
        part.columns[part.start[p + 1]] = j;
        part.values[part.start[p + 1]++] = values[k] * inverse;
        if (isKnown[j]) known += Math.abs(values[k] * inverse);
        else unknown += Math.abs(values[k] * inverse);
      }
      isKnown[i] = 1;
      if (unknown > 0)
        this.contraction = Math.max(this.contraction, unknown / Math.max(0, 1 - known));
    }
    [this.rows, this.lower, this.upper] = [rows, lower, upper];
    this.lagging = rows.map((_, p) => p).filter((p) => upper.start[p + 1] > upper.start[p]);
    this.lag = new Float64Array(rows.length);
  }

  /**
   * Improves `x`, whose fixed entries hold their values, until the relative residual is at most
   * `tolerance`, and returns that. Returns undefined as soon as sweeps prove too slow.
   */
  solve(load: Float64Array, x: Float64Array, tolerance: number): number | undefined {
    const { rows, inverse } = this;
    let squares = 0;
    for (let p = 0; p < rows.length; p++) squares += (load[rows[p]] * inverse[p]) ** 2;
    const least = Math.max(NEGLIGIBLE * Math.sqrt(squares), LEAST_VALUE);
    this.updateLag(x);
    for (let count = 1, last = Infinity; ; count++) {
      const size = this.sweep(load, x, least);
      const change = this.updateLag(x);
      if (change <= tolerance * size) return change && change / size;
      const promised = change * (change / last) ** (MOST_SWEEPS - count);
      if (!(promised <= tolerance * size && count < MOST_SWEEPS)) return undefined;
      last = change;
    }
  }

  /** Writes what one sweep would add to `x` to the free entries of `out`, whose others must be 0. */
  correct(load: Float64Array, x: Float64Array, out: Float64Array): ResidualNorms {
    const { rows, inverse, lag } = this;
    const { start, columns, values } = this.lower;
    this.updateLag(x);
    let plain = 0;
    let scaled = 0;
    for (let p = 0, k = 0; p < rows.length; p++) {
      const i = rows[p];
      let residual = load[i] * inverse[p] - lag[p] - x[i];
      let carried = 0;
      for (const end = start[p + 1]; k < end; k++) {
        residual -= values[k] * x[columns[k]];
        carried += values[k] * out[columns[k]];
      }
      out[i] = Math.abs(residual - carried) < LEAST_VALUE ? 0 : residual - carried;
      scaled += residual * residual;
      plain += (residual / inverse[p]) ** 2;
    }
    return { plain: Math.sqrt(plain), scaled: Math.sqrt(scaled / (rows.length || 1)) };
  }

  /** Returns the norm of the new values. */
  private sweep(load: Float64Array, x: Float64Array, least: number): number {
    const { rows, inverse, lag } = this;
    const { start, columns, values } = this.lower;
    let squares = 0;
    for (let p = 0, k = 0; p < rows.length; p++) {
      const i = rows[p];
      let value = load[i] * inverse[p] - lag[p];
      for (const end = start[p + 1]; k < end; k++) value -= values[k] * x[columns[k]];
      x[i] = Math.abs(value) < least ? 0 : value;
      squares += value * value;
    }
    return Math.sqrt(squares);
  }

  /** Multiplies `upper` by x, and returns the norm of the change in that product. */
  private updateLag(x: Float64Array): number {
    const { lagging, lag } = this;
    const { start, columns, values } = this.upper;
    let squares = 0;
    for (let place = 0, k = 0; place < lagging.length; place++) {
      const p = lagging[place];
      let sum = 0;
      for (const end = start[p + 1]; k < end; k++) sum += values[k] * x[columns[k]];
      squares += (sum - lag[p]) ** 2;
      lag[p] = sum;
    }
    return Math.sqrt(squares);
  }
}
