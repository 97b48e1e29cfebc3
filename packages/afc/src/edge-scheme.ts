import type { SparseMatrix } from '@fem/core';
import type { Assembled } from '@fem/assembly';
import { mirrorEntries, onSlopedEdges, withDiffusion } from './edges.js';
import { limiterJacobian } from './jacobian.js';
import type { Limiter } from './limiter.js';
import { Scheme } from './scheme.js';

/** The equations Σ_j a_ij u_j + Σ_j w_ij(u) (u_i − u_j) = g_i, with a limiter's weights w. */
export class EdgeScheme extends Scheme {
  /** β⁺ and β⁻ of each node, as last detected. They stay 0 at fixed nodes. */
  readonly beta: Float64Array;
  /** c_ji, stored at entry (i, j). */
  readonly counterCapacity: Float64Array;

  constructor(
    system: Assembled,
    fixed: Uint8Array,
    readonly limiter: Limiter,
  ) {
    super(system, fixed);
    const { matrix } = system;
    this.isConstant = limiter.isConstant === true;
    this.preservesLinears = limiter.preservesLinears === true;
    this.isDifferentiable = limiter.differentiate !== undefined;
    this.beta = new Float64Array(2 * matrix.rowCount);
    const mirror = mirrorEntries(matrix);
    const { capacity, diffusion } = limiter;
    this.counterCapacity = capacity === diffusion ? capacity : new Float64Array(mirror.length);
    if (capacity !== diffusion)
      for (let k = 0; k < mirror.length; k++) this.counterCapacity[k] = capacity[mirror[k]];
  }

  on(system: Assembled): Scheme {
    return new EdgeScheme(system, this.fixed, this.limiter);
  }

  protected withAllDiffusion(): SparseMatrix {
    return withDiffusion(this.matrix, this.limiter.diffusion);
  }

  frozenMatrix(u: Float64Array): SparseMatrix {
    return withDiffusion(this.matrix, this.weights(u).values);
  }

  jacobian(u: Float64Array): SparseMatrix {
    return limiterJacobian(this, u);
  }

  detect(i: number, u: Float64Array): void {
    this.limiter.detect(i, u, this.beta);
  }

  /** The weight of entry k = (i, j), where `rises` is 1 if u_j > u_i and otherwise 0. */
  private weight(k: number, i: number, j: number, rises: number): number {
    const own = this.beta[2 * i + rises] * this.limiter.capacity[k];
    const other = this.beta[2 * j + 1 - rises] * this.counterCapacity[k];
    // The larger of the two, with no branch to mispredict; both ends get the very same number.
    return 0.5 * (own + other + Math.abs(own - other));
  }

  protected rowResidual(i: number, u: Float64Array): number {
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

  /** The weights w_ij(u), stored like the entries of the matrix. */
  weights(u: Float64Array): SparseMatrix {
    this.detectAll(u);
    return onSlopedEdges(this.matrix, u, (k, i, j) => this.weight(k, i, j, +(u[j] > u[i])));
  }
}
