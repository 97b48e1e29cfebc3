import { cornerJacobian, cornerWeights, determinant } from '../corner-map.js';
import { cellMeasure, squaredDistance } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cached } from '../topology/cache.js';
import { polytopeCells } from './cells.js';

/** Sizes and positions of all polytopes, by corner nodes. A point has `dimension` numbers. */
export interface PolytopeGeometry {
  readonly measures: Float64Array;
  readonly diameters: Float64Array;
  readonly centroids: Float64Array;
  /** The lowest corner of each bounding box. */
  readonly min: Float64Array;
  /** The highest corner of each bounding box. */
  readonly max: Float64Array;
}

/** Points of equal weight that give the first moments of a cell exactly. */
const MOMENT_RULES = referenceCells.map(({ isSimplex, dimension, vertices }) =>
  isSimplex
    ? [Array<number>(dimension).fill(1 / vertices.length)]
    : vertices.map((vertex) => vertex.map((end) => 0.5 + (end - 0.5) / Math.sqrt(3))),
);
const jacobian = new Float64Array(9);
const shares = new Float64Array(8);
const weights = new Float64Array(8);

/** Adds `factor` times the centroid of a cell to `out`, from `at` on. */
function addCentroid(mesh: Mesh, cell: number, factor: number, out: Float64Array, at: number) {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const shape = mesh.cellShapes[cell];
  const rule = MOMENT_RULES[shape];
  let total = 0;
  for (let q = 0; q < rule.length; q++) {
    // A simplex has one point, whose Jacobian would cancel.
    if (rule.length > 1) cornerJacobian(mesh, cell, rule[q], jacobian);
    shares[q] = rule.length > 1 ? determinant(jacobian) : 1;
    total += shares[q];
  }
  for (let q = 0; q < rule.length; q++) {
    const share = (factor * shares[q]) / total;
    cornerWeights(referenceCells[shape], rule[q], weights);
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
      const weight = share * weights[i - cellStart[cell]];
      for (let k = 0; k < dimension; k++) {
        out[at + k] += weight * coordinates[dimension * cellVertices[i] + k];
      }
    }
  }
}

/** The largest distance between two of the first `count` vertices. */
function diameterOf(mesh: Mesh, vertices: Int32Array, count: number): number {
  let largest = 0;
  for (let i = 1; i < count; i++) {
    for (let j = 0; j < i; j++) {
      largest = Math.max(largest, squaredDistance(mesh, vertices[i], vertices[j]));
    }
  }
  return Math.sqrt(largest);
}

/**
 * Drops the vertices that cannot end a diameter, since even the farthest corner of the bounding box
 * is nearer to them than the box is long. Returns how many are left.
 */
function keepOutermost(
  { dimension, coordinates }: Mesh,
  vertices: Int32Array,
  count: number,
  min: Float64Array,
  max: Float64Array,
): number {
  const longest = Math.max(...max.map((high, k) => high - min[k]));
  let kept = 0;
  for (let i = 0; i < count; i++) {
    let squared = 0;
    for (let k = 0; k < dimension; k++) {
      const x = coordinates[dimension * vertices[i] + k];
      squared += Math.max(x - min[k], max[k] - x) ** 2;
    }
    if (squared >= longest ** 2) vertices[kept++] = vertices[i];
  }
  return kept;
}

const FEW_VERTICES = 32;

/** The geometry of the polytopes. In a plain mesh each cell is one. Cached. */
export const polytopeGeometry: (mesh: Mesh) => PolytopeGeometry = cached((mesh) => {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const { count, start, cells } = polytopeCells(mesh);
  const measures = new Float64Array(count);
  const diameters = new Float64Array(count);
  const centroids = new Float64Array(dimension * count);
  const min = new Float64Array(dimension * count).fill(Infinity);
  const max = new Float64Array(dimension * count).fill(-Infinity);
  const seenIn = new Int32Array(mesh.vertexCount).fill(-1);
  const vertices = new Int32Array(mesh.vertexCount);
  for (let p = 0, at = 0; p < count; p++, at += dimension) {
    let found = 0;
    for (let entry = start[p]; entry < start[p + 1]; entry++) {
      const cell = cells[entry];
      const measure = cellMeasure(mesh, cell);
      measures[p] += measure;
      addCentroid(mesh, cell, measure, centroids, at);
      for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
        const vertex = cellVertices[i];
        if (seenIn[vertex] === p) continue;
        seenIn[vertex] = p;
        vertices[found++] = vertex;
        for (let k = 0; k < dimension; k++) {
          min[at + k] = Math.min(min[at + k], coordinates[dimension * vertex + k]);
          max[at + k] = Math.max(max[at + k], coordinates[dimension * vertex + k]);
        }
      }
    }
    for (let k = 0; k < dimension; k++) centroids[at + k] /= measures[p];
    if (found > FEW_VERTICES) {
      const end = at + dimension;
      found = keepOutermost(mesh, vertices, found, min.subarray(at, end), max.subarray(at, end));
    }
    diameters[p] = diameterOf(mesh, vertices, found);
  }
  return { measures, diameters, centroids, min, max };
});
