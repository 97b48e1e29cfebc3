import { boundingBox, outerFacets, referenceCells, type Mesh } from '@fem/mesh';

/** Vertices closer than about this part of the mesh's size lie in the same place. */
const SAME_PLACE = 1e-11;

/**
 * Warns where two boundary vertices lie in one place. Cells that merely touch there are not joined,
 * which is the usual outcome of meshing two surfaces apart, and it looks right in every picture.
 */
export function slitWarnings(mesh: Mesh): string[] {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const { min, max } = boundingBox(mesh);
  const grain = SAME_PLACE * Math.max(...max.map((value, m) => value - min[m]));
  const { cells, sides } = outerFacets(mesh);
  const vertices = new Set<number>();
  cells.forEach((cell, f) => {
    for (const corner of referenceCells[mesh.cellShapes[cell]].facets[sides[f]])
      vertices.add(cellVertices[cellStart[cell] + corner]);
  });
  const pointOf = (vertex: number): number[] =>
    min.map((_, m) => coordinates[dimension * vertex + m]);
  const taken = new Set<string>();
  const doubles = [...vertices].filter((vertex) => {
    const place = pointOf(vertex)
      .map((value, m) => Math.round((value - min[m]) / grain))
      .join();
    return taken.has(place) || !taken.add(place);
  });
  if (doubles.length === 0) return [];
  const example = pointOf(doubles[0])
    .map((value) => +value.toPrecision(6))
    .join(', ');
  return [
    `The mesh has ${doubles.length} nodes that lie on top of others, for instance at (${example}). Cells are not joined there, so nothing ` +
      'passes between them. Unless that is a slit you want, merge the nodes: "Coherence Mesh" in Gmsh, "Clean to Grid" in ParaView.',
  ];
}
