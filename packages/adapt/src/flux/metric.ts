import { CoefficientError, type Cell } from '@fem/assembly';

/** The length √(v·A⁻¹v) of a flux v, through the Cholesky factor of the diffusion A = LLᵀ. */
export class DiffusionMetric {
  /** The entries of L, stored like those of A, with the diagonal ones inverted. */
  private readonly factor = new Float64Array(6);

  /** Takes the tensor xx, yy, zz, xy, xz, yz that holds in a cell. */
  use(t: Float64Array, cell: Cell): void {
    const { factor: l } = this;
    const { dimension } = cell.shape;
    l[0] = 1 / Math.sqrt(t[0]);
    l[3] = t[3] * l[0];
    l[4] = t[4] * l[0];
    l[1] = dimension > 1 ? 1 / Math.sqrt(t[1] - l[3] * l[3]) : 0;
    l[5] = (t[5] - l[4] * l[3]) * l[1];
    l[2] = dimension > 2 ? 1 / Math.sqrt(t[2] - l[4] * l[4] - l[5] * l[5]) : 0;
    if (Number.isFinite(l[0] + l[1] + l[2])) return;
    cell.mapPoints();
    const fault = 'must be positive for equilibrated-flux, unlike for supg-norm, but is not';
    throw new CoefficientError(cell.data.material.diffusion[0], fault, cell.points, 0);
  }

  /** Replaces the three numbers from `v[at]` on by L⁻¹v, and returns its squared length. */
  whiten(v: Float64Array, at: number): number {
    const { factor: l } = this;
    const x = (v[at] *= l[0]);
    const y = (v[at + 1] = (v[at + 1] - l[3] * x) * l[1]);
    const z = (v[at + 2] = (v[at + 2] - l[4] * x - l[5] * y) * l[2]);
    return x * x + y * y + z * z;
  }
}
