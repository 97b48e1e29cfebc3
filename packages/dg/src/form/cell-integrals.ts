import type { LocalSystem } from '@fem/assembly';
import type { ElementValues } from './element-values.js';
import { addProducts, Scratch } from './products.js';

/** (A∇u, ∇v) + (b·∇u, v) + (cu, v) = (f, v), or with −(u, b·∇v) in the conservative form. */
export class CellIntegrals {
  private readonly trial = new Scratch();
  private readonly supply = new Scratch();

  /** The coefficients must have been evaluated. */
  addTo({ matrix, load }: LocalSystem, values: ElementValues): void {
    const { basis, cell } = values;
    const { pointCount, width, dofCount: n } = basis;
    const supply = this.supply.reserve(pointCount);
    for (let q = 0; q < pointCount; q++) supply[q] = cell.data.source[q] * cell.values.dx[q];
    basis.addMoments(supply, load, 0);
    if (cell.model.isLoadOnly) return;
    addProducts(basis, this.weigh(values), n, width * pointCount, matrix, 0, n);
  }

  /** For each trial function, what multiplies the rows of a test function: its value and its gradient. */
  private weigh({ basis, cell }: ElementValues): Float64Array {
    const { pointCount, width, entries } = basis;
    const { isIsotropic, eps, tensor: t, bx, by, bz, reaction } = cell.data;
    const { dx } = cell.values;
    const { isConservative } = cell.model;
    const out = this.trial.reserve(entries.length);
    for (let start = 0; start < entries.length; start += width * pointCount) {
      for (let q = 0, at = start; q < pointCount; q++, at++) {
        const u = entries[at] * dx[q];
        const ux = entries[at + pointCount] * dx[q];
        const uy = width > 2 ? entries[at + 2 * pointCount] * dx[q] : 0;
        const uz = width > 3 ? entries[at + 3 * pointCount] * dx[q] : 0;
        const s = 6 * q;
        const fx = isIsotropic ? eps[q] * ux : t[s] * ux + t[s + 3] * uy + t[s + 4] * uz;
        const fy = isIsotropic ? eps[q] * uy : t[s + 3] * ux + t[s + 1] * uy + t[s + 5] * uz;
        const fz = isIsotropic ? eps[q] * uz : t[s + 4] * ux + t[s + 5] * uy + t[s + 2] * uz;
        const carried = isConservative ? u : 0;
        out[at] = reaction[q] * u + (isConservative ? 0 : bx[q] * ux + by[q] * uy + bz[q] * uz);
        out[at + pointCount] = fx - bx[q] * carried;
        if (width > 2) out[at + 2 * pointCount] = fy - by[q] * carried;
        if (width > 3) out[at + 3 * pointCount] = fz - bz[q] * carried;
      }
    }
    return out;
  }
}
