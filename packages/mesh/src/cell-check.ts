import { determinant } from './corner-map.js';
import type { Mesh } from './mesh.js';
import { referenceCells, type ReferenceCell } from './reference-cell.js';

/** What `orientation` returns for a cell without length, area or volume. */
export const DEGENERATE = 0;
/** What `orientation` returns for a cell that is turned inside out at some corners only. */
export const TANGLED = 2;

/** A cell is flat if it is thinner than this fraction of its length. */
const THINNEST = 1e-12;
const ROUNDING = 4 * Number.EPSILON;

/** For each corner with a Jacobian of its own, the two ends of its edge along each axis. */
function cornerEdges({ isSimplex, vertices }: ReferenceCell): number[][] {
  const moved = (vertex: readonly number[], axis: number, end: number): number =>
    vertices.findIndex((other) => other.every((x, k) => x === (k === axis ? end : vertex[k])));
  return (isSimplex ? [vertices[0]] : vertices).map((vertex) =>
    vertex.flatMap((_, axis) => [moved(vertex, axis, 0), moved(vertex, axis, 1)]),
  );
}

const CORNER_EDGES = referenceCells.map(cornerEdges);
const jacobian = new Float64Array(9);
const meanJacobian = new Float64Array(9);
const uncertainty = new Float64Array(3);

/** The sign of the determinant, or 0 if rounding or the `uncertainty` of a coordinate could change it. */
function certainSign(m: Float64Array, dimension: number): number {
  let doubt = 0;
  for (let k = 0; k < dimension; k++) {
    const a = 3 * ((k + 1) % 3);
    const b = 3 * ((k + 2) % 3);
    for (let i = 0; i < dimension; i++) {
      const plus = m[a + ((i + 1) % 3)] * m[b + ((i + 2) % 3)];
      const minus = m[a + ((i + 2) % 3)] * m[b + ((i + 1) % 3)];
      doubt += Math.abs(plus - minus) * uncertainty[i];
      if (k === 0) doubt += ROUNDING * Math.abs(m[i]) * (Math.abs(plus) + Math.abs(minus));
    }
  }
  const value = determinant(m);
  return Math.abs(value) > doubt ? Math.sign(value) : 0;
}

/**
 * 1 or -1 for a sound cell, else `DEGENERATE` or `TANGLED`. A quad or hexahedron may have a straight
 * angle, as recombination leaves them, but no edge without length.
 */
export function orientation(mesh: Mesh, cell: number): number {
  const { dimension, coordinates, cellVertices } = mesh;
  const base = mesh.cellStart[cell];
  const corners = CORNER_EDGES[mesh.cellShapes[cell]];
  for (let i = 0; i < 9; i++)
    meanJacobian[i] = jacobian[i] = i % 4 === 0 && i >= 4 * dimension ? 1 : 0;
  let sign = 0;
  for (let corner = 0; corner < corners.length; corner++) {
    const ends = corners[corner];
    let longest = 0;
    for (let k = 0; k < dimension; k++) {
      const from = dimension * cellVertices[base + ends[2 * k]];
      const to = dimension * cellVertices[base + ends[2 * k + 1]];
      let length = 0;
      for (let i = 0; i < dimension; i++) {
        jacobian[3 * k + i] = coordinates[to + i] - coordinates[from + i];
        meanJacobian[3 * k + i] += jacobian[3 * k + i] / corners.length;
        length += Math.abs(jacobian[3 * k + i]);
      }
      if (length === 0) return DEGENERATE;
      longest = Math.max(longest, length);
    }
    for (let i = 0; i < dimension; i++) {
      const position = coordinates[dimension * cellVertices[base] + i];
      uncertainty[i] = THINNEST * longest + ROUNDING * Math.abs(position);
    }
    const here = certainSign(jacobian, dimension);
    if (here * sign < 0) return TANGLED;
    sign ||= here;
  }
  if (corners.length === 1) return sign;
  const atCentre = certainSign(meanJacobian, dimension);
  if (atCentre === 0 || sign === 0) return DEGENERATE;
  return atCentre === sign ? sign : TANGLED;
}
