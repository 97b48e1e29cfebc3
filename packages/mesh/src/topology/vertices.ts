import { accumulate } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cached } from './cache.js';

/** The vertices of a cell. */
export const verticesOf = ({ cellStart, cellVertices }: Mesh, cell: number): number[] =>
  Array.from(cellVertices.subarray(cellStart[cell], cellStart[cell + 1]));

/** The vertices of a side of a cell. */
export const sideVertices = (mesh: Mesh, cell: number, side: number): number[] =>
  referenceCells[mesh.cellShapes[cell]].facets[side].map(
    (corner) => mesh.cellVertices[mesh.cellStart[cell] + corner],
  );

/** Vertex v lies in the entries of `cells` from `start[v]` up to `start[v + 1]`, which increase. */
export interface VertexCells {
  readonly start: Int32Array;
  readonly cells: Int32Array;
}

/** The cells that hold each vertex. Cached. */
export const cellsAroundVertices: (mesh: Mesh) => VertexCells = cached((mesh) => {
  const { cellStart, cellVertices } = mesh;
  const start = new Int32Array(mesh.vertexCount + 1);
  for (let i = 0; i < cellVertices.length; i++) start[cellVertices[i]]++;
  const cells = new Int32Array(accumulate(start));
  for (let cell = mesh.cellCount - 1; cell >= 0; cell--) {
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
      cells[--start[cellVertices[i]]] = cell;
    }
  }
  return { start, cells };
});
