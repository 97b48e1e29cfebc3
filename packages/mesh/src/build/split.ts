// Dompierre, Labbé, Vallet and Camarero (1999), "How to subdivide pyramids, prisms and hexahedra into
// tetrahedra": neighbours agree if every quadrilateral face is cut from its lowest vertex.
import { multiples } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';
import { Shape, startsByShape } from '../reference-cell.js';
import { lowestVertex } from '../topology/match.js';
import type { Cells } from './cells.js';
import { inputShapes } from './input.js';

/** Tetrahedra in the cone from one vertex, by shape. A pyramid gives two from base or tip alike. */
const PIECES = [0, 0, 0, 1, 6, 3, 2];

/** Writes triangle `n` of the fan from the lowest vertex of a face to `out`, from `at` on. */
export function fanTriangle(
  vertices: Int32Array,
  base: number,
  corners: readonly number[],
  n: number,
  out: Int32Array,
  at: number,
): void {
  const lowest = lowestVertex(vertices, base, corners);
  let first = 0;
  while (vertices[base + corners[first]] !== lowest) first++;
  out[at] = lowest;
  out[at + 1] = vertices[base + corners[(first + n + 1) % corners.length]];
  out[at + 2] = vertices[base + corners[(first + n + 2) % corners.length]];
}

/**
 * Cuts each cell into the cone from its lowest vertex, oriented as the cell is.
 * Cell c becomes those from `pieceStart[c]` up to `pieceStart[c + 1]`.
 */
export function splitIntoTetrahedra(cells: Cells): Cells & { pieceStart: Int32Array } {
  const { cellShapes, cellStart, cellVertices } = cells;
  const pieceStart = startsByShape(cellShapes, PIECES);
  const count = pieceStart[cellShapes.length];
  checkCellCount(count, 'Cut into tetrahedra, the mesh', 'Use a coarser one.');
  const vertices = new Int32Array(4 * count);
  const sources = new Int32Array(count);
  for (let cell = 0, piece = 0; cell < cellShapes.length; cell++) {
    const base = cellStart[cell];
    let apex = 0;
    for (let i = base + 1; i < cellStart[cell + 1]; i++) {
      if (cellVertices[i] < cellVertices[base + apex]) apex = i - base;
    }
    for (const corners of inputShapes[cellShapes[cell]].facets) {
      if (corners.includes(apex)) continue;
      for (let n = 0; n < corners.length - 2; n++, piece++) {
        vertices[4 * piece] = cellVertices[base + apex];
        fanTriangle(cellVertices, base, corners, n, vertices, 4 * piece + 1);
        sources[piece] = cells.sources[cell];
      }
    }
  }
  return {
    cellShapes: new Uint8Array(count).fill(Shape.tetrahedron),
    cellStart: multiples(count + 1, 4),
    cellVertices: vertices,
    sources,
    pieceStart,
  };
}
