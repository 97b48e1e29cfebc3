import { referenceCells } from '@fem/mesh';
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
