// What the shapes of the elements contribute to penalties. All are taken by their corner nodes.
import {
  cellDiameter,
  cellMeasure,
  facetMeasure,
  meshFacets,
  polytopeCells,
  polytopeFaces,
  polytopeGeometry,
  referenceCells,
  type Mesh,
} from '@fem/mesh';
import type { Faces } from '../form/faces.js';

/** A polytope whose cones are this much flatter than its cells is star-shaped only by luck. */
const BARELY_STAR_SHAPED = 4;

/** m|F|/|K| for a side of a cell with m sides. */
function ratioInCell(mesh: Mesh, cell: number, side: number): number {
  const { facets } = referenceCells[mesh.cellShapes[cell]];
  return (facets.length * facetMeasure(mesh, cell, side)) / cellMeasure(mesh, cell);
}

/** |F|/|cone(F)| for the cone from the polytope's centroid; infinite if the face looks towards that. */
function ratioInCone(mesh: Mesh, polytope: number, face: number): number {
  const { dimension: d } = mesh;
  const { polytopes, normals, centres } = polytopeFaces(mesh);
  const { centroids } = polytopeGeometry(mesh);
  let height = 0;
  for (let m = 0; m < d; m++)
    height += normals[d * face + m] * (centres[d * face + m] - centroids[d * polytope + m]);
  return d / Math.max(0, polytopes[2 * face] === polytope ? height : -height);
}

/**
 * |F|/|cone(F)| for each side of each face, with cones that do not overlap: those from the centroid if
 * the element is star-shaped about that, and otherwise the cells behind the faces.
 */
function coneRatios(mesh: Mesh, { cells, sides }: Faces): Float64Array {
  const { count, ofCell } = polytopeCells(mesh);
  const { cellStart, cellFacets } = meshFacets(mesh);
  const { ofFacet } = polytopeFaces(mesh);
  const faceCounts = new Uint8Array(mesh.cellCount);
  for (const cell of cells) if (cell >= 0) faceCounts[cell]++;
  const [inCone, inCell] = [0, 1].map(() => new Float64Array(cells.length));
  const [mostInCone, mostInCell] = [0, 1].map(() => new Float64Array(count));
  cells.forEach((cell, slot) => {
    if (cell < 0) return;
    const { isSimplex, facets } = referenceCells[mesh.cellShapes[cell]];
    const element = ofCell[cell];
    const face = ofFacet[cellFacets[cellStart[cell] + sides[slot]]];
    // A simplex is itself a cone, to be shared between those of its sides that are faces.
    const share = isSimplex ? faceCounts[cell] / facets.length : 1;
    inCell[slot] = share * ratioInCell(mesh, cell, sides[slot]);
    inCone[slot] = face < 0 ? inCell[slot] : ratioInCone(mesh, element, face);
    mostInCell[element] = Math.max(mostInCell[element], inCell[slot]);
    mostInCone[element] = Math.max(mostInCone[element], inCone[slot]);
  });
  return inCone.map((ratio, slot) => {
    const element = ofCell[cells[slot]];
    return mostInCone[element] <= BARELY_STAR_SHAPED * mostInCell[element] ? ratio : inCell[slot];
  });
}

/** m_K |F|/|K| for each side of each face, or on a polytope what takes its place. */
export function traceRatios(mesh: Mesh, faces: Faces): Float64Array {
  const { start, ofCell } = polytopeCells(mesh);
  const ratios = mesh.polytopes ? coneRatios(mesh, faces) : new Float64Array(2 * faces.count);
  faces.cells.forEach((cell, slot) => {
    if (cell >= 0 && start[ofCell[cell] + 1] - start[ofCell[cell]] === 1)
      ratios[slot] = ratioInCell(mesh, cell, faces.sides[slot]);
  });
  return ratios;
}

/** C_star: the greatest ratio of an element's diameter to the height of one of its cones. */
export function starConstant(mesh: Mesh, faces: Faces): number {
  const { ofCell } = polytopeCells(mesh);
  const { diameters } = polytopeGeometry(mesh);
  return coneRatios(mesh, faces).reduce((most, ratio, slot) => {
    const cell = faces.cells[slot];
    return cell < 0 ? most : Math.max(most, (diameters[ofCell[cell]] * ratio) / mesh.dimension);
  }, 0);
}

/** The diameter of a face. A point has none, so in 1D it is that of the shorter cell. */
export function faceDiameter(mesh: Mesh, { cells, sides }: Faces, face: number): number {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const cell = cells[2 * face];
  if (dimension === 2) return facetMeasure(mesh, cell, sides[2 * face]);
  if (dimension === 1) {
    const other = cells[2 * face + 1];
    return Math.min(cellDiameter(mesh, cell), other < 0 ? Infinity : cellDiameter(mesh, other));
  }
  const corners = referenceCells[mesh.cellShapes[cell]].facets[sides[2 * face]];
  let largest = 0;
  for (let i = 1; i < corners.length; i++) {
    for (let j = 0; j < i; j++) {
      const a = 3 * cellVertices[cellStart[cell] + corners[i]];
      const b = 3 * cellVertices[cellStart[cell] + corners[j]];
      let squared = 0;
      for (let m = 0; m < 3; m++) squared += (coordinates[a + m] - coordinates[b + m]) ** 2;
      largest = Math.max(largest, squared);
    }
  }
  return Math.sqrt(largest);
}
