import { scramble } from '@fem/core/parts';
import type { FacetList, Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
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

/**
 * Marks the vertices that are the lowest of an outer facet. Each side flips the bits of a 64-bit
 * hash of its vertices at its lowest one, so the two sides of an interior facet cancel.
 */
function outerVertices(mesh: Mesh): Uint8Array {
  const { cellShapes, cellStart, cellVertices, vertexCount } = mesh;
  const keys = new Int32Array(2 * vertexCount).map((_, i) => scramble(i + 1));
  const bits = new Int32Array(2 * vertexCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { facets } = referenceCells[cellShapes[cell]];
    for (let side = 0; side < facets.length; side++) {
      const corners = facets[side];
      let lowest = vertexCount;
      let first = 0;
      let second = 0;
      for (let i = 0; i < corners.length; i++) {
        const vertex = cellVertices[cellStart[cell] + corners[i]];
        lowest = Math.min(lowest, vertex);
        first = (first + keys[2 * vertex]) | 0;
        second = (second + keys[2 * vertex + 1]) | 0;
      }
      bits[2 * lowest] ^= scramble(first);
      bits[2 * lowest + 1] ^= scramble(second);
    }
  }
  return new Uint8Array(vertexCount).map((_, v) => (bits[2 * v] | bits[2 * v + 1] ? 1 : 0));
}

/** The whole outer boundary, in the order of its cells. Cached. */
export const outerFacets: (mesh: Mesh) => FacetList = cached(
  (mesh) => mesh.part?.outer ?? unmatchedSides(matchSides(mesh, { wanted: outerVertices(mesh) })),
  knownOuterFacets,
);
