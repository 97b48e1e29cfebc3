import { accumulate } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { cached } from './cache.js';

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
