import { diagonalOf, type SparseMatrix } from '@fem/core';
import { maxAbs, NEGLIGIBLE, sumOf } from '../vectors.js';

/** Sweeps give way to the general solver once they promise to need more than this many. */
const MOST_SWEEPS = 40;
/** Squares of smaller numbers underflow. */
const LEAST_VALUE = 1e-150;

/** The entries that a sweep meets after their unknown, over the diagonal, in the order of that sweep. */
interface Triangle {
  readonly rows: Int32Array;
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** A bound on its Euclidean norm, and the sum of its magnitudes. */
  readonly norm: number;
  readonly weight: number;
}

/** The norms of a residual r over the free rows. */
export interface ResidualNorms {
  readonly plain: number;
  /** The root mean square of r_i / a_ii. */
  readonly scaled: number;
}

/** `isKnown` marks the unknowns that count as met before the sweep starts, and is overwritten. */
function triangleOf(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  inverse: Float64Array,
  rows: Int32Array,
  isKnown: Uint8Array,
): Triangle {
  const start = new Int32Array(rows.length + 1);
  const kept = { columns: columns.slice(), values: values.slice() };
  const [ofRows, ofColumns] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  for (let p = 0, end = 0; p < rows.length; p++) {
    const i = rows[p];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (!isKnown[columns[k]] || values[k] === 0) continue;
      kept.columns[end] = columns[k];
      kept.values[end++] = values[k] * inverse[i];
      ofRows[i] += Math.abs(values[k] * inverse[i]);
      ofColumns[columns[k]] += Math.abs(values[k] * inverse[i]);
    }
    isKnown[i] = 1;
    start[p + 1] = end;
  }
  const norm = Math.sqrt(maxAbs(ofRows) * maxAbs(ofColumns));
  return { rows, start, ...kept, norm, weight: sumOf(ofRows) };
}

/**
 * Gauss–Seidel for the matrix of a short step, forwards and backwards by turns. Each sweep leaves
 * the product of its triangle to the next, so it reads only half the matrix. The residual after a
 * sweep is exactly the other triangle times the change, which gives a bound on it for nothing.
 */
export class Sweeps {
  /** The part of the coupling that a forward sweep leaves out: 0 in a perfect downstream order. */
  readonly backwardShare: number;
  /** About the factor by which one forward sweep reduces an error, at worst. */
  readonly contraction: number;
  private readonly inverse: Float64Array;
  private readonly forward: Triangle;
  private readonly backward: Triangle;
  /** For each row, the product of x and the triangle that the next sweep does not read. */
  private readonly lag: Float64Array;

  constructor(matrix: SparseMatrix, fixed: Uint8Array, order?: Int32Array) {
    const rows = (order ?? new Int32Array(fixed.length).map((_, i) => i)).filter((i) => !fixed[i]);
    const inverse = (this.inverse = diagonalOf(matrix).map((entry, i) =>
      fixed[i] ? 0 : 1 / entry,
    ));
    const forward = (this.forward = triangleOf(matrix, inverse, rows, fixed.slice()));
    const none = new Uint8Array(fixed.length);
    const backward = (this.backward = triangleOf(matrix, inverse, rows.slice().reverse(), none));
    this.backwardShare = backward.weight / (backward.weight + forward.weight);
    this.contraction = backward.norm && backward.norm / Math.max(0, 1 - forward.norm);
    this.lag = new Float64Array(fixed.length);
  }

  /**
   * Improves `x`, whose fixed entries hold their values, until the relative residual is at most
   * `tolerance`, and returns a bound on it. Returns undefined as soon as sweeps prove too slow.
   */
  solve(load: Float64Array, x: Float64Array, tolerance: number): number | undefined {
    const { inverse } = this;
    let squares = 0;
    for (let i = 0; i < x.length; i++) {
      const value = inverse[i] === 0 ? x[i] : load[i] * inverse[i];
      squares += value * value;
    }
    const size = Math.sqrt(squares);
    const least = Math.max(NEGLIGIBLE * size, LEAST_VALUE);
    this.startLag(x);
    for (let count = 1, last = Infinity; count <= MOST_SWEEPS; count++) {
      const isForward = count % 2 === 1;
      const change = this.sweep(isForward ? this.forward : this.backward, load, x, least);
      const residual = change * (isForward ? this.backward : this.forward).norm;
      if (residual <= tolerance * size) return residual && residual / size;
      if (!isForward) continue;
      const promised = residual * (residual / last) ** ((MOST_SWEEPS - count) / 2);
      if (!(promised <= tolerance * size)) break;
      last = residual;
    }
    return undefined;
  }

  /** Writes what a forward sweep would add to `x` to the free entries of `out`, whose others must be 0. */
  correct(load: Float64Array, x: Float64Array, out: Float64Array): ResidualNorms {
    const { inverse, lag } = this;
    const { rows, start, columns, values } = this.forward;
    this.startLag(x);
    let plain = 0;
    let scaled = 0;
    for (let p = 0, k = 0; p < rows.length; p++) {
      const i = rows[p];
      let residual = load[i] * inverse[i] - lag[i] - x[i];
      let carried = 0;
      for (const end = start[p + 1]; k < end; k++) {
        residual -= values[k] * x[columns[k]];
        carried += values[k] * out[columns[k]];
      }
      out[i] = Math.abs(residual - carried) < LEAST_VALUE ? 0 : residual - carried;
      const unscaled = residual / inverse[i];
      scaled += residual * residual;
      plain += unscaled * unscaled;
    }
    return { plain: Math.sqrt(plain), scaled: Math.sqrt(scaled / (rows.length || 1)) };
  }

  /** Returns the norm of the change. */
  private sweep(triangle: Triangle, load: Float64Array, x: Float64Array, least: number): number {
    const { inverse, lag } = this;
    const { rows, start, columns, values } = triangle;
    let squares = 0;
    for (let p = 0, k = 0; p < rows.length; p++) {
      const i = rows[p];
      let sum = 0;
      for (const end = start[p + 1]; k < end; k++) sum += values[k] * x[columns[k]];
      const value = load[i] * inverse[i] - lag[i] - sum;
      const change = value - x[i];
      squares += change * change;
      x[i] = Math.abs(value) < least ? 0 : value;
      lag[i] = sum;
    }
    return Math.sqrt(squares);
  }

  private startLag(x: Float64Array): void {
    const { lag } = this;
    const { rows, start, columns, values } = this.backward;
    for (let p = 0, k = 0; p < rows.length; p++) {
      let sum = 0;
      for (const end = start[p + 1]; k < end; k++) sum += values[k] * x[columns[k]];
      lag[rows[p]] = sum;
    }
  }
}
