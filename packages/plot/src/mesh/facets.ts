import { meshEdges, meshFacets, polytopeFaces, referenceCells } from '@fem/mesh';
import type { FacetList, Mesh } from '@fem/mesh';

/** The vertices of facets, in one list. In a mesh all facets have the same number of them. */
export function facetVertices(mesh: Mesh, { cells, sides }: FacetList): Int32Array {
  const size = facetSize(mesh);
  const vertices = new Int32Array(size * cells.length);
  for (let i = 0; i < cells.length; i++) {
    const corners = referenceCells[mesh.cellShapes[cells[i]]].facets[sides[i]];
    const start = mesh.cellStart[cells[i]];
    for (let k = 0; k < size; k++) vertices[size * i + k] = mesh.cellVertices[start + corners[k]];
  }
  return vertices;
}

export function facetSize(mesh: Mesh): number {
  return referenceCells[mesh.cellShapes[0]].facets[0].length;
}

/** The facets that are not inside a polytope. */
export function polytopeSkeleton(mesh: Mesh): FacetList {
  const { cells, sides } = meshFacets(mesh);
  const { facets } = polytopeFaces(mesh);
  return { cells: facets.map((f) => cells[2 * f]), sides: facets.map((f) => sides[2 * f]) };
}

/** The edges that a picture of a 2D mesh shows, as pairs of vertices: those of its polygons if it has some. */
export function drawnEdges(mesh: Mesh): Int32Array {
  return mesh.polytopes ? facetVertices(mesh, polytopeSkeleton(mesh)) : meshEdges(mesh).vertices;
}
