import type { SparseMatrix } from '@fem/core';
import type { Blocks } from './blocks.js';

/** A pivot this small, in a block whose rows have a largest entry of 1, leaves the block singular. */
const LEAST_PIVOT = 1e-13;

/** Inverts the n × n matrix at `a[at]` in place, by Gauss–Jordan elimination with row pivoting. */
function invert(a: Float64Array, at: number, n: number, swaps: Int32Array): void {
  const swap = (x: number, y: number, stride: number): void => {
    for (let k = 0; k < n * stride; k += stride) {
      const held = a[x + k];
      a[x + k] = a[y + k];
      a[y + k] = held;
    }
  };
  for (let p = 0; p < n; p++) {
    let best = p;
    for (let i = p + 1; i < n; i++)
      if (Math.abs(a[at + i * n + p]) > Math.abs(a[at + best * n + p])) best = i;
    const row = at + p * n;
    if ((swaps[p] = best) !== p) swap(row, at + best * n, 1);
    // Any finite inverse will do for a preconditioner, since the true residual decides.
    const inverse = Math.abs(a[row + p]) < LEAST_PIVOT ? 1 : 1 / a[row + p];
    a[row + p] = 1;
    for (let j = 0; j < n; j++) a[row + j] *= inverse;
    for (let other = at; other < at + n * n; other += n) {
      const factor = a[other + p];
      if (other === row || factor === 0) continue;
      a[other + p] = 0;
      for (let j = 0; j < n; j++) a[other + j] -= factor * a[row + j];
    }
  }
  for (let p = n - 1; p >= 0; p--) if (swaps[p] !== p) swap(at + p, at + swaps[p], n);
}

/**
 * Block Gauss-Seidel on the rows of a matrix times `scale`. It reads the values where they are, and
 * no column numbers but those of the blocks.
 */
export class BlockSweeps {
  /** The inverse of each diagonal block, row by row, from `inverseStart[b]` on. */
  readonly inverses: Float64Array;
  private readonly inverseStart: Int32Array;
  /** The iterate at the columns of one block, and the product with its rows. */
  private readonly gathered: Float64Array;
  private readonly rows: Float64Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly scale: Float64Array,
    private readonly blocks: Blocks,
  ) {
    const { count, start } = blocks;
    const { rowStart, columns, values } = matrix;
    this.inverseStart = new Int32Array(count + 1);
    let longest = 0;
    for (let b = 0; b < count; b++) {
      this.inverseStart[b + 1] = this.inverseStart[b] + (start[b + 1] - start[b]) ** 2;
      longest = Math.max(longest, rowStart[start[b] + 1] - rowStart[start[b]]);
    }
    this.gathered = new Float64Array(longest);
    this.rows = new Float64Array(longest);
    const inverses = (this.inverses = new Float64Array(this.inverseStart[count]));
    const swaps = new Int32Array(longest);
    for (let b = 0, at = 0; b < count; b++) {
      const n = start[b + 1] - start[b];
      const offset = columns.indexOf(start[b], rowStart[start[b]]) - rowStart[start[b]];
      for (let i = start[b]; i < start[b + 1]; i++)
        for (let j = 0; j < n; j++) inverses[at++] = scale[i] * values[rowStart[i] + offset + j];
      invert(inverses, this.inverseStart[b], n, swaps);
    }
  }

  /** Improves `z` block by block, in an order or against it. */
  sweep(order: Int32Array, isBackward: boolean, r: Float64Array, z: Float64Array): void {
    const { inverses, inverseStart, rows } = this;
    const { count, start } = this.blocks;
    for (let k = 0; k < count; k++) {
      const b = order[isBackward ? count - 1 - k : k];
      const first = start[b];
      const n = start[b + 1] - first;
      this.multiplyRows(b, n, z);
      for (let i = 0; i < n; i++) rows[i] = r[first + i] - rows[i];
      for (let i = 0, at = inverseStart[b]; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += inverses[at++] * rows[j];
        z[first + i] += sum;
      }
    }
  }

  /** Writes the scaled matrix times `z` to `out`. */
  multiply(z: Float64Array, out: Float64Array): void {
    const { count, start } = this.blocks;
    for (let b = 0; b < count; b++) {
      const n = start[b + 1] - start[b];
      this.multiplyRows(b, n, z);
      for (let i = 0; i < n; i++) out[start[b] + i] = this.rows[i];
    }
  }

  /** That product in the first row of a block. */
  firstRowTimes(block: number, z: Float64Array): number {
    this.multiplyRows(block, 1, z);
    return this.rows[0];
  }

  /** Leaves the product with the first n rows of a block in `rows`. */
  private multiplyRows(block: number, n: number, z: Float64Array): void {
    const { gathered, rows, scale } = this;
    const { start, coarse } = this.blocks;
    const { values, rowStart } = this.matrix;
    let length = 0;
    for (let k = coarse.rowStart[block]; k < coarse.rowStart[block + 1]; k++) {
      const other = coarse.columns[k];
      for (let j = start[other], end = start[other + 1]; j < end; j++) gathered[length++] = z[j];
    }
    const first = start[block];
    // Two rows at a time share each load of the iterate; an odd last one is taken twice.
    for (let i = 0; i < n; i += 2) {
      const next = Math.min(i + 1, n - 1);
      const upper = rowStart[first + i];
      const lower = rowStart[first + next];
      let upperSum = 0;
      let lowerSum = 0;
      for (let j = 0; j < length; j++) {
        upperSum += values[upper + j] * gathered[j];
        lowerSum += values[lower + j] * gathered[j];
      }
      rows[i] = upperSum * scale[first + i];
      rows[next] = lowerSum * scale[first + next];
    }
  }
}
