import { referenceCells, type ReferenceCell } from '@fem/mesh';
import { byShape, cellQuadrature, CellValues, facetQuadrature } from '@fem/spaces';
import type { Model } from './model.js';
import type { Patches } from './patches.js';
import type { PatchTerm } from './term.js';

/** The equations of a few dofs. */
export interface LocalSystem {
  /** The iterate at those dofs. */
  readonly u: Float64Array;
  /** Row-major, one row for each test function. */
  readonly matrix: Float64Array;
  readonly load: Float64Array;
}

/**
 * What a term sees of the current patch: the gradients of its basis at the quadrature points of all
 * its cells, one cell after another. On a facet, both cells have the same points in the same order.
 * One object visits many patches; its arrays may be longer than is needed.
 */
export class Patch {
  readonly patches: Patches;
  index = -1;
  dofCount = 0;
  pointCount = 0;
  local!: LocalSystem;
  /** Quadrature weights times the measure. */
  readonly dx: Float64Array;
  /** Component m of the gradient of function i at point q is entry (q * dofCount + i) * dimension + m. */
  readonly gradients: Float64Array;
  /** The place of each of the patch's dofs in `local`. */
  readonly placeOf: Int32Array;

  private readonly valuesByShape: CellValues[];
  private readonly valuesByCorners: CellValues[] = [];
  private readonly localBySize: LocalSystem[] = [];

  constructor(
    readonly model: Model,
    private readonly term: Omit<PatchTerm, 'kernel'>,
  ) {
    const { space } = model;
    const { count, start, dofStart } = (this.patches = term.patches);
    this.valuesByShape = byShape(
      space.mesh,
      (shape) => new CellValues(space, shape, cellQuadrature(shape, term.degree(shape))),
    );
    const counts = byShape(space.mesh, (shape) =>
      term.isOnFacet
        ? facetQuadrature(shape, 0, term.degree(shape)).weights.length
        : this.valuesByShape[shape.code].pointCount,
    );
    const pointsInCell = counts.reduce((most, points) => Math.max(most, points));
    let [points, entries] = [0, 0];
    for (let p = 0; p < count; p++) {
      const own = pointsInCell * (start[p + 1] - start[p]);
      points = Math.max(points, own);
      entries = Math.max(entries, own * (dofStart[p + 1] - dofStart[p]));
    }
    this.dx = new Float64Array(points);
    this.gradients = new Float64Array(entries * space.mesh.dimension);
    this.placeOf = new Int32Array(space.dofCount);
  }

  moveTo(index: number, iterate?: Float64Array): void {
    const { start, dofStart, dofs } = this.patches;
    const n = dofStart[index + 1] - dofStart[index];
    this.index = index;
    this.dofCount = n;
    this.pointCount = 0;
    this.local = this.localBySize[n] ??= {
      u: new Float64Array(n),
      matrix: new Float64Array(n * n),
      load: new Float64Array(n),
    };
    for (let i = 0; i < n; i++) {
      const dof = dofs[dofStart[index] + i];
      this.placeOf[dof] = i;
      if (iterate) this.local.u[i] = iterate[dof];
    }
    for (let member = start[index]; member < start[index + 1]; member++)
      this.append(this.valuesOf(member));
  }

  /** The basis on an entry of `patches.cells` in this patch. The object is reused for the next. */
  valuesOf(member: number): CellValues {
    const cell = this.patches.cells[member];
    const code = this.model.space.mesh.cellShapes[cell];
    const values = this.term.isOnFacet
      ? this.valuesOnFacet(member, referenceCells[code])
      : this.valuesByShape[code];
    if (values.cell !== cell) values.moveTo(cell);
    return values;
  }

  /** The corners of a cell on the facet, in the first cell's order, as octal digits after a 1. */
  private facetCorners(member: number): number {
    const { mesh, cellStart, cellNodes, cellDofs } = this.model.space;
    const { start, cells, anchors } = this.patches;
    const first = start[this.index];
    const { facets } = referenceCells[mesh.cellShapes[cells[first]]];
    let side = 0;
    for (let k = 0; k < facets[side].length; k++) {
      if (!((anchors[first] >> facets[side][k]) & 1)) [side, k] = [side + 1, -1];
    }
    let digits = 1;
    for (let k = 0; k < facets[side].length; k++) {
      const wanted = cellStart[cells[first]] + facets[side][k];
      let match = -1;
      for (let v = 0, at = cellStart[cells[member]]; v < 8; v++, at++) {
        if (!((anchors[member] >> v) & 1) || cellDofs[at] !== cellDofs[wanted]) continue;
        if (match < 0 || cellNodes[at] === cellNodes[wanted]) match = v;
      }
      digits = 8 * digits + match;
    }
    return digits;
  }

  private valuesOnFacet(member: number, shape: ReferenceCell): CellValues {
    const digits = this.facetCorners(member);
    const key = 2 * digits + +shape.isSimplex;
    if (!this.valuesByCorners[key]) {
      const facets = [Array.from(digits.toString(8).slice(1), Number)];
      const rule = facetQuadrature({ ...shape, facets }, 0, this.term.degree(shape));
      this.valuesByCorners[key] = new CellValues(this.model.space, shape, rule);
    }
    return this.valuesByCorners[key];
  }

  private append({
    cell,
    pointCount,
    dofCount,
    gradStride,
    dx,
    gradX,
    gradY,
    gradZ,
  }: CellValues): void {
    const { gradients, placeOf, dofCount: n } = this;
    const { mesh, cellStart, cellDofs } = this.model.space;
    const d = mesh.dimension;
    for (let q = 0; q < pointCount; q++) {
      const row = this.pointCount * n * d;
      for (let k = row; k < row + n * d; k++) gradients[k] = 0;
      for (let i = 0; i < dofCount; i++) {
        const at = row + d * placeOf[cellDofs[cellStart[cell] + i]];
        gradients[at] += gradX[q * gradStride + i];
        if (d > 1) gradients[at + 1] += gradY[q * gradStride + i];
        if (d > 2) gradients[at + 2] += gradZ[q * gradStride + i];
      }
      this.dx[this.pointCount++] = dx[q];
    }
  }

  /** Adds `weight` r rᵀ to the matrix, where r is `dofCount` entries of `table`, `stride` apart. */
  addSquare(weight: number, table: Float64Array, first: number, stride = 1): void {
    const { matrix } = this.local;
    const n = this.dofCount;
    for (let i = 0; i < n; i++) {
      const v = weight * table[first + stride * i];
      if (v === 0) continue;
      for (let j = 0; j < n; j++) matrix[i * n + j] += v * table[first + stride * j];
    }
  }
}
