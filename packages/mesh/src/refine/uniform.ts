import { checkWhole } from '@fem/core';
import { followCircles } from '../circles.js';
import { carriedGroups } from '../groups.js';
import { checkCellCount } from '../limits.js';
import type { FacetList, Mesh } from '../mesh.js';
import { halvedPolytopes } from '../polytopes/agglomerate.js';
import { cellStarts, referenceCells, Shape, startsByShape } from '../reference-cell.js';
import { straightNodes } from '../second-order.js';
import { numberEdges } from '../topology/edges.js';
import { numberFacets } from '../topology/facets.js';
import { knownOuterFacets, outerFacets } from '../topology/outer-facets.js';
import { facetList, packSide } from '../topology/sides.js';
import { checkCurvedChildren, curvedChildren } from './curved.js';
import { ruleFor } from './rules.js';

/** Numbers the second-order nodes of a mesh: its vertices, then edges, faces and cell centres. */
function numberNodes(mesh: Mesh) {
  const { cellShapes, cellStart, cellVertices } = mesh;
  const edges = numberEdges(mesh);
  const faces = cellShapes[0] === Shape.hexahedron ? numberFacets(mesh) : undefined;
  const firstFace = mesh.vertexCount + edges.count;
  const firstCentre = firstFace + (faces?.count ?? 0);
  const centres = startsByShape(
    cellShapes,
    referenceCells.map((cell) => (cell.isSimplex ? 0 : 1)),
  );
  const nodesOf = (cell: number, out: Int32Array): void => {
    let at = 0;
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) out[at++] = cellVertices[i];
    for (let i = edges.cellStart[cell]; i < edges.cellStart[cell + 1]; i++) {
      out[at++] = mesh.vertexCount + edges.cellEdges[i];
    }
    if (faces) for (let i = 0; i < 6; i++) out[at++] = firstFace + faces.cellFacets[6 * cell + i];
    out[at] = firstCentre + centres[cell];
  };
  return { count: firstCentre + centres[mesh.cellCount], nodesOf };
}

/** The vertices and cells of the refined mesh. */
function cutCells(mesh: Mesh): Omit<Mesh, 'regions' | 'boundaries'> {
  const { dimension, curved } = mesh;
  const { count: vertexCount, nodesOf } = numberNodes(mesh);
  const cellCount = mesh.cellCount << dimension;
  const cellShapes = new Uint8Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++)
    cellShapes[cell] = mesh.cellShapes[cell >> dimension];
  const cellStart = cellStarts(cellShapes);
  const cellVertices = new Int32Array(cellStart[cellCount]);
  const coordinates = new Float64Array(dimension * vertexCount);
  coordinates.set(mesh.coordinates);

  const nodes = new Int32Array(27);
  const straight = new Float64Array(81);
  const isFixed = new Uint8Array(vertexCount).fill(1, 0, mesh.vertexCount);
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    nodesOf(cell, nodes);
    const { children } = ruleFor(mesh, cell);
    for (let i = 0; i < children.length; i++) cellVertices[at++] = nodes[children[i]];

    const count = straightNodes(mesh, cell, straight);
    const isCurved = curved !== undefined && curved.start[cell] < curved.start[cell + 1];
    const points = isCurved ? curved.points : straight;
    const first = isCurved ? curved.start[cell] : 0;
    for (let i = 0; i < count; i++) {
      if (isFixed[nodes[i]]) continue;
      if (isCurved) isFixed[nodes[i]] = 1;
      for (let k = 0; k < dimension; k++) {
        coordinates[dimension * nodes[i] + k] = points[dimension * (first + i) + k];
      }
    }
  }
  return { dimension, vertexCount, cellCount, coordinates, cellShapes, cellStart, cellVertices };
}

function childFacets(mesh: Mesh, { cells, sides }: FacetList): FacetList {
  const packed: number[] = [];
  for (let i = 0; i < cells.length; i++) {
    const first = packSide(cells[i] << mesh.dimension, 0);
    for (const side of ruleFor(mesh, cells[i]).sides[sides[i]]) packed.push(first + side);
  }
  return facetList(packed);
}

function childCells({ dimension }: Mesh, cells: Int32Array): Int32Array {
  const children = new Int32Array(cells.length << dimension);
  for (let i = 0; i < children.length; i++) {
    children[i] = (cells[i >> dimension] << dimension) + (i % (1 << dimension));
  }
  return children;
}

function refineOnce(mesh: Mesh): Mesh {
  let fine = followCircles({
    ...cutCells(mesh),
    ...carriedGroups(
      mesh,
      (cells) => childCells(mesh, cells),
      (facets) => childFacets(mesh, facets),
    ),
    ...(mesh.curved && { curved: curvedChildren(mesh, mesh.curved) }),
  });
  if (mesh.curved) checkCurvedChildren(mesh, mesh.curved, fine);
  if (mesh.polytopes) fine = { ...fine, polytopes: halvedPolytopes(fine, mesh.polytopes) };
  knownOuterFacets.set(fine, childFacets(mesh, outerFacets(mesh)));
  return fine;
}

/**
 * Halves every edge, `times` times over. Each time, cell c becomes the 2^d cells from c 2^d on, and
 * the old vertices keep their numbers. Groups carry over, and new vertices follow curved cells and
 * circles. Each polytope becomes 2^d agglomerates of the new cells.
 */
export function refineMesh(mesh: Mesh, times = 1): Mesh {
  checkWhole(times, 'The number of refinements', 0);
  if (times === 0) return mesh;
  const cellCount = mesh.cellCount * 2 ** (mesh.dimension * times);
  checkCellCount(cellCount, `Refined ${times} times, the mesh`, 'Refine it fewer times.');
  let fine = mesh.curved ? mesh : followCircles(mesh);
  for (let level = 0; level < times; level++) fine = refineOnce(fine);
  return fine;
}
