import { ALONE, diagonalOf, maxAbs, type Ranks, type SparseMatrix } from '@fem/core';
import { multiples, NEGLIGIBLE } from '@fem/core/parts';
import { downstreamOrder } from '@fem/solvers';
import { sumOf } from '../vectors.js';
import { withKernels, type Kernels, type TriangleArguments } from './kernels.js';
import { wavefrontOrder } from './wavefront.js';

/** Sweeps give way to the general solver once they promise to need more than this many. */
const MOST_SWEEPS = 40;
/** Squares of smaller numbers underflow. */
const LEAST_VALUE = 1e-150;
/** A downstream order that leaves more than this behind gains less than the given order's locality. */
const OPEN_FLOW = 0.01;

/** The entries that a sweep meets after their unknown, over the diagonal, in the order of that sweep. */
interface Triangle {
  readonly rows: Int32Array;
  /** Into the `columns` and `values` that both triangles share. */
  readonly start: Int32Array;
  readonly kernelArguments: TriangleArguments;
  /** A bound on its Euclidean norm, and the sum of its magnitudes. */
  norm: number;
  weight: number;
}

/** The norms of a residual r over the free rows. */
export interface ResidualNorms {
  readonly plain: number;
  /** The root mean square of r_i / a_ii. */
  readonly scaled: number;
}

/**
 * Gauss–Seidel for the matrix of a short step, forwards and backwards by turns. Each sweep leaves
 * the product of its triangle to the next, so it reads only half the matrix. The residual after a
 * sweep is exactly the other triangle times the change, which gives a bound on it for nothing.
 */
export class Sweeps {
  private readonly kernels: Kernels;
  private matrix: SparseMatrix | undefined;
  private readonly inverse: Float64Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private readonly forward: Triangle;
  private readonly backward: Triangle;
  /** The iterate, and the load over the diagonal. */
  private readonly x: Float64Array;
  private readonly right: Float64Array;
  /** For each row, the product of x and the triangle that the next sweep does not read. */
  private readonly lag: Float64Array;
  /** What the kernel `correct` writes. */
  private readonly change: Float64Array;
  private readonly norms: Float64Array;

  /** For matrices of up to `entryCount` entries. If each one `isLasting`, ordering its rows pays. */
  constructor(
    entryCount: number,
    private readonly fixed: Uint8Array,
    private readonly isLasting: boolean,
  ) {
    const size = fixed.length;
    const free = fixed.reduce((count, isFixed) => count + +!isFixed, 0);
    const { kernels, arrays } = withKernels(
      {
        x: size,
        right: size,
        lag: size,
        inverse: size,
        change: size,
        norms: 2,
        values: entryCount,
      },
      { columns: entryCount, forth: free, forthStart: free + 1, back: free, backStart: free + 1 },
    );
    this.kernels = kernels;
    ({ x: this.x, right: this.right, lag: this.lag, inverse: this.inverse } = arrays);
    ({
      change: this.change,
      norms: this.norms,
      values: this.values,
      columns: this.columns,
    } = arrays);
    const triangle = (rows: Int32Array, start: Int32Array): Triangle => {
      const kernelArguments: TriangleArguments = [
        free,
        rows.byteOffset,
        start.byteOffset,
        this.columns.byteOffset,
        this.values.byteOffset,
      ];
      return { rows, start, kernelArguments, norm: 0, weight: 0 };
    };
    this.forward = triangle(arrays.forth, arrays.forthStart);
    this.backward = triangle(arrays.back, arrays.backStart);
  }

  /** About the factor by which one forward sweep reduces an error, at worst. */
  get contraction(): number {
    const { forward, backward } = this;
    return backward.norm && backward.norm / Math.max(0, 1 - forward.norm);
  }

  /** Makes this the matrix to solve with. */
  use(matrix: SparseMatrix): this {
    if (matrix === this.matrix) return this;
    const { forward, backward, fixed } = this;
    this.matrix = matrix;
    this.inverse.set(diagonalOf(matrix).map((entry, i) => (fixed[i] ? 0 : 1 / entry)));
    const given = multiples(fixed.length);
    if (!this.isLasting) return this.split(given);
    this.split(wavefrontOrder(matrix, downstreamOrder(matrix)));
    const isOpen = backward.weight <= OPEN_FLOW * (backward.weight + forward.weight);
    return isOpen ? this : this.split(wavefrontOrder(matrix, given));
  }

