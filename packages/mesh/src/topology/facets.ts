import type { Mesh } from '../mesh.js';
import { referenceCells, startsByShape } from '../reference-cell.js';
import { cached } from './cache.js';
import { matchSides } from './match.js';
import { cellOf, sideOf } from './sides.js';

/** The facets of a mesh: points in 1D, edges in 2D, faces in 3D. */
export interface MeshFacets {
  readonly count: number;
  /** Side i of cell c is the facet `cellFacets[cellStart[c] + i]`. */
  readonly cellStart: Int32Array;
  readonly cellFacets: Int32Array;
  /** Two a facet, the lower first. On the outer boundary the second is -1. */
  readonly cells: Int32Array;
  /** Which side the facet is of each entry of `cells`, or -1. */
  readonly sides: Int32Array;
}

/** Numbers the facets, without keeping the result. */
export function numberFacets(mesh: Mesh): MeshFacets {
  const { sides: packed, partners } = matchSides(mesh);
  const sizes = referenceCells.map((cell) => cell.facets.length);
  const isSideACorner = packed.length === mesh.cellVertices.length;
  const cellStart = isSideACorner ? mesh.cellStart : startsByShape(mesh.cellShapes, sizes);
  let count = 0;
  for (let entry = 0; entry < packed.length; entry++) if (partners[entry] < entry) count++;

  const cellFacets = new Int32Array(packed.length);
  const cells = new Int32Array(2 * count).fill(-1);
  const sides = new Int32Array(2 * count).fill(-1);
  const attach = (slot: number, side: number): void => {
    cells[slot] = cellOf(side);
    sides[slot] = sideOf(side);
    cellFacets[cellStart[cellOf(side)] + sideOf(side)] = slot >> 1;
  };
  for (let entry = 0, slot = 0; entry < packed.length; entry++) {
    const partner = partners[entry];
    if (partner >= 0 && partner < entry) continue;
    attach(slot, packed[entry]);
    if (partner >= 0) attach(slot + 1, packed[partner]);
    slot += 2;
  }
  return { count, cellStart, cellFacets, cells, sides };
}

/** Every facet with its cells. Cached. For the boundary alone, `outerFacets` is much cheaper. */
export const meshFacets: (mesh: Mesh) => MeshFacets = cached(numberFacets);

/** The cell across a side of `cell`, or -1 on the outer boundary. */
export function cellNeighbour(mesh: Mesh, cell: number, side: number): number {
  const { cellStart, cellFacets, cells } = meshFacets(mesh);
  const slot = 2 * cellFacets[cellStart[cell] + side];
  return cells[slot] === cell ? cells[slot + 1] : cells[slot];
}
