import { DisjointSets, indicesByKey } from '@fem/core/parts';
import { facetMeasure, facetMidpoint, outwardNormal } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cached } from '../topology/cache.js';
import { meshFacets } from '../topology/facets.js';
import { polytopeCells } from './cells.js';

/**
 * The faces of the polytopes. A face is a flat, connected set of facets between the same two
 * polytopes, or between one and the outside. So a hanging node cuts a side into several faces.
 */
export interface PolytopeFaces {
  readonly count: number;
  /** The face that each facet of `meshFacets` is part of, or -1 inside a polytope. */
  readonly ofFacet: Int32Array;
  /** Face f has the entries of `facets` from `facetStart[f]` up to `facetStart[f + 1]`. */
  readonly facetStart: Int32Array;
  readonly facets: Int32Array;
  /** Two a face, the lower first. On the outer boundary the second is -1. */
  readonly polytopes: Int32Array;
  /** Polytope p has the entries of `faces` from `faceStart[p]` up to `faceStart[p + 1]`. */
  readonly faceStart: Int32Array;
  readonly faces: Int32Array;
  readonly measures: Float64Array;
  /** `dimension` numbers a face: the unit normal out of its first polytope. */
  readonly normals: Float64Array;
  /** `dimension` numbers a face: a point in its plane, the weighted mean of its facets' midpoints. */
  readonly centres: Float64Array;
}

/** Unit normals that differ by less are parallel. It leaves room for files in single precision. */
const FLAT = 1e-5;

/** The facets that are not inside a polytope, each as a side of a cell of its lower polytope. */
function skeleton(mesh: Mesh) {
  const { count, cells, sides } = meshFacets(mesh);
  const { ofCell } = polytopeCells(mesh);
  const owner = (slot: number): number => (cells[slot] < 0 ? -1 : ofCell[cells[slot]]);
  const found = new Int32Array(count);
  let size = 0;
  for (let slot = 0; slot < 2 * count; slot += 2) {
    const other = owner(slot + 1);
    if (other !== owner(slot)) found[size++] = other >= 0 && other < owner(slot) ? slot + 1 : slot;
  }
  const slots = found.subarray(0, size);
  return {
    size,
    facets: slots.map((slot) => slot >> 1),
    cells: slots.map((slot) => cells[slot]),
    sides: slots.map((slot) => sides[slot]),
    inner: slots.map(owner),
    outer: slots.map((slot) => owner(slot ^ 1)),
  };
}

/** Joins the facets that meet in a vertex and have the same polytopes and the same normal. */
function flatSets(mesh: Mesh, parts: ReturnType<typeof skeleton>, normals: Float64Array) {
  const { dimension } = mesh;
  const { size, cells, sides, inner, outer } = parts;
  const sets = new DisjointSets(size);
  if (!mesh.polytopes) return sets.numbered();
  const vertices = new Int32Array(4 * size).fill(-1);
  for (let i = 0; i < size; i++) {
    const corners = referenceCells[mesh.cellShapes[cells[i]]].facets[sides[i]];
    for (let k = 0; k < corners.length; k++) {
      vertices[4 * i + k] = mesh.cellVertices[mesh.cellStart[cells[i]] + corners[k]];
    }
  }
  const { start, items } = indicesByKey(vertices, mesh.vertexCount);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let i = start[vertex]; i < start[vertex + 1]; i++) {
      for (let j = start[vertex]; j < i; j++) {
        const a = items[i] >> 2;
        const b = items[j] >> 2;
        if (inner[a] !== inner[b] || outer[a] !== outer[b]) continue;
        let gap = 0;
        for (let k = 0; k < dimension; k++) {
          gap += Math.abs(normals[dimension * a + k] - normals[dimension * b + k]);
        }
        if (gap < FLAT) sets.join(a, b);
      }
    }
  }
  return sets.numbered();
}

/** The faces of the polytopes, by corner nodes. In a plain mesh they are its facets. Cached. */
export const polytopeFaces: (mesh: Mesh) => PolytopeFaces = cached((mesh) => {
  const { dimension } = mesh;
  const parts = skeleton(mesh);
  const { size, cells, sides } = parts;
  const facetNormals = new Float64Array(dimension * size);
  for (let i = 0; i < size; i++) {
    outwardNormal(mesh, cells[i], sides[i], facetNormals, dimension * i);
  }
  const { count, setOf } = flatSets(mesh, parts, facetNormals);

  const ofFacet = new Int32Array(meshFacets(mesh).count).fill(-1);
  const polytopes = new Int32Array(2 * count);
  const measures = new Float64Array(count);
  const normals = new Float64Array(dimension * count);
  const centres = new Float64Array(dimension * count);
  const midpoint = new Float64Array(3);
  for (let i = 0; i < size; i++) {
    const face = setOf[i];
    ofFacet[parts.facets[i]] = face;
    polytopes[2 * face] = parts.inner[i];
    polytopes[2 * face + 1] = parts.outer[i];
    const measure = facetMeasure(mesh, cells[i], sides[i]);
    measures[face] += measure;
    facetMidpoint(mesh, cells[i], sides[i], midpoint);
    const share = measure / measures[face];
    for (let k = 0, at = dimension * face; k < dimension; k++, at++) {
      normals[at] += share * (facetNormals[dimension * i + k] - normals[at]);
      centres[at] += share * (midpoint[k] - centres[at]);
    }
  }
  const byFace = indicesByKey(ofFacet, count);
  const byPolytope = indicesByKey(polytopes, polytopeCells(mesh).count);
  return {
    count,
    ofFacet,
    facetStart: byFace.start,
    facets: byFace.items,
    polytopes,
    faceStart: byPolytope.start,
    faces: byPolytope.items.map((slot) => slot >> 1),
    measures,
    normals,
    centres,
  };
});
