import { gather } from '@fem/core/parts';
import type { BuiltMesh } from '../build/build-mesh.js';
import { invalidMesh } from '../build/input.js';
import { shownCell } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells, Shape } from '../reference-cell.js';
import { packSide } from '../topology/sides.js';
import { sideVertices, verticesOf } from '../topology/vertices.js';
import { BlendList, withBlends } from './blends.js';
import { cutPolygon } from './cut-polygon.js';
import { cutPolyhedron } from './cut-polyhedron.js';
import { findHangingNodes, type HangingNodes } from './find-hanging.js';
import { packedCorners, Pieces } from './pieces.js';

/** A side of a cell as the loops of all the vertices on it. */
function facesOn(mesh: Mesh, hanging: HangingNodes, cell: number, side: number): number[][] {
  const corners = sideVertices(mesh, cell, side);
  if (mesh.dimension === 2) return [[...hanging.path(corners[0], corners[1]), corners[1]]];
  const loops = hanging.covers.get(packSide(cell, side)) ?? [corners];
  return loops.map((loop) => hanging.completed(loop));
}

/** The simplices of a cell, or why there are none. Undefined if the cell can stay whole. */
function cutCell(
  mesh: Mesh,
  hanging: HangingNodes,
  cell: number,
  added: BlendList,
): number[][] | string | undefined {
  const corners = verticesOf(mesh, cell);
  if (mesh.dimension === 2) {
    const polygon = hanging.completed(corners);
    if (polygon.length === corners.length) return undefined;
    return cutPolygon(mesh.coordinates, 2, polygon) ?? 'crosses itself';
  }
  const { facets } = referenceCells[mesh.cellShapes[cell]];
  const faces = facets.flatMap((_, side) => facesOn(mesh, hanging, cell, side));
  // Hexahedra are all cut, since a 3D mesh has cells of one shape.
  if (faces.flat().length === 12) return undefined;
  const cone = cutPolyhedron(mesh.coordinates, faces);
  if (typeof cone === 'string') return cone;
  const apex = added.add(cone);
  return cone.triangles.map((triangle) => [apex, ...triangle]);
}

/**
 * Makes a mesh with hanging nodes conforming: a cell that has some becomes a polytope. They are found
 * in `straight`, which has the same cells, and each hanging node exactly on its side.
 */
export function joinHangingNodes(built: BuiltMesh, straight = built.mesh): BuiltMesh {
  const hanging = findHangingNodes(straight);
  if (hanging.covers.size === 0) return built;
  const { mesh, data } = built;
  const { dimension, polytopes } = mesh;
  const added = new BlendList(mesh.vertexCount);
  const pieces = new Pieces(mesh);
  const simplex = dimension === 2 ? Shape.triangle : Shape.tetrahedron;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const simplices = cutCell(mesh, hanging, cell, added);
    if (typeof simplices === 'string') {
      throw invalidMesh(
        `With its hanging nodes, the cell ${shownCell(mesh, cell)} ${simplices}. ` +
          'Make the mesh conforming there.',
      );
    }
    if (!simplices) pieces.add(cell, mesh.cellShapes[cell], verticesOf(mesh, cell));
    else for (const vertices of simplices) pieces.add(cell, simplex, vertices);
  }
  const joined = pieces.finish({
    coordinates: withBlends(mesh.coordinates, dimension, added.blends),
    onSide(cell, side) {
      const vertices = new Set(facesOn(mesh, hanging, cell, side).flat());
      return (vertex) => vertices.has(vertex);
    },
  });
  const parents = Int32Array.from(pieces.parts);
  const count = polytopes?.count ?? mesh.cellCount;
  const corners = polytopes
    ? undefined
    : packedCorners(Array.from({ length: count }, (_, cell) => verticesOf(mesh, cell)));
  const ofCell = polytopes ? parents.map((cell) => polytopes.ofCell[cell]) : parents;
  return {
    mesh: { ...joined, polytopes: { corners, ...polytopes, count, ofCell } },
    data: data.map((field) => ({
      ...field,
      values:
        field.location === 'point'
          ? withBlends(field.values, field.components, added.blends)
          : gather(field.values, field.components, parents),
    })),
  };
}
