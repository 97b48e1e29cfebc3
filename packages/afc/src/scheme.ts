import type { Assembled } from '@fem/assembly';
import type { SparseMatrix } from '@fem/core';

/**
 * A linear system with a diffusion on top that follows the solution. Each free node first detects
 * something from its neighbours; a row then needs what its own neighbours have detected.
 */
export abstract class Scheme {
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
  /** True if the diffusion does not depend on the solution after all. */
  isConstant = false;
  /** True if the solution of the linear system is worth trying as a start. */
  preservesLinears = false;
  /** False if `jacobian` cannot be called. */
  isDifferentiable = true;

  private lowOrder: SparseMatrix | undefined;
  /** When each node last detected, so that a partial residual does it once. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    { matrix, load }: Assembled,
    protected readonly fixed: Uint8Array,
  ) {
    this.matrix = matrix;
    this.load = load;
    this.stamps = new Int32Array(matrix.rowCount);
  }

  abstract detect(i: number, u: Float64Array): void;
  protected abstract rowResidual(i: number, u: Float64Array): number;
  protected abstract withAllDiffusion(): SparseMatrix;
  abstract frozenMatrix(u: Float64Array): SparseMatrix;
  abstract jacobian(u: Float64Array): SparseMatrix;
  /** The same diffusion on top of another system with this pattern. */
  abstract on(system: Assembled): Scheme;

  lowOrderMatrix(): SparseMatrix {
    return (this.lowOrder ??= this.withAllDiffusion());
  }

  detectAll(u: Float64Array): void {
    for (let i = 0; i < u.length; i++) if (!this.fixed[i]) this.detect(i, u);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.detectAll(u);
    for (let i = 0; i < u.length; i++) out[i] = this.rowResidual(i, u);
  }

  partialResidual(u: Float64Array, rows: Int32Array, out: Float64Array): void {
    const { stamps, fixed } = this;
    const { rowStart, columns } = this.matrix;
    const stamp = ++this.stamp;
    for (let place = 0; place < rows.length; place++) {
      const i = rows[place];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        if (stamps[j] === stamp) continue;
        stamps[j] = stamp;
        if (!fixed[j]) this.detect(j, u);
      }
      out[i] = this.rowResidual(i, u);
    }
  }
}
