import type { FacetList, Mesh } from '../mesh.js';

/**
 * Marks a mesh as one part of a larger one. It has the cells that the part owns, and round them two
 * layers of ghost cells, in the order of the whole mesh. One layer completes the equations of its
 * own vertices; the second completes their neighbours', on which a limiter depends.
 */
export interface MeshPart {
  /** Which of `count` parts this is, from 0. */
  readonly index: number;
  readonly count: number;
  /** The part that owns each cell. */
  readonly owners: Int32Array;
  /** The place of each cell among those that its owner owns. */
  readonly places: Int32Array;
  /** The facets on the boundary of the whole mesh. Those where it was cut are not among them. */
  readonly outer: FacetList;
}

export const GHOST_LAYERS = 2;

/** True for a cell that another part owns. */
export function isGhostCell({ part }: Mesh, cell: number): boolean {
  return part !== undefined && part.owners[cell] !== part.index;
}
