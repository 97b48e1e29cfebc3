import { cellQuadrature, CellValues, facetQuadrature } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { FacetRules } from './facet-rules.js';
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
  private readonly valuesOnFacet: FacetRules<CellValues>;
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
    this.valuesOnFacet = new FacetRules(
      space,
      term.patches,
      (shape) => term.degree(shape),
      (shape, rule) => new CellValues(space, shape, rule),
    );
    const counts = byShape(space.mesh, (shape) =>
      term.isOnFacet
        ? facetQuadrature(shape, 0, this.valuesOnFacet.degree).weights.length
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
      ? this.valuesOnFacet.of(this.index, member)
      : this.valuesByShape[code];
    if (values.cell !== cell) values.moveTo(cell);
    return values;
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
