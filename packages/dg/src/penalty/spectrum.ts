import type { Cell } from '@fem/assembly';

/** Where a symmetric tensor of xx, yy, zz, xy, xz, yz keeps each entry of the full matrix. */
const PLACES = [0, 3, 4, 3, 1, 5, 4, 5, 2];
const SWEEPS = 12;

/** The eigenvalues and eigenvectors of the diffusion at a point, by Jacobi's rotations. */
export class Spectrum {
  /** Its diagonal has the eigenvalues. Axes that the mesh lacks stay as they are, with the value 0. */
  protected readonly matrix = new Float64Array(9);
  /** One in each column. */
  protected readonly vectors = new Float64Array(9);

  of({ isIsotropic, eps, tensor }: Cell['data'], q: number): this {
    const { matrix, vectors } = this;
    for (let k = 0; k < 9; k++) {
      vectors[k] = k % 4 === 0 ? 1 : 0;
      matrix[k] = isIsotropic ? vectors[k] * eps[q] : tensor[6 * q + PLACES[k]];
    }
    for (let sweep = 0; sweep < SWEEPS && (matrix[1] || matrix[2] || matrix[5]); sweep++) {
      this.rotate(0, 1);
      this.rotate(0, 2);
      this.rotate(1, 2);
    }
    return this;
  }

  /** The eigenvalue of an axis of the mesh, in no order. */
  value(m: number): number {
    return Math.max(0, this.matrix[4 * m]);
  }

  private rotate(i: number, j: number): void {
    const { matrix: a, vectors: v } = this;
    const coupling = a[3 * i + j];
    if (coupling === 0) return;
    const theta = (a[4 * j] - a[4 * i]) / (2 * coupling);
    const t = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    const c = 1 / Math.sqrt(t * t + 1);
    const s = t * c;
    const k = 3 - i - j;
    const ki = a[3 * k + i];
    const kj = a[3 * k + j];
    a[4 * i] -= t * coupling;
    a[4 * j] += t * coupling;
    a[3 * i + j] = a[3 * j + i] = 0;
    a[3 * k + i] = a[3 * i + k] = c * ki - s * kj;
    a[3 * k + j] = a[3 * j + k] = s * ki + c * kj;
    for (let row = 0; row < 9; row += 3) {
      const vi = v[row + i];
      v[row + i] = c * vi - s * v[row + j];
      v[row + j] = s * vi + c * v[row + j];
    }
  }
}

/** The square root of the diffusion at a point. */
export class SquareRoot extends Spectrum {
  /** Writes its product with a vector to the three entries from `out[at]` on. */
  apply(x: number, y: number, z: number, out: Float64Array, at: number): void {
    const { vectors: v } = this;
    out[at] = out[at + 1] = out[at + 2] = 0;
    for (let m = 0; m < 3; m++) {
      const part = Math.sqrt(this.value(m)) * (v[m] * x + v[3 + m] * y + v[6 + m] * z);
      for (let k = 0; k < 3; k++) out[at + k] += part * v[3 * k + m];
    }
  }
}
