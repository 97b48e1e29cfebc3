import { FemError } from '@fem/core';
import {
  cellMeasure,
  polytopeCells,
  polytopeGeometry,
  referenceCells,
  Shape,
  type Mesh,
} from '@fem/mesh';
import { polytopeCorners } from '@fem/mesh/parts';
import { CellMap, cellQuadrature, MAX_QUADRATURE_DEGREE, type Quadrature } from '@fem/spaces';
import {
  emptyRecurrence,
  emptyTable,
  fillTotal,
  monomialsOf,
  orthonormalize,
  type Recurrence,
  type Table,
} from './polynomials.js';
import { referenceBasis } from './reference-basis.js';
import type { DgSpace } from './space.js';

/** The coordinates axes·(x − centre). `axes` has three numbers a row, as in `CellMap.inverse`. */
export interface Frame {
  readonly centre: Float64Array;
  readonly axes: Float64Array;
}

/** The basis of an element that is not just the image of its reference cell's. */
export type ElementBasis =
  /** P_p in the coordinates of a frame. */
  | { readonly kind: 'total'; readonly frame: Frame; readonly recurrence: Recurrence }
  /** Q_p in them, on a parallelogram with hanging nodes. */
  | { readonly kind: 'tensor'; readonly frame: Frame }
  /** The mapped Q_p, made orthonormal again on a cell that is no parallelogram. */
  | { readonly kind: 'mapped'; readonly recurrence: Recurrence };

type Outline = Omit<DgSpace, 'bases' | 'measures'>;

/** More numbers than this in the table of one element would take minutes, and much memory. */
const MAX_TABLE = 1e8;

export function isCurved({ mesh, geometry }: Outline, cell: number): boolean {
  const start = mesh.curved?.start;
  return geometry.degree > 1 && start !== undefined && start[cell + 1] > start[cell];
}

/** The degree of a rule that integrates products of two functions of some degree over a cell exactly. */
export function productDegree(space: Outline, cell: number, degree: number): number {
  if (isCurved(space, cell)) return Math.min(4 * degree + 5, MAX_QUADRATURE_DEGREE);
  return 2 * degree + (space.mesh.cellShapes[cell] === Shape.hexahedron ? 2 : 0);
}

/** The degree that the basis has on a cell: d·p for Q_p on the simplices that an element with hanging nodes is cut into. */
export function degreeOnCell({ mesh, elements, degrees, bases }: DgSpace, cell: number): number {
  const element = elements.ofCell[cell];
  return degrees[element] * (bases[element]?.kind === 'tensor' ? mesh.dimension : 1);
}

/** Writes the coordinates of a map's points in a frame to a table, from its point `first` on. */
export function setCoordinates(
  table: Table,
  { centre, axes }: Frame,
  map: CellMap,
  first = 0,
): void {
  const { entries, width, pointCount } = table;
  const { x, y, z, count } = map;
  for (let row = 0, a = 0; row < entries.length; row += width * pointCount, a += 3) {
    for (let q = 0; q < count; q++) {
      entries[row + first + q] =
        axes[a] * (x[q] - centre[0]) +
        axes[a + 1] * (y[q] - centre[1]) +
        axes[a + 2] * (z[q] - centre[2]);
    }
    for (let m = 1; m < width; m++) {
      entries.fill(axes[a + m - 1], row + m * pointCount, row + (m + 1) * pointCount);
    }
  }
}

/** The frame in which an element with hanging nodes is [−1, 1]^d, if it is a parallelepiped. */
function cubeFrame(mesh: Mesh, element: number): Frame | undefined {
  const cellVertices = polytopeCorners(mesh, element);
  if (cellVertices.length !== 2 ** mesh.dimension || mesh.dimension === 1) return undefined;
  const shape = referenceCells[mesh.dimension === 2 ? Shape.quad : Shape.hexahedron];
  const alone = { ...mesh, cellVertices, cellStart: Int32Array.of(0, cellVertices.length) };
  const map = new CellMap(alone, shape, cellQuadrature(shape, 0).points, false);
  map.moveTo(0);
  if (!map.isAffine) return undefined;
  map.mapPoints();
  map.differentiate();
  const centre = Float64Array.of(map.x[0], map.y[0], map.z[0]);
  return { centre, axes: map.inverse.map((entry) => 2 * entry) };
}

/** True if an element can have Q_p. */
export function isTensorElement(mesh: Mesh, element: number): boolean {
  const { start, cells } = polytopeCells(mesh);
  if (start[element + 1] - start[element] > 1) return cubeFrame(mesh, element) !== undefined;
  return !referenceCells[mesh.cellShapes[cells[start[element]]]].isSimplex;
}

