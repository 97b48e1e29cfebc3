import { gather } from '@fem/core/parts';
import { carriedGroups } from '../groups.js';
import type { CurvedCells, FacetList, Mesh, MeshData } from '../mesh.js';
import { cellStarts } from '../reference-cell.js';

/** Some cells of a mesh as a mesh of their own, with the numbers that they and their vertices had. */
export interface Submesh {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly vertices: Int32Array;
  /** Those facets of the larger mesh that lie in this one. */
  facets(list: FacetList): FacetList;
  /** Data on the larger mesh, cut down to this one. */
  data(data: MeshData): MeshData;
}

/** The indices at which `marks` is not 0, and the place of each index among them, or -1. */
function marked(marks: Uint8Array): { indices: Int32Array; placeOf: Int32Array } {
  const placeOf = new Int32Array(marks.length);
  let count = 0;
  for (let i = 0; i < marks.length; i++) placeOf[i] = marks[i] ? count++ : -1;
  const indices = new Int32Array(count);
  for (let i = 0; i < marks.length; i++) if (marks[i]) indices[placeOf[i]] = i;
  return { indices, placeOf };
}

/** Marks the vertices of the marked cells. */
export function markVertices(mesh: Mesh, isKept: Uint8Array): Uint8Array {
  const { cellStart, cellVertices } = mesh;
  const marks = new Uint8Array(mesh.vertexCount);
  for (let cell = 0; cell < isKept.length; cell++) {
    if (!isKept[cell]) continue;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) marks[cellVertices[k]] = 1;
  }
  return marks;
}

function curvedOf({ start, points }: CurvedCells, cells: Int32Array, d: number): CurvedCells {
  const kept = new Int32Array(cells.length + 1);
  cells.forEach((cell, c) => (kept[c + 1] = kept[c] + start[cell + 1] - start[cell]));
  const copied = new Float64Array(d * kept[cells.length]);
  cells.forEach((cell, c) =>
    copied.set(points.subarray(d * start[cell], d * start[cell + 1]), d * kept[c]),
  );
  return { start: kept, points: copied };
}

/** The marked cells, in their order. Every group stays, even if it is left empty. */
export function submesh(whole: Mesh, isKept: Uint8Array): Submesh {
  const { dimension, curved } = whole;
  const { indices: cells, placeOf: cellOf } = marked(isKept);
  const { indices: vertices, placeOf: vertexOf } = marked(markVertices(whole, isKept));
  const cellShapes = whole.cellShapes.filter((_, cell) => isKept[cell]);
  const cellStart = cellStarts(cellShapes);
  const cellVertices = new Int32Array(cellStart[cells.length]);
  for (let c = 0, at = 0; c < cells.length; c++) {
    for (let k = whole.cellStart[cells[c]]; at < cellStart[c + 1]; k++)
      cellVertices[at++] = vertexOf[whole.cellVertices[k]];
  }

  const renumbered = (list: Int32Array): Int32Array =>
    list.filter((cell) => isKept[cell]).map((cell) => cellOf[cell]);
  const facets = (list: FacetList): FacetList => ({
    cells: renumbered(list.cells),
    sides: list.sides.filter((_, f) => isKept[list.cells[f]]),
  });
  const mesh: Mesh = {
    dimension,
    vertexCount: vertices.length,
    cellCount: cells.length,
    coordinates: gather(whole.coordinates, dimension, vertices),
    cellShapes,
    cellStart,
    cellVertices,
    ...carriedGroups(whole, renumbered, facets),
    ...(curved && { curved: curvedOf(curved, cells, dimension) }),
  };
  const data = (field: MeshData): MeshData => ({
    ...field,
    values: gather(field.values, field.components, field.location === 'cell' ? cells : vertices),
  });
  return { mesh, cells, vertices, facets, data };
}
