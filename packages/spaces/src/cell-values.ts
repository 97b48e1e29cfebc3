import { FemError } from '@fem/core';
import { shownPoint } from '@fem/core/parts';
import type { ReferenceCell } from '@fem/mesh';
import { CellMap } from './cell-map.js';
import { lagrangeElement, type FiniteElement } from './element.js';
import type { Quadrature } from './quadrature.js';
import { elementOf, type Space } from './space.js';
import { SYMMETRIC_PAIRS, tabulate, type Tabulation } from './tabulate.js';

/**
 * The basis functions of a space at the quadrature points of one cell after another, or of one
 * side. Vectors have three components in any dimension, so one kernel serves 1D, 2D and 3D.
 */
export class CellValues {
  readonly element: FiniteElement;
  readonly map: CellMap;
  readonly pointCount: number;
  readonly dofCount: number;
  /** The current cell. Its dofs start at `space.cellStart[cell]` in `space.cellDofs`. */
  cell = -1;
  /** Quadrature weights times the measure of the cell or side. */
  readonly dx: Float64Array;
  /** Function i at point q is entry q * dofCount + i. */
  readonly phi: Float64Array;
  /** Gradients are at q * gradStride + i: the stride is 0 where they are constant in the cell. */
  readonly gradStride: number;
  readonly gradX: Float64Array;
  readonly gradY: Float64Array;
  readonly gradZ: Float64Array;
  /** On a side: the outward unit normal, three numbers a point. */
  readonly normal: Float64Array;

  private readonly basis: Tabulation;
  private readonly pulledBack = new Float64Array(6);

  /** `degree` takes the basis of another degree on the space's own geometry. */
  constructor(
    readonly space: Space,
    shape: ReferenceCell,
    readonly quadrature: Quadrature,
    degree = space.degree,
  ) {
    this.element =
      degree === space.degree ? elementOf(space, shape) : lagrangeElement(shape, degree);
    this.map = new CellMap(space.mesh, shape, quadrature.points, space.degree > 1);
    this.basis = tabulate(this.element, quadrature.points);
    this.pointCount = quadrature.weights.length;
    this.dofCount = this.element.nodes.length;
    const isStraight = space.degree === 1 || !space.mesh.curved;
    const isLinear = shape.isSimplex && degree === 1 && !this.element.bubbles;
    this.gradStride = isLinear && isStraight ? 0 : this.dofCount;
    this.phi = this.basis.values;
    this.dx = new Float64Array(this.pointCount);
    this.gradX = new Float64Array(this.phi.length);
    this.gradY = new Float64Array(this.phi.length);
    this.gradZ = new Float64Array(this.phi.length);
    this.normal = new Float64Array(3 * this.pointCount);
  }

  /** Moves to a cell of this shape. Positions are not mapped: ask `map.mapPoints()` for them. */
  moveTo(cell: number): void {
    this.cell = cell;
    this.map.moveTo(cell);
    this.map.differentiate();
    this.mapWeights();
    this.mapGradients();
    if (this.quadrature.normal) this.mapNormals(this.quadrature.normal);
  }

  private mapWeights(): void {
    const { dx, pointCount } = this;
    const { determinant, isAffine } = this.map;
    const { weights } = this.quadrature;
    for (let q = 0; q < pointCount; q++) {
      const stretch = determinant[isAffine ? 0 : q];
      if (!(stretch / determinant[0] > 0)) throw this.tangled();
      dx[q] = weights[q] * Math.abs(stretch);
    }
  }

  private tangled(): FemError {
    this.map.mapPoints();
    const { x, y, z } = this.map;
    const place = [x[0], y[0], z[0]].slice(0, this.space.mesh.dimension);
    return new FemError(
      'invalid-mesh',
      `Cell ${this.cell}, near ${shownPoint(place)}, is ` +
        'flat or folds over itself. Refine the mesh there; a curved cell can also be taken by its ' +
        'corners, with degree 1.',
    );
  }

  private mapGradients(): void {
    const { dofCount: n, gradX, gradY, gradZ } = this;
    const { inverse, isAffine } = this.map;
    const { gradients } = this.basis;
    const count = this.gradStride === 0 ? 1 : this.pointCount;
    for (let q = 0; q < count; q++) {
      const j = isAffine ? 0 : 9 * q;
      for (let entry = q * n; entry < q * n + n; entry++) {
        const a = gradients[3 * entry];
        const b = gradients[3 * entry + 1];
        const c = gradients[3 * entry + 2];
        gradX[entry] = a * inverse[j] + b * inverse[j + 3] + c * inverse[j + 6];
        gradY[entry] = a * inverse[j + 1] + b * inverse[j + 4] + c * inverse[j + 7];
        gradZ[entry] = a * inverse[j + 2] + b * inverse[j + 5] + c * inverse[j + 8];
      }
    }
  }

