// Follows "XML File Formats" in the VTK documentation.
import { FemError } from '@fem/core';
import type { MeshData } from '@fem/mesh';
import { paddedToThree } from '../bytes/arrays.js';
import { Scanner } from '../bytes/scanner.js';
import { type MeshFile, parseNamed } from '../reading.js';
import { quoted } from '../text.js';
import { DataArrays } from './data-arrays.js';
import { checkCells, type Grid, gridToMesh, notUnstructured } from './grid.js';
import { joinPieces } from './join-pieces.js';
import { indexedPolyhedra, POLYHEDRON, streamedPolyhedra, type Polyhedra } from './polyhedra.js';
import { parseXml, type XmlElement } from './xml.js';

function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}

function arraysIn(piece: XmlElement, section: string): XmlElement[] {
  return childrenNamed(piece, section).flatMap((parent) => childrenNamed(parent, 'DataArray'));
}

function readFields(
  arrays: DataArrays,
  elements: readonly XmlElement[],
  location: MeshData['location'],
  count: number,
): MeshData[] {
  // An array that changes in time is repeated under one name, and the last step wins.
  const byName = new Map(elements.map((it) => [it.attributes.get('Name') || 'unnamed', it]));
  return [...byName]
    .filter(([, array]) => array.attributes.get('type') !== 'String')
    .map(([name, array]) => {
      const components = arrays.count(array, 'NumberOfComponents', 1) || 1;
      return { name, location, components, values: arrays.read(array, count * components) };
    });
}

/** `named` finds an array of the section `Cells`. Each list is as long as its offsets say. */
function readPolyhedra(
  arrays: DataArrays,
  named: (name: string) => XmlElement,
  isIndexed: boolean,
  types: Float64Array,
): Polyhedra {
  if (!types.includes(POLYHEDRON)) return new Map();
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => (Number.isInteger(value) && value > most ? value : most), 0);
  const ends = arrays.read(named(isIndexed ? 'polyhedron_offsets' : 'faceoffsets'), types.length);
  const list = arrays.read(named(isIndexed ? 'polyhedron_to_faces' : 'faces'), largest(ends));
  if (!isIndexed) return streamedPolyhedra(types, ends, list);
  const offsets = named('face_offsets');
  const faceEnds = arrays.read(offsets, arrays.count(offsets, 'NumberOfTuples', largest(list) + 1));
  const points = arrays.read(named('face_connectivity'), largest(faceEnds));
  return indexedPolyhedra(types, ends, list, { ends: faceEnds, points });
}

function readPiece(input: Scanner, arrays: DataArrays, piece: XmlElement): Grid {
  const pointCount = arrays.count(piece, 'NumberOfPoints');
  const cellCount = arrays.count(piece, 'NumberOfCells');
  const required = (section: string, name?: string): XmlElement => {
    const array = arraysIn(piece, section).find(
      ({ attributes }) => !name || attributes.get('Name')?.toLowerCase() === name,
    );
    if (array) return array;
    const lack = `the piece has no ${name ?? 'coordinate'} array in <${section}>`;
    throw input.error(`${lack}. Export the file again.`, piece.start);
  };

  const coordinates = required('Points');
  const width = arrays.count(coordinates, 'NumberOfComponents', 3);
  if (width < 1 || width > 3) throw arrays.error(coordinates, 'must have 3 components.');
  const points = paddedToThree(arrays.read(coordinates, width * pointCount), width);
  const offsets = required('Cells', 'offsets');
  const ends = arrays.read(offsets, cellCount);
  const total = ends[cellCount - 1];
  if (!Number.isInteger(total) || total < 0) throw arrays.error(offsets, `cannot end in ${total}.`);
  const types = arrays.read(required('Cells', 'types'), cellCount);
  const isIndexed = arraysIn(piece, 'Cells').some(
    ({ attributes }) => attributes.get('Name') === 'polyhedron_to_faces',
  );
  return {
    points,
    ends,
    connectivity: arrays.read(required('Cells', 'connectivity'), total),
    types,
    polyhedra: readPolyhedra(arrays, (name) => required('Cells', name), isIndexed, types),
    data: [
      ...readFields(arrays, arraysIn(piece, 'PointData'), 'point', pointCount),
      ...readFields(arrays, arraysIn(piece, 'CellData'), 'cell', cellCount),
    ],
  };
}

function parseVtu(bytes: Uint8Array): MeshFile {
  const input = new Scanner(bytes);
  const root = parseXml(input, 'AppendedData');
  if (root.name !== 'VTKFile') {
    const message = `This is XML, but its root is ${quoted(root.name)}. Export the mesh as VTU.`;
    throw new FemError('invalid-file', message);
  }
  const [grid] = childrenNamed(root, 'UnstructuredGrid');
  if (!grid) throw notUnstructured(root.attributes.get('type') ?? '');
  const arrays = new DataArrays(input, root);
  // A process that owns no cells writes an empty piece.
  const pieces = childrenNamed(grid, 'Piece')
    .filter((piece) => arrays.count(piece, 'NumberOfCells') > 0)
    .map((piece) => readPiece(input, arrays, piece));
  let firstCell = 0;
  for (const piece of pieces) {
    checkCells(piece, firstCell);
    firstCell += piece.types.length;
  }
  return gridToMesh(joinPieces(pieces));
}

/**
 * Reads a VTK XML unstructured grid (`.vtu`) with its point and cell data: ASCII, base64 or
 * appended, plain or compressed by zlib or LZ4. Several pieces are joined into one mesh.
 * @param name What to call the file in error messages.
 */
export function readVtu(content: Uint8Array | string, name?: string): MeshFile {
  return parseNamed(parseVtu, content, name);
}
