import { indicesByKey, multiples } from '@fem/core/parts';
import type { Mesh, Polytopes } from '../mesh.js';
import { cached } from '../topology/cache.js';

/** Polytope p is made of the entries of `cells` from `start[p]` up to `start[p + 1]`, which increase. */
export interface PolytopeCells extends Polytopes {
  readonly start: Int32Array;
  readonly cells: Int32Array;
}

/** The polytopes of a mesh with their cells. In a plain mesh each cell is one. Cached. */
export const polytopeCells: (mesh: Mesh) => PolytopeCells = cached((mesh) => {
  const polytopes = mesh.polytopes ?? { count: mesh.cellCount, ofCell: multiples(mesh.cellCount) };
  const { start, items } = indicesByKey(polytopes.ofCell, polytopes.count);
  return { ...polytopes, start, cells: items };
});

/**
 * The corners of a polytope that has the shape of a reference cell, in that cell's order, whatever
 * nodes hang on its sides. Empty for any other polytope.
 */
export function polytopeCorners(mesh: Mesh, polytope: number): Int32Array {
  const { start, cells, corners } = polytopeCells(mesh);
  if (start[polytope + 1] - start[polytope] === 1) {
    const cell = cells[start[polytope]];
    return mesh.cellVertices.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
  }
  if (!corners) return new Int32Array(0);
  return corners.vertices.subarray(corners.start[polytope], corners.start[polytope + 1]);
}
