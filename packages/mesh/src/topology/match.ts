import { FemError } from '@fem/core';
import { accumulate } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cellOf, packSide, sideOf } from './sides.js';

/** The sides of all cells, sorted by their lowest vertex and paired with those that coincide. */
export interface MatchedSides {
  /** Vertex v is the lowest of the entries from `start[v]` up to `start[v + 1]`. */
  readonly start: Int32Array;
  /** The packed side of each entry. Within a vertex, cells increase. */
  readonly sides: Int32Array;
  /** The entry on the other side of the same facet, or -1. */
  readonly partners: Int32Array;
}

/** The lowest of `vertices[base + corner]` over the corners. */
export function lowestVertex(
  vertices: Int32Array,
  base: number,
  corners: readonly number[],
): number {
  let lowest = vertices[base + corners[0]];
  for (let i = 1; i < corners.length; i++) lowest = Math.min(lowest, vertices[base + corners[i]]);
  return lowest;
}

/** Writes the vertices of a packed side to the four entries of `key`: increasing, then -1. */
export function sideKey(mesh: Mesh, packed: number, key: Int32Array): void {
  const cell = cellOf(packed);
  const corners = referenceCells[mesh.cellShapes[cell]].facets[sideOf(packed)];
  sortedVertices(mesh.cellVertices, mesh.cellStart[cell], corners, key);
}

/** Writes `vertices[base + corner]` to `key` in increasing order, and -1 to the rest of it. */
export function sortedVertices(
  vertices: Int32Array,
  base: number,
  corners: readonly number[],
  key: Int32Array,
): void {
  for (let i = 0; i < corners.length; i++) {
    const vertex = vertices[base + corners[i]];
    let j = i;
    for (; j > 0 && key[j - 1] > vertex; j--) key[j] = key[j - 1];
    key[j] = vertex;
  }
  for (let i = corners.length; i < key.length; i++) key[i] = -1;
}

function sortSides(mesh: Mesh, wanted?: Uint8Array): { start: Int32Array; sides: Int32Array } {
  const { cellShapes, cellStart, cellVertices } = mesh;
  const start = new Int32Array(mesh.vertexCount + 1);
  const pass = (sides?: Int32Array): void => {
    for (let cell = mesh.cellCount - 1; cell >= 0; cell--) {
      const base = cellStart[cell];
      if (wanted) {
        let marked = 0;
        for (let i = base; i < cellStart[cell + 1]; i++) marked |= wanted[cellVertices[i]];
        if (!marked) continue;
      }
      const { facets } = referenceCells[cellShapes[cell]];
      for (let side = 0; side < facets.length; side++) {
        const lowest = lowestVertex(cellVertices, base, facets[side]);
        if (wanted && !wanted[lowest]) continue;
        if (sides) sides[--start[lowest]] = packSide(cell, side);
        else start[lowest]++;
      }
    }
  };
  pass();
  const sides = new Int32Array(accumulate(start));
  pass(sides);
  return { start, sides };
}

/**
 * Pairs the sides that coincide: all, or those whose lowest vertex is `wanted`.
 * `name` tells how the error for a facet with three cells calls a cell.
 */
export function matchSides(
  mesh: Mesh,
  { wanted, name = String }: { wanted?: Uint8Array; name?: (cell: number) => string } = {},
): MatchedSides {
  const { start, sides } = sortSides(mesh, wanted);
  const partners = new Int32Array(sides.length).fill(-1);
  let most = 0;
  for (let v = 0; v < mesh.vertexCount; v++) most = Math.max(most, start[v + 1] - start[v]);

  // Sides with the same two lowest vertices form a chain, so a vertex of many cells costs no more.
  const latest = new Int32Array(mesh.vertexCount + 1).fill(-1);
  const chain = new Int32Array(3 * most); // the entry before, the third vertex, the fourth
  const key = new Int32Array(4);
  for (let v = 0; v < mesh.vertexCount; v++) {
    const first = start[v];
    for (let entry = first; entry < start[v + 1]; entry++) {
      sideKey(mesh, sides[entry], key);
      let other = latest[key[1] + 1];
      while (other >= first) {
        const link = 3 * (other - first);
        if (chain[link + 1] === key[2] && chain[link + 2] === key[3]) break;
        other = chain[link];
      }
      if (other < first) {
        const link = 3 * (entry - first);
        chain[link] = latest[key[1] + 1];
        chain[link + 1] = key[2];
        chain[link + 2] = key[3];
        latest[key[1] + 1] = entry;
      } else if (partners[other] < 0) {
        partners[other] = entry;
        partners[entry] = other;
      } else {
        throw crowdedFacet([sides[other], sides[partners[other]], sides[entry]], name);
      }
    }
  }
  return { start, sides, partners };
}

function crowdedFacet(sides: number[], name: (cell: number) => string): FemError {
  const [a, b, c] = sides.map((packed) => name(cellOf(packed)));
  return new FemError(
    'invalid-mesh',
    `Cells ${a}, ${b} and ${c} share one facet, which can have only two. ` +
      'Look for parts of the geometry that overlap or branch, and mesh it again.',
  );
}
