import type { Cell, Model } from '@fem/assembly';
import { cellWithRule } from '@fem/assembly/parts';
import { boundingBox, facetMidpoint, referenceCells, type Mesh } from '@fem/mesh';
import { cornerWeights } from '@fem/mesh/parts';
import { cellQuadrature, facetQuadrature, type Quadrature } from '@fem/spaces';
import { BasisTable, tableKey } from '../space/basis-table.js';
import { isCurved } from '../space/element-bases.js';
import type { DgSpace } from '../space/space.js';
import type { Faces } from './faces.js';

/** How far into its cell a side looks for coefficients: a part of the mesh's extent, and at most of the way to the centre. */
const INSET = 1e-11;
const MOST_INSET = 1e-3;

/** The basis of an element, and the coefficients, at the quadrature points of a cell or of one side. */
export class ElementValues {
  /** The weights, normals, positions and coefficients. */
  readonly cell: Cell;
  readonly basis: BasisTable;
  private readonly centre = new Float64Array(3);

  /** `side` is -1 for the cell itself. */
  constructor(
    private readonly pool: ValuePool,
    first: number,
    private readonly side: number,
    rule: Quadrature,
  ) {
    const { space, model } = pool;
    const shape = referenceCells[space.mesh.cellShapes[first]];
    this.cell = cellWithRule(model, shape, rule, 1);
    this.basis = new BasisTable(space, shape, space.elements.ofCell[first], rule.points, true);
  }

  moveTo(cell: number): this {
    this.cell.moveTo(cell);
    this.basis.moveTo(cell, this.cell.values.map);
    return this;
  }

  /**
   * Evaluates the coefficients; on a side, their trace from within the cell. Data in u take the
   * function whose coefficients on this element start at `u[first]`.
   */
  evaluate(u?: Float64Array, first = 0): void {
    const { data, points, model } = this.cell;
    if (u && model.isNonlinear) this.basis.combine(u, first, points.u);
    if (!data.use(model.materials[model.materialOfCell?.[points.cell] ?? 0])) return;
    this.cell.values.map.mapPoints();
    if (this.side >= 0) this.moveInwards();
    data.evaluate();
  }

  /**
   * Puts the points of a side on it, for boundary data. A coordinate that all its corners share is
   * exact, so that a test such as x < 1 means there what it says.
   */
  placeOnSide(): void {
    const { points, shape } = this.cell;
    const { dimension, coordinates, cellVertices, cellStart } = points.mesh;
    // The second call has nothing to do, but keeps `Cell` from mapping the points again later.
    this.cell.values.map.mapPoints();
    this.cell.mapPoints();
    if (isCurved(this.pool.space, points.cell)) return;
    const corners = shape.facets[this.side];
    const at = (corner: number): number =>
      dimension * cellVertices[cellStart[points.cell] + corner];
    [points.x, points.y, points.z].slice(0, dimension).forEach((axis, m) => {
      const first = coordinates[at(corners[0]) + m];
      if (corners.every((corner) => coordinates[at(corner) + m] === first)) axis.fill(first);
    });
  }

  /** Otherwise a formula that jumps on a mesh line would give both sides the same value. */
  private moveInwards(): void {
    const { centre } = this;
    const { mesh, cell, count, x, y, z } = this.cell.points;
    const { dimension, coordinates, cellStart, cellVertices } = mesh;
    const share = 1 / (cellStart[cell + 1] - cellStart[cell]);
    for (let m = 0; m < dimension; m++) {
      centre[m] = 0;
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
        centre[m] += share * coordinates[dimension * cellVertices[k] + m];
    }
    const { normal } = this.cell.values;
    for (let q = 0; q < count; q++) {
      const dx = centre[0] - x[q];
      const dy = centre[1] - y[q];
      const dz = centre[2] - z[q];
      const depth = Math.abs(dx * normal[3 * q] + dy * normal[3 * q + 1] + dz * normal[3 * q + 2]);
      const part = Math.min(MOST_INSET, this.pool.inset / depth);
      x[q] += part * dx;
      y[q] += part * dy;
      z[q] += part * dz;
    }
  }
}

const middles = [new Float64Array(3), new Float64Array(3)];

