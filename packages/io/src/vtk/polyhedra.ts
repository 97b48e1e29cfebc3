// The three ways in which VTK's files list the faces of polyhedra.
import { FemError } from '@fem/core';

export const POLYGON = 7;
export const POLYHEDRON = 42;

/** The faces of each cell that is a polyhedron, as loops of points. */
export type Polyhedra = ReadonlyMap<number, number[][]>;

const missingFaces = (cell: number): FemError =>
  new FemError(
    'invalid-file',
    `Cell ${cell} is a polyhedron, but its list of faces is missing or damaged. Export the mesh again.`,
  );

/** Reads each polyhedron from its own part of `list`, which ends at its entry of `ends` (-1 for none). */
function readEach(
  types: Float64Array,
  ends: Float64Array,
  list: Float64Array,
  facesIn: (part: Float64Array) => number[][] | undefined,
): Polyhedra {
  const polyhedra = new Map<number, number[][]>();
  for (let cell = 0, start = 0; cell < types.length; start = Math.max(start, ends[cell++])) {
    if (types[cell] !== POLYHEDRON) continue;
    const faces = ends[cell] > start ? facesIn(list.subarray(start, ends[cell])) : undefined;
    if (!faces) throw missingFaces(cell);
    polyhedra.set(cell, faces);
  }
  return polyhedra;
}

/** From streams: the number of faces, and then for each its number of points and those points. */
export function streamedPolyhedra(
  types: Float64Array,
  ends: Float64Array,
  streams: Float64Array,
): Polyhedra {
  return readEach(types, ends, streams, (stream) => {
    const faces: number[][] = [];
    let at = 1;
    for (; stream[at] >= 1; at += stream[at] + 1) {
      faces.push([...stream.subarray(at + 1, at + 1 + stream[at])]);
    }
    return at === stream.length && faces.length === stream[0] ? faces : undefined;
  });
}

/** From a table of faces, and for each polyhedron the numbers of its own. VTK 9.4 and later write this. */
export function indexedPolyhedra(
  types: Float64Array,
  ends: Float64Array,
  faceNumbers: Float64Array,
  table: { ends: Float64Array; points: Float64Array },
): Polyhedra {
  const faceOf = (face: number): number[] => [
    ...table.points.subarray(table.ends[face - 1] ?? 0, table.ends[face]),
  ];
  return readEach(types, ends, faceNumbers, (numbers) =>
    numbers.every((face) => face in table.ends) ? Array.from(numbers, faceOf) : undefined,
  );
}
