import type { Mesh } from '../mesh.js';
import { cellStarts } from '../reference-cell.js';

/** A piece of a mesh, with the number that each of its vertices has in the whole. */
export interface NumberedPiece {
  readonly mesh: Mesh;
  readonly numbers: ArrayLike<number>;
}

/** The straight cells of some pieces as one mesh, without groups. Every number must be in use. */
export function joinMeshes(pieces: readonly NumberedPiece[], vertexCount: number): Mesh {
  const { dimension } = pieces[0].mesh;
  const cellCount = pieces.reduce((sum, { mesh }) => sum + mesh.cellCount, 0);
  const cellShapes = new Uint8Array(cellCount);
  let firstCell = 0;
  for (const { mesh } of pieces) {
    cellShapes.set(mesh.cellShapes, firstCell);
    firstCell += mesh.cellCount;
  }
  const cellStart = cellStarts(cellShapes);
  const cellVertices = new Int32Array(cellStart[cellCount]);
  const coordinates = new Float64Array(dimension * vertexCount);
  let at = 0;
  for (const { mesh, numbers } of pieces) {
    for (const vertex of mesh.cellVertices) cellVertices[at++] = numbers[vertex];
    for (let v = 0; v < mesh.vertexCount; v++) {
      for (let m = 0; m < dimension; m++)
        coordinates[dimension * numbers[v] + m] = mesh.coordinates[dimension * v + m];
    }
  }
  const cells = { cellCount, cellShapes, cellStart, cellVertices };
  return { dimension, vertexCount, coordinates, ...cells, regions: [], boundaries: [] };
}
