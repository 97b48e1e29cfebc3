import { invalidInput, multiples } from '@fem/core/parts';
import { signedMeasure } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cellNeighbour, meshFacets } from '../topology/facets.js';
import { sideVertices } from '../topology/vertices.js';
import { polytopeCells } from './cells.js';
import { polytopeFaces } from './faces.js';

/** The vertices of a side, anticlockwise round its cell in 2D and seen from outside in 3D. */
function orientedSide(mesh: Mesh, cell: number, side: number): number[] {
  const vertices = sideVertices(mesh, cell, side);
  return signedMeasure(mesh, cell) > 0 ? vertices : vertices.reverse();
}

/** The loop that directed edges form, from its lowest vertex. Undefined unless it is a single one. */
function loopOf(edges: number[][]): number[] | undefined {
  const next = new Map(edges as [number, number][]);
  const loop = [edges.reduce((least, [from]) => Math.min(least, from), Infinity)];
  while (loop.length < edges.length && next.get(loop.at(-1)!) !== loop[0]) {
    loop.push(next.get(loop.at(-1)!)!);
  }
  return loop.length === edges.length && next.size === edges.length ? loop : undefined;
}

/** The vertices round a polytope in 2D, anticlockwise. Undefined if it has a hole or touches itself. */
export function polygonOutline(mesh: Mesh, polytope: number): number[] | undefined {
  if (mesh.dimension !== 2) throw invalidInput(`A ${mesh.dimension}D mesh has no polygons.`);
  const { ofCell, start, cells } = polytopeCells(mesh);
  const edges: number[][] = [];
  for (const cell of cells.subarray(start[polytope], start[polytope + 1])) {
    for (let side = 0; side < referenceCells[mesh.cellShapes[cell]].facets.length; side++) {
      const isInside = ofCell[cellNeighbour(mesh, cell, side)] === polytope;
      if (!isInside) edges.push(orientedSide(mesh, cell, side));
    }
  }
  return loopOf(edges);
}

/**
 * The flat faces of a polytope in 3D, each as its vertices, anticlockwise from outside. A face with a
 * hole is given facet by facet.
 */
export function polyhedronOutline(mesh: Mesh, polytope: number): number[][] {
  if (mesh.dimension !== 3) throw invalidInput(`A ${mesh.dimension}D mesh has no polyhedra.`);
  const { ofCell } = polytopeCells(mesh);
  const { cells, sides } = meshFacets(mesh);
  const { faceStart, faces, facetStart, facets } = polytopeFaces(mesh);
  return [...faces.subarray(faceStart[polytope], faceStart[polytope + 1])].flatMap((face) => {
    const loops = Array.from(facets.subarray(facetStart[face], facetStart[face + 1]), (facet) => {
      const slot = ofCell[cells[2 * facet]] === polytope ? 2 * facet : 2 * facet + 1;
      return orientedSide(mesh, cells[slot], sides[slot]);
    });
    const edges = loops.flatMap((loop) => loop.map((a, i) => [a, loop[(i + 1) % loop.length]]));
    const keys = new Set(edges.map(([a, b]) => a * mesh.vertexCount + b));
    const rim = loopOf(edges.filter(([a, b]) => !keys.has(b * mesh.vertexCount + a)));
    return rim ? [rim] : loops;
  });
}

/** The vertices that lie on the surface of a polytope, in increasing order. In a plain mesh, all. */
export function polytopeVertices(mesh: Mesh): Int32Array {
  const isOnSurface = new Uint8Array(mesh.vertexCount).fill(mesh.polytopes ? 0 : 1);
  if (mesh.polytopes) {
    const { ofCell } = mesh.polytopes;
    const { count, cells, sides } = meshFacets(mesh);
    for (let slot = 0; slot < 2 * count; slot += 2) {
      if (cells[slot + 1] >= 0 && ofCell[cells[slot]] === ofCell[cells[slot + 1]]) continue;
      for (const vertex of sideVertices(mesh, cells[slot], sides[slot])) isOnSurface[vertex] = 1;
    }
  }
  return multiples(mesh.vertexCount).filter((v) => isOnSurface[v]);
}
