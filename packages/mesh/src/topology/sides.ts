// A side of a cell, packed into one integer. MAX_CELLS keeps it below 2^31.
import { sortedSet } from '@fem/core/parts';
import type { FacetList } from '../mesh.js';

export const packSide = (cell: number, side: number): number => (cell << 3) | side;
export const cellOf = (packed: number): number => packed >> 3;
export const sideOf = (packed: number): number => packed & 7;

/** The list of packed sides, each once, in the order of their cells. */
export function facetList(packed: ArrayLike<number>): FacetList {
  const sorted = sortedSet(packed);
  return { cells: sorted.map(cellOf), sides: sorted.map(sideOf) };
}
