import { FemError } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { followCircles } from '../circles.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { leavesOf } from './leaves.js';

/**
 * A mesh with the bisections that made it. Like a mesh it is plain data that nothing changes, and
 * `root` and `splits` determine the rest.
 */
export interface MeshHierarchy {
  /** The first mesh. Coarsening never goes beyond it. */
  readonly root: Mesh;
  /**
   * The binary tree of each root cell, parents before children: 0 for a cell of `mesh`, or else 1 +
   * the edge (i, j) of the reference cell that is halved. The midpoint replaces corner j in the
   * first child, and corner i in the second.
   */
  readonly splits: Uint8Array;
  /** The leaves of the trees, in their order. The vertices of `root` keep their numbers. */
  readonly mesh: Mesh;
  /** For each cell of `mesh`: how many bisections made it, and of which root cell. */
  readonly levels: Uint8Array;
  readonly rootCells: Int32Array;
}

function checkBisectable({ polytopes, cellShapes }: Mesh): void {
  const other = referenceCells.find((shape) => !shape.isSimplex && cellShapes.includes(shape.code));
  if (!polytopes && !other) return;
  throw new FemError(
    'unsupported',
    `Only a mesh of intervals, triangles or tetrahedra can be adapted, and this one has ${polytopes ? 'polygons or polyhedra' : `${other!.name} cells`}.`,
  );
}

/** The hierarchy that starts at a mesh of simplices; or, given its `splits`, one that was saved. */
export function meshHierarchy(mesh: Mesh, splits?: Uint8Array): MeshHierarchy {
  checkBisectable(mesh);
  if (splits && (splits.length !== mesh.cellCount || splits.some((split) => split > 0))) {
    const shaped = mesh.curved ? mesh : followCircles(mesh);
    return { root: mesh, splits, ...leavesOf(shaped, splits) };
  }
  return {
    root: mesh,
    splits: new Uint8Array(mesh.cellCount),
    mesh,
    levels: new Uint8Array(mesh.cellCount),
    rootCells: multiples(mesh.cellCount),
  };
}
