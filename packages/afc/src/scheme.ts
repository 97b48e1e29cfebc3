import { withValues, type SparseMatrix } from '@fem/core';
import type { Assembled } from '@fem/assembly';
import { mirrorEntries, withDiffusion } from './edges.js';
import type { Limiter } from './limiter.js';

/** The equations Σ_j a_ij u_j + Σ_j w_ij(u) (u_i − u_j) = g_i, with a limiter's weights w. */
export class EdgeScheme {
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
  /** β⁺ and β⁻ of each node, as last detected. They stay 0 at fixed nodes. */
  readonly beta: Float64Array;
  /** c_ji, stored at entry (i, j). */
  readonly counterCapacity: Float64Array;

  private lowOrder: SparseMatrix | undefined;
  /** When each node's β was last detected, so that a partial residual does it once. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    { matrix, load }: Assembled,
    private readonly fixed: Uint8Array,
    readonly limiter: Limiter,
  ) {
    this.matrix = matrix;
    this.load = load;
    this.beta = new Float64Array(2 * matrix.rowCount);
    this.stamps = new Int32Array(matrix.rowCount);
    const mirror = mirrorEntries(matrix);
    const { capacity, diffusion } = limiter;
    this.counterCapacity = capacity === diffusion ? capacity : new Float64Array(mirror.length);
    if (capacity !== diffusion)
      for (let k = 0; k < mirror.length; k++) this.counterCapacity[k] = capacity[mirror[k]];
  }

  lowOrderMatrix(): SparseMatrix {
    return (this.lowOrder ??= withDiffusion(this.matrix, this.limiter.diffusion));
  }

  detectAll(u: Float64Array): void {
    for (let i = 0; i < u.length; i++) if (!this.fixed[i]) this.limiter.detect(i, u, this.beta);
  }

  /** The weight of entry k = (i, j), where `rises` is 1 if u_j > u_i and otherwise 0. */
  private weight(k: number, i: number, j: number, rises: number): number {
    const own = this.beta[2 * i + rises] * this.limiter.capacity[k];
    const other = this.beta[2 * j + 1 - rises] * this.counterCapacity[k];
    // The larger of the two, with no branch to mispredict; both ends get the very same number.
    return 0.5 * (own + other + Math.abs(own - other));
  }

  private rowResidual(i: number, u: Float64Array): number {
    const { rowStart, columns, values } = this.matrix;
    const ui = u[i];
    let sum = this.load[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      const uj = u[j];
      sum += this.weight(k, i, j, +(uj > ui)) * (uj - ui) - values[k] * uj;
    }
    return sum;
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.detectAll(u);
    for (let i = 0; i < u.length; i++) out[i] = this.rowResidual(i, u);
  }

  partialResidual(u: Float64Array, rows: Int32Array, out: Float64Array): void {
    const { stamps, fixed, limiter, beta } = this;
    const { rowStart, columns } = this.matrix;
    const stamp = ++this.stamp;
    for (let place = 0; place < rows.length; place++) {
      const i = rows[place];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        if (stamps[j] === stamp) continue;
        stamps[j] = stamp;
        if (!fixed[j]) limiter.detect(j, u, beta);
      }
      out[i] = this.rowResidual(i, u);
    }
  }

  /** The weights w_ij(u), stored like the entries of the matrix. */
  weights(u: Float64Array): SparseMatrix {
    const { rowStart, columns } = this.matrix;
    const weights = withValues(this.matrix);
    this.detectAll(u);
    for (let i = 0; i < u.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (u[j] !== u[i]) weights.values[k] = this.weight(k, i, j, +(u[j] > u[i]));
      }
    }
    return weights;
  }
}
