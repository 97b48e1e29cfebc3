import { facetPatches, type Model } from '@fem/assembly';
import { kindOn } from '@fem/assembly/parts';
import { meshFacets } from '@fem/mesh';
import type { Space } from '@fem/spaces';

/** A side whose flux is free, and one whose flux the boundary data give. */
export const DIRICHLET = -1;
const NATURAL = -2;

function joinPeriodicSides(space: Space, across: Int32Array): void {
  const n = space.mesh.dimension + 1;
  const { cells, anchors } = facetPatches(space);
  // A side lies opposite the one corner that is no anchor.
  const slotOf = (member: number): number =>
    n * cells[member] + 31 - Math.clz32(anchors[member] ^ ((1 << n) - 1));
  for (let member = 0; member < cells.length; member++) across[slotOf(member)] = slotOf(member ^ 1);
}

/** For side i of simplex K, at the slot n K + i: the slot of the same facet in the neighbour, or the kind of boundary. */
export function sidesAcross({ space, facets }: Model): Int32Array {
  const n = space.mesh.dimension + 1;
  const across = new Int32Array(n * space.mesh.cellCount).fill(NATURAL);
  const { cells, sides } = meshFacets(space.mesh);
  for (let k = 0; k < cells.length; k++)
    if (cells[k | 1] >= 0) across[n * cells[k] + sides[k]] = n * cells[k ^ 1] + sides[k ^ 1];
  if (space.periodic.length > 0) joinPeriodicSides(space, across);
  facets.cells.forEach((cell, f) => {
    if (kindOn(facets, f) !== 'dirichlet') return;
    const slot = n * cell + facets.sides[f];
    if (across[slot] >= 0) across[across[slot]] = DIRICHLET;
    across[slot] = DIRICHLET;
  });
  return across;
}
