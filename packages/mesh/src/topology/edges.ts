import { withRoom } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { referenceCells, startsByShape } from '../reference-cell.js';
import { cached } from './cache.js';

/** The edges of a mesh, in the order of their lower vertex. */
export interface MeshEdges {
  readonly count: number;
  /** Two an edge, the lower first. */
  readonly vertices: Int32Array;
  /** Edge i of the reference cell is, in cell c, `cellEdges[cellStart[c] + i]`. */
  readonly cellStart: Int32Array;
  readonly cellEdges: Int32Array;
}

/** Numbers the edges, without keeping the result. */
export function numberEdges(mesh: Mesh): MeshEdges {
  const { cellShapes, cellVertices, vertexCount } = mesh;
  const sizes = referenceCells.map((cell) => cell.edges.length);
  const cellStart = mesh.dimension === 2 ? mesh.cellStart : startsByShape(cellShapes, sizes);

  // Chain the cells' edges by lower vertex. For now `cellEdges` holds the upper one.
  const cellEdges = new Int32Array(cellStart[mesh.cellCount]);
  const first = new Int32Array(vertexCount).fill(-1);
  const next = new Int32Array(cellEdges.length);
  for (let cell = mesh.cellCount - 1; cell >= 0; cell--) {
    const { edges } = referenceCells[cellShapes[cell]];
    const base = mesh.cellStart[cell];
    for (let i = 0, slot = cellStart[cell]; i < edges.length; i++, slot++) {
      const a = cellVertices[base + edges[i][0]];
      const b = cellVertices[base + edges[i][1]];
      const lower = Math.min(a, b);
      cellEdges[slot] = Math.max(a, b);
      next[slot] = first[lower];
      first[lower] = slot;
    }
  }

  const latestEdgeTo = new Int32Array(vertexCount).fill(-1);
  let vertices = new Int32Array(2 * Math.min(cellEdges.length, vertexCount + mesh.cellCount));
  let count = 0;
  for (let lower = 0; lower < vertexCount; lower++) {
    const firstEdge = count;
    for (let slot = first[lower]; slot >= 0; slot = next[slot]) {
      const upper = cellEdges[slot];
      if (latestEdgeTo[upper] < firstEdge) {
        vertices = withRoom(vertices, 2 * count + 2);
        vertices[2 * count] = lower;
        vertices[2 * count + 1] = upper;
        latestEdgeTo[upper] = count++;
      }
      cellEdges[slot] = latestEdgeTo[upper];
    }
  }
  return { count, vertices: vertices.slice(0, 2 * count), cellStart, cellEdges };
}

/** The edges of a mesh. In 1D they are its cells. Cached. */
export const meshEdges: (mesh: Mesh) => MeshEdges = cached(numberEdges);