  /** Nanson's formula: n ds = |det J| J⁻ᵀ N dS, for a cell of either orientation. */
  private mapNormals(reference: readonly number[]): void {
    const { normal, dx } = this;
    const { inverse, isAffine } = this.map;
    for (let q = 0; q < this.pointCount; q++) {
      const j = isAffine ? 0 : 9 * q;
      let squared = 0;
      for (let m = 0; m < 3; m++) {
        const component =
          reference[0] * inverse[j + m] +
          reference[1] * inverse[j + 3 + m] +
          reference[2] * inverse[j + 6 + m];
        normal[3 * q + m] = component;
        squared += component * component;
      }
      const length = Math.sqrt(squared);
      for (let m = 0; m < 3; m++) normal[3 * q + m] /= length;
      dx[q] *= length;
    }
  }

  /**
   * Writes Σ_mn T_mn ∂_m ∂_n φ_i at point q to `out[i]`, for the symmetric tensor T stored as
   * xx, yy, zz, xy, xz, yz. The identity gives the Laplacian, a unit tensor one second derivative.
   */
  secondDerivatives(q: number, tensor: Float64Array, out: Float64Array): void {
    const { dofCount: n, pulledBack: g, map } = this;
    const { hessians } = this.basis;
    if (!map.isAffine || !this.isPulledBack(tensor)) this.pullBack(q, tensor);
    for (let i = 0; i < n; i++) {
      const h = 6 * (q * n + i);
      out[i] =
        g[0] * hessians[h] +
        g[1] * hessians[h + 1] +
        g[2] * hessians[h + 2] +
        g[3] * hessians[h + 3] +
        g[4] * hessians[h + 4] +
        g[5] * hessians[h + 5];
    }
    if (map.isAffine) return;
    const bendX = map.bend(q, 0, g);
    const bendY = map.bend(q, 1, g);
    const bendZ = map.bend(q, 2, g);
    for (let i = 0, at = q * this.gradStride; i < n; i++, at++) {
      out[i] -= bendX * this.gradX[at] + bendY * this.gradY[at] + bendZ * this.gradZ[at];
    }
  }

  private readonly lastTensor = new Float64Array(6);
  private lastCell = -1;

  private isPulledBack(tensor: Float64Array): boolean {
    for (let pair = 0; pair < 6; pair++) if (tensor[pair] !== this.lastTensor[pair]) return false;
    return this.lastCell === this.cell;
  }

  /** J⁻¹ T J⁻ᵀ, with the off-diagonal entries doubled since each stands for two. */
  private pullBack(q: number, t: Float64Array): void {
    const { inverse, isAffine } = this.map;
    for (let pair = 0; pair < 6; pair++) {
      const a = (isAffine ? 0 : 9 * q) + 3 * SYMMETRIC_PAIRS[pair][0];
      const b = (isAffine ? 0 : 9 * q) + 3 * SYMMETRIC_PAIRS[pair][1];
      const value =
        inverse[a] * (t[0] * inverse[b] + t[3] * inverse[b + 1] + t[4] * inverse[b + 2]) +
        inverse[a + 1] * (t[3] * inverse[b] + t[1] * inverse[b + 1] + t[5] * inverse[b + 2]) +
        inverse[a + 2] * (t[4] * inverse[b] + t[5] * inverse[b + 1] + t[2] * inverse[b + 2]);
      this.pulledBack[pair] = a === b ? value : 2 * value;
      this.lastTensor[pair] = t[pair];
    }
    this.lastCell = this.cell;
  }

  /** Copies the current cell's entries of a vector over all dofs to `out`. */
  gather(values: Float64Array, out: Float64Array): void {
    const { cellStart, cellDofs } = this.space;
    const first = cellStart[this.cell];
    for (let i = 0; i < this.dofCount; i++) out[i] = values[cellDofs[first + i]];
  }

  /** The value at point q of the function with the cell's coefficients `local`. */
  valueAt(q: number, local: Float64Array): number {
    const { dofCount: n, phi } = this;
    let value = 0;
    for (let i = 0; i < n; i++) value += local[i] * phi[q * n + i];
    return value;
  }

  /** Writes the three components of that function's gradient to `out`. */
  gradientAt(q: number, local: Float64Array, out: Float64Array): void {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 1, at = q * this.gradStride + 1; i < this.dofCount; i++, at++) {
      // The gradients sum to zero, so differences serve, and a constant has exactly none.
      const rise = local[i] - local[0];
      x += rise * this.gradX[at];
      y += rise * this.gradY[at];
      z += rise * this.gradZ[at];
    }
    out[0] = x;
    out[1] = y;
    out[2] = z;
  }
}