/** The corner of a face's second cell that lies at a corner of its first, or does after a translation. */
function matchingCorner(mesh: Mesh, { cells, sides }: Faces, face: number, corner: number): number {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const other = cells[2 * face + 1];
  const vertex = cellVertices[cellStart[cells[2 * face]] + corner];
  const candidates = referenceCells[mesh.cellShapes[other]].facets[sides[2 * face + 1]];
  for (let k = 0; k < candidates.length; k++) {
    if (cellVertices[cellStart[other] + candidates[k]] === vertex) return k;
  }
  for (const s of [0, 1]) facetMidpoint(mesh, cells[2 * face + s], sides[2 * face + s], middles[s]);
  const misses = candidates.map((candidate) => {
    const at = dimension * cellVertices[cellStart[other] + candidate];
    let miss = 0;
    for (let m = 0; m < dimension; m++) {
      const offset = coordinates[dimension * vertex + m] - middles[0][m];
      miss += Math.abs(coordinates[at + m] - middles[1][m] - offset);
    }
    return miss;
  });
  return misses.indexOf(Math.min(...misses));
}

/** The rule of a face's first side, with the same points as its second cell sees them. */
function ruleFromBehind(mesh: Mesh, faces: Faces, face: number, degree: number): Quadrature {
  const { dimension } = mesh;
  const [front, back] = [0, 1].map(
    (s) => referenceCells[mesh.cellShapes[faces.cells[2 * face + s]]],
  );
  const [frontSide, backSide] = faces.sides.subarray(2 * face);
  const rule = facetQuadrature(front, frontSide, degree);
  const points = new Float64Array(rule.points.length);
  const weights = new Float64Array(8);
  for (const corner of front.facets[frontSide]) {
    const target = back.vertices[back.facets[backSide][matchingCorner(mesh, faces, face, corner)]];
    for (let at = 0; at < points.length; at += dimension) {
      cornerWeights(front, rule.points.subarray(at, at + dimension), weights);
      for (let m = 0; m < dimension; m++) points[at + m] += weights[corner] * target[m];
    }
  }
  return { ...rule, points, normal: facetQuadrature(back, backSide, 0).normal };
}

/** Hands out `ElementValues` that are on a given cell or face. Each is made once, and moved again later. */
export class ValuePool {
  readonly model: Model;
  readonly inset: number;
  private readonly made = new Map<number, ElementValues>();

  constructor(
    readonly space: DgSpace,
    model: Model,
  ) {
    this.model = { ...model, space: space.geometry };
    const { min, max } = boundingBox(space.mesh);
    const extent = Math.max(...max.map((high, m) => high - min[m]));
    const rounding = 64 * Number.EPSILON * Math.max(...min.map(Math.abs), ...max.map(Math.abs));
    this.inset = Math.max(INSET * extent, rounding);
  }

  /** `degree` is that of the quadrature rule. */
  onCell(cell: number, degree: number): ElementValues {
    return this.onSide(cell, -1, degree);
  }

  onSide(cell: number, side: number, degree: number): ElementValues {
    const key = this.keyOf(cell, side, degree);
    let values = this.made.get(key);
    if (!values) {
      const shape = referenceCells[this.space.mesh.cellShapes[cell]];
      const rule = side < 0 ? cellQuadrature(shape, degree) : facetQuadrature(shape, side, degree);
      this.made.set(key, (values = new ElementValues(this, cell, side, rule)));
    }
    return values.moveTo(cell);
  }

  /** Side 0 or 1 of a face. Both have the same points in the same order; take the normal from side 0. */
  onFace(faces: Faces, face: number, which: number, degree: number): ElementValues {
    const { mesh } = this.space;
    const cell = faces.cells[2 * face + which];
    const side = faces.sides[2 * face + which];
    if (which === 0) return this.onSide(cell, side, degree);
    // Where the first two corners go says where the others do.
    const corners =
      referenceCells[mesh.cellShapes[faces.cells[2 * face]]].facets[faces.sides[2 * face]];
    let turn = 1 + matchingCorner(mesh, faces, face, corners[0]);
    if (corners.length > 2) turn += 4 * matchingCorner(mesh, faces, face, corners[1]);
    const key = this.keyOf(cell, side, degree) + turn;
    let values = this.made.get(key);
    if (!values) {
      const rule = ruleFromBehind(mesh, faces, face, degree);
      this.made.set(key, (values = new ElementValues(this, cell, side, rule)));
    }
    return values.moveTo(cell);
  }

  private keyOf(cell: number, side: number, degree: number): number {
    return 32 * (8 * (128 * tableKey(this.space, cell) + degree) + side + 1);
  }
}
