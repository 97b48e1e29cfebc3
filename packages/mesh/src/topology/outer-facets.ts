import type { FacetList, Mesh } from '../mesh.js';
import { cached } from './cache.js';
import { matchSides, type MatchedSides } from './match.js';
import { facetList } from './sides.js';

/** Whoever makes a mesh and knows its outer facets may put them here. */
export const knownOuterFacets = new WeakMap<Mesh, FacetList>();

/** The sides that have no partner. */
export function unmatchedSides({ sides, partners }: MatchedSides): FacetList {
  const single: number[] = [];
  for (let i = 0; i < sides.length; i++) if (partners[i] < 0) single.push(sides[i]);
  return facetList(single);
}

/** The whole outer boundary, in the order of its cells. Cached. */
export const outerFacets: (mesh: Mesh) => FacetList = cached(
  (mesh) => unmatchedSides(matchSides(mesh)),
  knownOuterFacets,
);
