import type { ReferenceCell } from '@fem/mesh';
import type { CellMap } from '@fem/spaces';
import { setCoordinates } from './element-bases.js';
import {
  emptyTable,
  fillTensor,
  fillTotal,
  monomialsOf,
  orthonormalize,
  type Table,
} from './polynomials.js';
import { nodalBasis, referenceBasis } from './reference-basis.js';
import type { DgSpace } from './space.js';

/**
 * The basis of an element at fixed reference points of one of its cells after another. It serves
 * all cells with the same shape, and the same degree and number of dofs, as its first.
 */
export class BasisTable implements Table {
  readonly pointCount: number;
  /** Rows of each function: its values, and then the components of its gradient if there are any. */
  readonly width: number;
  /** Row r of function i at point q is entry (i * width + r) * pointCount + q. */
  readonly entries: Float64Array;
  readonly dofCount: number;
  readonly degree: number;
  /** The current element, and its first dof. */
  element = -1;
  firstDof = 0;

  private reference: Table | undefined;
  private readonly coordinates: Table;

  constructor(
    private readonly space: DgSpace,
    private readonly shape: ReferenceCell,
    element: number,
    private readonly points: Float64Array,
    withGradients: boolean,
  ) {
    this.pointCount = points.length / shape.dimension;
    this.width = withGradients ? 1 + shape.dimension : 1;
    this.degree = space.degrees[element];
    this.dofCount = space.dofStart[element + 1] - space.dofStart[element];
    this.entries = new Float64Array(this.dofCount * this.width * this.pointCount);
    this.coordinates = emptyTable(shape.dimension, this.width, this.pointCount);
  }

  /** `map` has the same points, and is on the cell. For gradients it must have been differentiated. */
  moveTo(cell: number, map: CellMap): void {
    const { space, coordinates } = this;
    this.element = space.elements.ofCell[cell];
    this.firstDof = space.dofStart[this.element];
    const basis = space.bases[this.element];
    if (!basis || basis.kind === 'mapped') {
      this.mapReference(map);
      if (basis) orthonormalize(this, basis.recurrence);
      return;
    }
    map.mapPoints();
    setCoordinates(coordinates, basis.frame, map);
    const monomials = monomialsOf(this.shape.dimension, this.degree, basis.kind === 'tensor');
    if (basis.kind === 'tensor') fillTensor(this, coordinates, monomials);
    else fillTotal(this, coordinates, monomials, basis.recurrence);
  }

  private mapReference({ inverse, isAffine }: CellMap): void {
    const { entries, width, pointCount } = this;
    const make = this.space.isNodal ? nodalBasis : referenceBasis;
    const from = (this.reference ??= make(this.shape, this.degree, this.points, width)).entries;
    const stride = isAffine ? 0 : 9;
    for (let start = 0; start < entries.length; start += width * pointCount) {
      for (let q = 0; q < pointCount; q++) {
        const at = start + q;
        entries[at] = from[at];
        if (width === 1) continue;
        const a = from[at + pointCount];
        const b = width > 2 ? from[at + 2 * pointCount] : 0;
        const c = width > 3 ? from[at + 3 * pointCount] : 0;
        for (let m = 1, j = stride * q; m < width; m++, j++) {
          entries[at + m * pointCount] = a * inverse[j] + b * inverse[j + 3] + c * inverse[j + 6];
        }
      }
    }
  }

  /** Writes the rows of the function whose coefficients start at `u[first]`, as far as `out` reaches. */
  combine(u: Float64Array, first: number, out: Float64Array): void {
    const { entries, dofCount } = this;
    const size = this.width * this.pointCount;
    for (let k = 0; k < out.length; k++) out[k] = 0;
    for (let i = 0; i < dofCount; i++) {
      const coefficient = u[first + i];
      for (let k = 0, at = i * size; k < out.length; k++) out[k] += coefficient * entries[at + k];
    }
  }

  /** Adds Σ_q φ_i(q) weights[q] to `out[first + i]`. */
  addMoments(weights: Float64Array, out: Float64Array, first: number): void {
    const { entries, dofCount, pointCount } = this;
    for (let i = 0; i < dofCount; i++) {
      let sum = 0;
      for (let q = 0, at = i * this.width * pointCount; q < pointCount; q++)
        sum += entries[at + q] * weights[q];
      out[first + i] += sum;
    }
  }
}

/** A number that is the same for cells that can share a `BasisTable`, and below 512. */
export function tableKey({ mesh, elements, degrees, bases }: DgSpace, cell: number): number {
  const element = elements.ofCell[cell];
  return (
    16 * degrees[element] + 2 * mesh.cellShapes[cell] + Number(bases[element]?.kind === 'tensor')
  );
}
