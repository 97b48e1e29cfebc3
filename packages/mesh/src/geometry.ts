// Sizes and positions, by corner nodes.
import { shownPoint } from '@fem/core/parts';
import { cornerJacobian, determinant } from './corner-map.js';
import type { Mesh } from './mesh.js';
import { referenceCells, Shape } from './reference-cell.js';

const jacobian = new Float64Array(9);
const CENTRE = [0.5, 0.5, 0.5];
const REFERENCE_MEASURE = [1, 1 / 2, 1, 1 / 6];
/** The Jacobian of a trilinear map has degree 2 along each axis, so this Gauss rule is exact. */
const HEXAHEDRON_RULE = referenceCells[Shape.hexahedron].vertices.map((vertex) =>
  vertex.map((end) => 0.5 + (end - 0.5) / Math.sqrt(3)),
);
const GAUSS_POINTS = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** The measure of a cell, negative if the cell is negatively oriented. */
export function signedMeasure(mesh: Mesh, cell: number): number {
  const shape = mesh.cellShapes[cell];
  if (shape !== Shape.hexahedron) {
    cornerJacobian(mesh, cell, CENTRE, jacobian);
    return determinant(jacobian) * REFERENCE_MEASURE[shape];
  }
  let sum = 0;
  for (let q = 0; q < 8; q++) {
    cornerJacobian(mesh, cell, HEXAHEDRON_RULE[q], jacobian);
    sum += determinant(jacobian);
  }
  return sum / 8;
}

/** The length, area or volume of a cell. */
export function cellMeasure(mesh: Mesh, cell: number): number {
  return Math.abs(signedMeasure(mesh, cell));
}

/** Between two vertices. */
export function squaredDistance({ dimension, coordinates }: Mesh, a: number, b: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) {
    const step = coordinates[dimension * a + k] - coordinates[dimension * b + k];
    sum += step * step;
  }
  return sum;
}

const tangents = new Float64Array(6);

/** The area element of the bilinear face through the vertices a, b, c, d at its point (s, t). */
function areaElement(
  x: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  s: number,
  t: number,
): number {
  for (let k = 0; k < 3; k++) {
    tangents[k] = (1 - t) * (x[3 * b + k] - x[3 * a + k]) + t * (x[3 * c + k] - x[3 * d + k]);
    tangents[3 + k] = (1 - s) * (x[3 * d + k] - x[3 * a + k]) + s * (x[3 * c + k] - x[3 * b + k]);
  }
  const nx = tangents[1] * tangents[5] - tangents[2] * tangents[4];
  const ny = tangents[2] * tangents[3] - tangents[0] * tangents[5];
  const nz = tangents[0] * tangents[4] - tangents[1] * tangents[3];
  return Math.sqrt(nx * nx + ny * ny + nz * nz);
}

/** The length or area of a side of a cell; 1 in 1D. A warped face takes a 3 × 3 Gauss rule. */
export function facetMeasure(mesh: Mesh, cell: number, side: number): number {
  const { cellVertices, coordinates } = mesh;
  const corners = referenceCells[mesh.cellShapes[cell]].facets[side];
  if (corners.length === 1) return 1;
  const base = mesh.cellStart[cell];
  const a = cellVertices[base + corners[0]];
  const b = cellVertices[base + corners[1]];
  if (corners.length === 2) return Math.sqrt(squaredDistance(mesh, a, b));
  const c = cellVertices[base + corners[2]];
  if (corners.length === 3) return areaElement(coordinates, a, b, c, c, 0, 0) / 2;
  const d = cellVertices[base + corners[3]];
  let sum = 0;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const element = areaElement(coordinates, a, b, c, d, GAUSS_POINTS[i], GAUSS_POINTS[j]);
      sum += GAUSS_WEIGHTS[i] * GAUSS_WEIGHTS[j] * element;
    }
  }
  return sum;
}

/** The largest distance between two corners of a cell. */
export function cellDiameter(mesh: Mesh, cell: number): number {
  const { cellStart, cellVertices } = mesh;
  let largest = 0;
  for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
    for (let j = cellStart[cell]; j < i; j++) {
      largest = Math.max(largest, squaredDistance(mesh, cellVertices[i], cellVertices[j]));
    }
  }
  return Math.sqrt(largest);
}

/** Writes the mean of the corners of a side to the first `dimension` entries of `out`. */
export function facetMidpoint(
  mesh: Mesh,
  cell: number,
  side: number,
  out: Float64Array | number[],
): void {
  const { dimension, coordinates, cellVertices } = mesh;
  const corners = referenceCells[mesh.cellShapes[cell]].facets[side];
  const base = mesh.cellStart[cell];
  for (let k = 0; k < dimension; k++) {
    // Summing offsets keeps a coordinate exact that all corners share, for tests such as x == 0.1.
    const first = coordinates[dimension * cellVertices[base + corners[0]] + k];
    let offset = 0;
    for (let i = 1; i < corners.length; i++) {
      offset += coordinates[dimension * cellVertices[base + corners[i]] + k] - first;
    }
    out[k] = first + offset / corners.length;
  }
}

/** Writes the unit normal out of a side of a cell to `out`, from `at` on. */
export function outwardNormal(
  mesh: Mesh,
  cell: number,
  side: number,
  out: Float64Array,
  at: number,
): void {
  const { dimension, coordinates: x, cellVertices } = mesh;
  const corners = referenceCells[mesh.cellShapes[cell]].facets[side];
  const base = mesh.cellStart[cell];
  const a = dimension * cellVertices[base + corners[0]];
  if (dimension === 1) out[at] = corners[0] === 0 ? -1 : 1;
  else if (dimension === 2) {
    const b = 2 * cellVertices[base + corners[1]];
    out[at] = x[b + 1] - x[a + 1];
    out[at + 1] = x[a] - x[b];
  } else {
    // The product of the diagonals, which serves a triangle too if its first corner is repeated.
    const b = 3 * cellVertices[base + corners[1]];
    const c = 3 * cellVertices[base + corners[2]];
    const d = 3 * cellVertices[base + corners[3 % corners.length]];
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      out[at + k] =
        (x[c + i] - x[a + i]) * (x[d + j] - x[b + j]) -
        (x[c + j] - x[a + j]) * (x[d + i] - x[b + i]);
    }
  }
  let squared = 0;
  for (let k = 0; k < dimension; k++) squared += out[at + k] ** 2;
  const scale = Math.sign(signedMeasure(mesh, cell)) / Math.sqrt(squared);
  for (let k = 0; k < dimension; k++) out[at + k] *= scale;
}

/** Where a message says that a cell is: at its first vertex. */
export function shownCell(mesh: Mesh, cell: number): string {
  const at = mesh.dimension * mesh.cellVertices[mesh.cellStart[cell]];
  return `at ${shownPoint(mesh.coordinates.subarray(at, at + mesh.dimension))}`;
}

/** The least and the greatest value of each coordinate. */
export interface BoundingBox {
  min: number[];
  max: number[];
}

/** The smallest box with sides along the axes that holds all vertices. */
export function boundingBox(mesh: { dimension: number; coordinates: Float64Array }): BoundingBox {
  const { dimension, coordinates } = mesh;
  const box: BoundingBox = { min: [], max: [] };
  for (let k = 0; k < dimension; k++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = k; i < coordinates.length; i += dimension) {
      if (coordinates[i] < min) min = coordinates[i];
      if (coordinates[i] > max) max = coordinates[i];
    }
    box.min.push(min);
    box.max.push(max);
  }
  return box;
}
