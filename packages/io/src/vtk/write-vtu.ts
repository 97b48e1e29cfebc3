import { deflate } from '#zlib';
import type { Mesh, MeshData } from '@fem/mesh';
import { writeBase64 } from '../bytes/base64.js';
import { ByteWriter } from '../bytes/byte-writer.js';
import { writableData } from '../writable-data.js';
import { isLittleEndian } from './number-types.js';
import { outputGrid } from './output-grid.js';
import { escaped } from './xml.js';

const BLOCK_SIZE = 1 << 20;

function writeCompressed(out: ByteWriter, bytes: Uint8Array): void {
  const blocks = new ByteWriter();
  const sizes: number[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_SIZE) {
    const block = deflate(bytes.subarray(at, at + BLOCK_SIZE));
    blocks.reserve(block.length).set(block);
    sizes.push(block.length);
  }
  const lastSize = bytes.length - (sizes.length - 1) * BLOCK_SIZE;
  const header = Uint32Array.from([sizes.length, BLOCK_SIZE, lastSize, ...sizes]);
  writeBase64(out, new Uint8Array(header.buffer));
  writeBase64(out, blocks.finish());
}

function writeArray(
  out: ByteWriter,
  name: string,
  values: Float64Array | Int32Array | Uint8Array,
  components = 1,
): void {
  const type = { 1: 'UInt8', 4: 'Int32', 8: 'Float64' }[values.BYTES_PER_ELEMENT];
  const width = components === 1 ? '' : ` NumberOfComponents="${components}"`;
  out.text(`<DataArray type="${type}" Name="${escaped(name)}"${width} format="binary">\n`);
  writeCompressed(out, new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  out.text('\n</DataArray>\n');
}

function writeFields(out: ByteWriter, tag: string, fields: readonly MeshData[]): void {
  if (fields.length === 0) return;
  // ParaView colours by the array that is named here when it opens the file.
  const scalar = fields.find(({ components }) => components === 1);
  out.text(`<${tag}${scalar ? ` Scalars="${escaped(scalar.name)}"` : ''}>\n`);
  for (const { name, values, components } of fields) writeArray(out, name, values, components);
  out.text(`</${tag}>\n`);
}

/**
 * Writes a mesh and its data as a compressed VTU file in double precision. Vectors of two
 * components get a third of zero. Curved cells stay curved only if there are no point data, which
 * have values at the vertices alone. The format has no groups. Polytopes are written as such where
 * that loses nothing, and otherwise as their cells, with the cell data `polytope`.
 */
export function writeVtu(mesh: Mesh, data: readonly MeshData[] = []): Uint8Array {
  const { fields, types, faces, ...layout } = outputGrid(mesh, writableData(mesh, data));
  const pointFields = fields.filter(({ location }) => location === 'point');
  const cellFields = fields.filter(({ location }) => location === 'cell');
  const byteOrder = isLittleEndian() ? 'LittleEndian' : 'BigEndian';

  const out = new ByteWriter();
  out.text(
    '<?xml version="1.0" encoding="UTF-8"?>\n' +
      `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${byteOrder}" ` +
      'header_type="UInt32" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n' +
      `<Piece NumberOfPoints="${layout.points.length / 3}" NumberOfCells="${types.length}">\n`,
  );
  out.text('<Points>\n');
  writeArray(out, 'Points', layout.points, 3);
  out.text('</Points>\n<Cells>\n');
  writeArray(out, 'connectivity', layout.cellNodes);
  writeArray(out, 'offsets', layout.cellStart.subarray(1));
  writeArray(out, 'types', types);
  if (faces) {
    writeArray(out, 'faces', faces.streams);
    writeArray(out, 'faceoffsets', faces.ends);
  }
  out.text('</Cells>\n');
  writeFields(out, 'PointData', pointFields);
  writeFields(out, 'CellData', cellFields);
  out.text('</Piece>\n</UnstructuredGrid>\n</VTKFile>\n');
  return out.finish();
}
