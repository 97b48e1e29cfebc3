import { findEntry, type SparseMatrix } from '@fem/core';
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
 * Incomplete LU by blocks that changes only the diagonal ones: (D + L)D⁻¹(D + U), for the rows of a
 * matrix times `scale`. L and U are read where they are, with no column numbers but the blocks'.
 */
export class BlockIlu {
  /** The inverse of each block of D, row by row, from `inverseStart[b]` on. */
  private readonly inverses: Float64Array;
  private readonly inverseStart: Int32Array;
  /** For each entry of `blocks.coarse`: how far into its rows that block starts. */
  private readonly offsets: Int32Array;
  private readonly order: Int32Array;
  /** Sums for the rows of one block. */
  private readonly rows: Float64Array;

  /** Block b is eliminated in the place `rank[b]`. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly scale: Float64Array,
    private readonly blocks: Blocks,
    private readonly rank: Int32Array,
  ) {
    const { count, start, coarse } = blocks;
    this.inverseStart = new Int32Array(count + 1);
    this.offsets = new Int32Array(coarse.columns.length);
    this.order = new Int32Array(count);
    let largest = 0;
    for (let b = 0; b < count; b++) {
      this.order[rank[b]] = b;
      this.inverseStart[b + 1] = this.inverseStart[b] + (start[b + 1] - start[b]) ** 2;
      largest = Math.max(largest, start[b + 1] - start[b]);
      for (let k = coarse.rowStart[b], offset = 0; k < coarse.rowStart[b + 1]; k++) {
        this.offsets[k] = offset;
        offset += start[coarse.columns[k] + 1] - start[coarse.columns[k]];
      }
    }
    this.rows = new Float64Array(largest);
    this.inverses = new Float64Array(this.inverseStart[count]);
    const swaps = new Int32Array(largest);
    for (const b of this.order) {
      for (let k = coarse.rowStart[b]; k < coarse.rowStart[b + 1]; k++) {
        if (coarse.columns[k] === b) this.addDiagonal(b, k);
        else if (rank[coarse.columns[k]] < rank[b]) this.eliminate(b, k);
      }
      invert(this.inverses, this.inverseStart[b], start[b + 1] - start[b], swaps);
    }
  }

  /** Writes the factors' solution for `r` to `z`, which may be `r` itself. */
  solve(r: Float64Array, z: Float64Array): void {
    const { rows, order } = this;
    const { count, start } = this.blocks;
    for (let place = 0; place < count; place++) {
      const b = order[place];
      this.multiplyRows(b, z, 0, place);
      for (let i = start[b]; i < start[b + 1]; i++) {
        rows[i - start[b]] -= r[i];
        z[i] = 0;
      }
      this.subtractSolved(b, z);
    }
    for (let place = count - 1; place >= 0; place--) {
      this.multiplyRows(order[place], z, place + 1, count);
      this.subtractSolved(order[place], z);
    }
  }

  /** Writes the scaled matrix times `z` to `out`. */
  multiply(z: Float64Array, out: Float64Array): void {
    const { count, start } = this.blocks;
    for (let b = 0; b < count; b++) {
      this.multiplyRows(b, z, 0, count);
      for (let i = start[b]; i < start[b + 1]; i++) out[i] = this.rows[i - start[b]];
    }
  }

  /** Writes the residual that is left by some values for the blocks' first unknowns, listed by rank. */
  residualOfMeans(r: Float64Array, means: Float64Array, out: Float64Array): void {
    const { offsets, rank, scale } = this;
    const { count, start, coarse } = this.blocks;
    const { rowStart, values } = this.matrix;
    for (let b = 0; b < count; b++) {
      for (let i = start[b]; i < start[b + 1]; i++) {
        let sum = 0;
        for (let k = coarse.rowStart[b]; k < coarse.rowStart[b + 1]; k++)
          sum += values[rowStart[i] + offsets[k]] * means[rank[coarse.columns[k]]];
        out[i] = r[i] - scale[i] * sum;
      }
    }
  }

  private addDiagonal(b: number, entry: number): void {
    const { start } = this.blocks;
    const { rowStart, values } = this.matrix;
    for (let i = start[b], at = this.inverseStart[b]; i < start[b + 1]; i++) {
      for (let j = 0; j < start[b + 1] - start[b]; j++)
        this.inverses[at++] += this.scale[i] * values[rowStart[i] + this.offsets[entry] + j];
    }
  }

  /** Subtracts A_bc D_c⁻¹ A_cb from D_b, for the block c of an entry of `blocks.coarse`. */
  private eliminate(b: number, entry: number): void {
    const { inverses, inverseStart, offsets, scale } = this;
    const { start, coarse } = this.blocks;
    const { rowStart, values } = this.matrix;
    const c = coarse.columns[entry];
    const mirror = findEntry(coarse, c, b);
    if (mirror < 0) return;
    const n = start[b + 1] - start[b];
    const m = start[c + 1] - start[c];
    for (let i = 0; i < n; i++) {
      const left = rowStart[start[b] + i] + offsets[entry];
      const out = inverseStart[b] + i * n;
      for (let k = 0; k < m; k++) {
        let factor = 0;
        for (let l = 0; l < m; l++)
          factor += values[left + l] * inverses[inverseStart[c] + l * m + k];
        factor *= scale[start[b] + i] * scale[start[c] + k];
        const right = rowStart[start[c] + k] + offsets[mirror];
        for (let j = 0; j < n; j++) inverses[out + j] -= factor * values[right + j];
      }
    }
  }

  /** Subtracts D_b⁻¹ times `rows` from a block of `z`. */
  private subtractSolved(b: number, z: Float64Array): void {
    const { inverses, rows } = this;
    const first = this.blocks.start[b];
    const n = this.blocks.start[b + 1] - first;
    for (let i = 0, at = this.inverseStart[b]; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += inverses[at++] * rows[j];
      z[first + i] -= sum;
    }
  }

  /** Leaves in `rows` the product of a block's rows with those blocks of `z` whose ranks lie in a range. */
  private multiplyRows(b: number, z: Float64Array, least: number, end: number): void {
    const { rows, rank, offsets, scale } = this;
    const { start, coarse } = this.blocks;
    const { values, rowStart } = this.matrix;
    const first = start[b];
    const n = start[b + 1] - first;
    for (let i = 0; i < n; i++) rows[i] = 0;
    for (let k = coarse.rowStart[b]; k < coarse.rowStart[b + 1]; k++) {
      const other = coarse.columns[k];
      if (rank[other] < least || rank[other] >= end) continue;
      const from = start[other];
      const m = start[other + 1] - from;
      // Two rows at a time share each load of z; an odd last one is taken twice, and counted once.
      for (let i = 0; i < n; i += 2) {
        const upper = rowStart[first + i] + offsets[k];
        const lower = i + 1 < n ? rowStart[first + i + 1] + offsets[k] : upper;
        let upperSum = 0;
        let lowerSum = 0;
        for (let j = 0; j < m; j++) {
          upperSum += values[upper + j] * z[from + j];
          lowerSum += values[lower + j] * z[from + j];
        }
        rows[i] += upperSum;
        if (i + 1 < n) rows[i + 1] += lowerSum;
      }
    }
    for (let i = 0; i < n; i++) rows[i] *= scale[first + i];
  }
}
