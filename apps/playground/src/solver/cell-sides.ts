// A solution is drawn on small cells between its nodes. The mesh view shows the elements instead.
import { boundingBox, meshEdges, type Mesh } from '@fem/mesh';

/** Vertices that agree to this part of the mesh's size are at one place. */
const RESOLUTION = 2 ** -32;

/** A discontinuous solution comes on loose cells. This joins those that are parts of one element. */
export function welded(mesh: Mesh, elementOf: (cell: number) => number): Mesh {
  const { coordinates, cellStart, cellCount } = mesh;
  const { min, max } = boundingBox(mesh);
  const placeOf = (vertex: number, axis: number): number =>
    Math.round((coordinates[2 * vertex + axis] - min[axis]) / (max[axis] - min[axis]) / RESOLUTION);
  const cellVertices = mesh.cellVertices.slice();
  const firstAt = new Map<string, number>();
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const vertex = cellVertices[k];
      const key = `${elementOf(cell)} ${placeOf(vertex, 0)} ${placeOf(vertex, 1)}`;
      if (!firstAt.has(key)) firstAt.set(key, vertex);
      cellVertices[k] = firstAt.get(key)!;
    }
  }
  return { ...mesh, cellVertices };
}

/** The edges of a 2D mesh as pairs of vertices, without those that lie inside an element. */
export function cellSides(mesh: Mesh, elementOf: (cell: number) => number): Uint32Array {
  const { count, vertices, cellStart, cellEdges } = meshEdges(mesh);
  const elements = new Int32Array(count).fill(-1);
  const isInside = new Uint8Array(count);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const element = elementOf(cell);
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      if (elements[cellEdges[k]] === element) isInside[cellEdges[k]] = 1;
      elements[cellEdges[k]] = element;
    }
  }
  return new Uint32Array(vertices.filter((_, k) => !isInside[k >> 1]));
}