function boxFrame(mesh: Mesh, element: number): Frame {
  const { min, max } = polytopeGeometry(mesh);
  const [centre, axes] = [new Float64Array(3), new Float64Array(9)];
  for (let m = 0, at = mesh.dimension * element; m < mesh.dimension; m++, at++) {
    centre[m] = (min[at] + max[at]) / 2;
    axes[4 * m] = 2 / (max[at] - min[at]);
  }
  return { centre, axes };
}

/** Finds the bases of one element after another, and their measures. */
class BasisFinder {
  measure = 0;
  private readonly rules: { rule: Quadrature; map: CellMap; basis?: Table }[] = [];

  constructor(private readonly space: Outline) {}

  basisOf(element: number): ElementBasis | undefined {
    const { mesh, elements, degrees, isTensor } = this.space;
    const cells = elements.cells.subarray(elements.start[element], elements.start[element + 1]);
    if (cells.length > 1 && isTensor) {
      this.measure = polytopeGeometry(mesh).measures[element];
      return { kind: 'tensor', frame: cubeFrame(mesh, element)! };
    }
    if (cells.length > 1) return this.totalBasis(element, cells);
    const cell = cells[0];
    const { isSimplex } = referenceCells[mesh.cellShapes[cell]];
    if (isSimplex ? isCurved(this.space, cell) : !isTensor) return this.totalBasis(element, cells);
    this.measure = cellMeasure(mesh, cell);
    return isSimplex ? undefined : this.mappedBasis(cell, degrees[element]);
  }

  private ruleOn(cell: number, degree: number): BasisFinder['rules'][0] {
    const { mesh, geometry } = this.space;
    const shape = referenceCells[mesh.cellShapes[cell]];
    const key = 16 * degree + 2 * shape.code + Number(isCurved(this.space, cell));
    if (this.rules[key]) return this.rules[key];
    const rule = cellQuadrature(shape, productDegree(this.space, cell, degree));
    const map = new CellMap(mesh, shape, rule.points, geometry.degree > 1);
    return (this.rules[key] = { rule, map });
  }

  /** Writes the weights of the cell that the map is on, from `out[first]` on. */
  private mapWeights({ rule, map }: BasisFinder['rules'][0], out: Float64Array, first = 0): void {
    map.differentiate();
    for (let q = 0; q < map.count; q++) {
      out[first + q] = rule.weights[q] * Math.abs(map.determinant[map.isAffine ? 0 : q]);
    }
  }

  private toShares(weights: Float64Array): Float64Array {
    const measure = (this.measure = weights.reduce((a, b) => a + b));
    return weights.map((weight) => weight / measure);
  }

  private mappedBasis(cell: number, degree: number): ElementBasis | undefined {
    const own = this.ruleOn(cell, degree);
    own.map.moveTo(cell);
    if (own.map.isAffine) return undefined;
    const shape = referenceCells[this.space.mesh.cellShapes[cell]];
    const weights = new Float64Array(own.map.count);
    this.mapWeights(own, weights);
    own.basis ??= referenceBasis(shape, degree, own.rule.points, 1);
    const table = { ...own.basis, entries: own.basis.entries.slice() };
    const recurrence = emptyRecurrence((degree + 1) ** shape.dimension);
    orthonormalize(table, recurrence, this.toShares(weights));
    return { kind: 'mapped', recurrence };
  }

  private totalBasis(element: number, cells: Int32Array): ElementBasis {
    const { mesh, degrees } = this.space;
    const degree = degrees[element];
    const monomials = monomialsOf(mesh.dimension, degree, false);
    const pointCount = cells.reduce((sum, cell) => sum + this.ruleOn(cell, degree).map.count, 0);
    if (pointCount * monomials.count > MAX_TABLE) {
      throw new FemError(
        'limit-exceeded',
        `Degree ${degree} is too high for a polytope of ${cells.length} cells. Use a lower degree, more polytopes or a coarser mesh under them.`,
      );
    }
    const frame = boxFrame(mesh, element);
    const coordinates = emptyTable(mesh.dimension, 1, pointCount);
    const weights = new Float64Array(pointCount);
    let first = 0;
    for (const cell of cells) {
      const own = this.ruleOn(cell, degree);
      own.map.moveTo(cell);
      own.map.mapPoints();
      this.mapWeights(own, weights, first);
      setCoordinates(coordinates, frame, own.map, first);
      first += own.map.count;
    }
    const recurrence = emptyRecurrence(monomials.count);
    const table = emptyTable(monomials.count, 1, pointCount);
    fillTotal(table, coordinates, monomials, recurrence, this.toShares(weights));
    return { kind: 'total', frame, recurrence };
  }
}

export function elementBases(space: Outline): Pick<DgSpace, 'bases' | 'measures'> {
  const finder = new BasisFinder(space);
  const measures = new Float64Array(space.elements.count);
  const bases = Array.from(measures, (_, element) => {
    const basis = finder.basisOf(element);
    measures[element] = finder.measure;
    return basis;
  });
  return { bases, measures };
}
