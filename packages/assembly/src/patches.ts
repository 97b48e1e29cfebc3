import { FemError } from '@fem/core';
import { findBoundary, meshFacets, outerFacets, referenceCells, type FacetList } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { facetKey, periodicFacets } from './boundary.js';
import { setsAroundDofs } from './pattern.js';
import { perSpace } from './per-space.js';

/** Groups of cells, which may overlap and may reach across periodic sides. */
export interface Patches {
  readonly count: number;
  /** Patch p has the entries of `cells` and `anchors` from `start[p]` up to `start[p + 1]`. */
  readonly start: Int32Array;
  readonly cells: Int32Array;
  /** One bit for each corner that the cell shares with its whole patch. Their mean is the patch's centre. */
  readonly anchors: Uint8Array;
  /** The dofs of each patch, each once, laid out in the same way. */
  readonly dofStart: Int32Array;
  readonly dofs: Int32Array;
}

/** Completes groups of cells to patches. */
export function patchesOf(
  { dofCount, cellStart, cellDofs }: Space,
  { start, cells, anchors }: Pick<Patches, 'start' | 'cells' | 'anchors'>,
): Patches {
  const count = start.length - 1;
  const dofStart = new Int32Array(count + 1);
  const dofs = new Int32Array(cells.reduce((sum, c) => sum + cellStart[c + 1] - cellStart[c], 0));
  const lastPatch = new Int32Array(dofCount).fill(-1);
  let end = 0;
  for (let p = 0; p < count; p++) {
    for (let member = start[p]; member < start[p + 1]; member++) {
      for (let k = cellStart[cells[member]]; k < cellStart[cells[member] + 1]; k++) {
        if (lastPatch[cellDofs[k]] !== p) dofs[end++] = cellDofs[k];
        lastPatch[cellDofs[k]] = p;
      }
    }
    dofStart[p + 1] = end;
  }
  return { count, start, cells, anchors, dofStart, dofs: dofs.slice(0, end) };
}

function cornersOf({ mesh }: Space, cell: number, side: number): readonly number[] {
  return referenceCells[mesh.cellShapes[cell]].facets[side];
}

function cornerDofs(space: Space, { cells, sides }: FacetList, f: number): number[] {
  const first = space.cellStart[cells[f]];
  return cornersOf(space, cells[f], sides[f]).map((corner) => space.cellDofs[first + corner]);
}

/** The dofs at the corners of each facet that is boundary: outer, and not periodic. */
export function boundaryCorners(space: Space): number[][] {
  const periodic = periodicFacets(space);
  const outer = outerFacets(space.mesh);
  return Array.from(outer.cells.keys())
    .filter((f) => !periodic.has(facetKey(outer.cells[f], outer.sides[f])))
    .map((f) => cornerDofs(space, outer, f));
}

/** The cells round each vertex that is not on the boundary. */
export const vertexPatches: (space: Space) => Patches = perSpace((space) => {
  const { mesh, dofCount, cellStart, cellDofs } = space;
  const around = setsAroundDofs(dofCount, cellStart, cellDofs);
  const onBoundary = new Uint8Array(dofCount);
  for (const dof of boundaryCorners(space).flat()) onBoundary[dof] = 1;
  const start = [0];
  const cells = new Int32Array(mesh.cellVertices.length);
  const anchors = new Uint8Array(cells.length);
  for (let dof = 0, end = 0; dof < dofCount; dof++) {
    if (onBoundary[dof]) continue;
    for (let s = around.start[dof], at = 0; s < around.start[dof + 1]; s++) {
      const cell = around.sets[s];
      // Across a periodic strip one cell wide, a cell holds the same dof twice.
      at = cellDofs.indexOf(dof, Math.max(at, cellStart[cell])) + 1;
      const corner = at - 1 - cellStart[cell];
      if (corner >= mesh.cellStart[cell + 1] - mesh.cellStart[cell]) break;
      cells[end] = cell;
      anchors[end++] = 1 << corner;
    }
    if (end > start[start.length - 1]) start.push(end);
  }
  const used = start[start.length - 1];
  return patchesOf(space, {
    start: Int32Array.from(start),
    cells: cells.subarray(0, used),
    anchors: anchors.subarray(0, used),
  });
});

/** Calls `join` for the two cells and sides of each facet on periodic sides. */
function matchPeriodicFacets(space: Space, join: (cell: number, side: number) => void): void {
  for (const pair of space.periodic) {
    const [from, to] = pair.map((name) => findBoundary(space.mesh, name));
    const keyOf = (list: FacetList, f: number): string => cornerDofs(space, list, f).sort().join();
    const partners = new Map(Array.from(to.cells, (_, f) => [keyOf(to, f), f]));
    from.cells.forEach((cell, f) => {
      const key = keyOf(from, f);
      const partner = partners.get(key);
      const corners = cornerDofs(space, from, f);
      if (partner === undefined || new Set(corners).size < corners.length) {
        throw new FemError(
          'unsupported',
          `The facets of the periodic sides "${pair[0]}" and "${pair[1]}" do not pair up, which a term over facets needs. Mesh both sides alike, with at least three cells along each periodic direction.`,
        );
      }
      partners.delete(key);
      join(cell, from.sides[f]);
      join(to.cells[partner], to.sides[partner]);
    });
  }
}

/** The two cells at each interior facet. */
export const facetPatches: (space: Space) => Patches = perSpace((space) => {
  const facets = meshFacets(space.mesh);
  const cells = new Int32Array(2 * facets.count);
  const anchors = new Uint8Array(cells.length);
  let end = 0;
  const join = (cell: number, side: number): void => {
    for (const corner of cornersOf(space, cell, side)) anchors[end] |= 1 << corner;
    cells[end++] = cell;
  };
  for (let slot = 0; slot < cells.length; slot++) {
    if (facets.cells[slot | 1] >= 0) join(facets.cells[slot], facets.sides[slot]);
  }
  matchPeriodicFacets(space, join);
  return patchesOf(space, {
    start: new Int32Array(end / 2 + 1).map((_, p) => 2 * p),
    cells: cells.subarray(0, end),
    anchors: anchors.subarray(0, end),
  });
});