  /**
   * Improves `x`, whose fixed entries hold their values, until the relative residual is at most
   * `tolerance`, or `slack` times that after the first sweep, and returns a bound on it. Returns
   * undefined as soon as sweeps prove too slow.
   */
  solve(load: Float64Array, x: Float64Array, tolerance: number, slack = 0): number | undefined {
    const { forward, backward } = this;
    const size = this.begin(load, x);
    const least = Math.max(NEGLIGIBLE * size, LEAST_VALUE);
    let goal = tolerance * size;
    for (let count = 1, last = Infinity; count <= MOST_SWEEPS; count++) {
      const isForward = count % 2 === 1;
      const change = this.sweep(isForward ? forward : backward, least);
      const residual = change * (isForward ? backward : forward).norm;
      if (count === 1) goal = Math.max(goal, slack * residual);
      if (residual <= goal && residual < Infinity) {
        x.set(this.x);
        return residual && residual / size;
      }
      if (!isForward) continue;
      const promised = residual * (residual / last) ** ((MOST_SWEEPS - count) / 2);
      if (!(promised <= goal)) break;
      last = residual;
    }
    return undefined;
  }

  /** The residual at `x`, and what a forward sweep would add to `x`. The next call overwrites that. */
  correct(
    load: Float64Array,
    x: Float64Array,
    ranks: Ranks = ALONE,
  ): ResidualNorms & { change: Float64Array } {
    const { rows, kernelArguments } = this.forward;
    this.begin(load, x);
    this.change.fill(0);
    this.kernels.correct(
      ...kernelArguments,
      this.x.byteOffset,
      this.lag.byteOffset,
      this.right.byteOffset,
      LEAST_VALUE,
      this.inverse.byteOffset,
      this.change.byteOffset,
      this.norms.byteOffset,
    );
    const [plain, scaled] = this.norms;
    return {
      change: this.change,
      plain: Math.sqrt(ranks.sum(plain)),
      scaled: Math.sqrt(ranks.sum(scaled) / (ranks.sum(rows.length) || 1)),
    };
  }

  /** Prepares for a forward sweep from `x`. Returns the norm of the right side. */
  private begin(load: Float64Array, x: Float64Array): number {
    const { inverse, right } = this;
    let squares = 0;
    for (let i = 0; i < x.length; i++) {
      const value = inverse[i] === 0 ? x[i] : load[i] * inverse[i];
      right[i] = value;
      squares += value * value;
    }
    this.x.set(x);
    this.kernels.multiply(...this.backward.kernelArguments, this.x.byteOffset, this.lag.byteOffset);
    return Math.sqrt(squares);
  }

  /** Returns the norm of the change. */
  private sweep({ kernelArguments }: Triangle, least: number): number {
    const { x, lag, right } = this;
    return this.kernels.sweep(
      ...kernelArguments,
      x.byteOffset,
      lag.byteOffset,
      right.byteOffset,
      least,
    );
  }

  private split(order: Int32Array): this {
    const { forward, backward, fixed } = this;
    forward.rows.set(order.filter((i) => !fixed[i]));
    backward.rows.set(forward.rows);
    backward.rows.reverse();
    this.fill(forward, fixed.slice());
    backward.start[0] = forward.start[forward.rows.length];
    this.fill(backward, new Uint8Array(fixed.length));
    return this;
  }

  /** `isKnown` marks the unknowns that count as met before the sweep starts, and is overwritten. */
  private fill(triangle: Triangle, isKnown: Uint8Array): void {
    const { rowCount, rowStart, columns, values } = this.matrix!;
    const { rows, start } = triangle;
    const [ofRows, ofColumns] = [new Float64Array(rowCount), new Float64Array(rowCount)];
    for (let p = 0, end = start[0]; p < rows.length; p++) {
      const i = rows[p];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (!isKnown[columns[k]] || values[k] === 0) continue;
        const value = values[k] * this.inverse[i];
        this.columns[end] = columns[k];
        this.values[end++] = value;
        ofRows[i] += Math.abs(value);
        ofColumns[columns[k]] += Math.abs(value);
      }
      isKnown[i] = 1;
      start[p + 1] = end;
    }
    triangle.norm = Math.sqrt(maxAbs(ofRows) * maxAbs(ofColumns));
    triangle.weight = sumOf(ofRows);
  }
}
