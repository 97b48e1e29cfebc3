// A mesh that is cut once: NAME.parts, a short index in JSON, and a folder with a file for each
// rank. Such a file is a line of JSON, the arrays that it lists, and a checksum.
import { FemError, type Ranks } from '@fem/core';
import { decodeText, type MeshFile } from '@fem/io';
import { meshParts, type Mesh, type Partition } from '@fem/mesh';
import type { OutputFile } from '../report/files.js';
import { Fingerprint, isIntact } from '../setup/fingerprint.js';
import { slitWarnings } from '../setup/mesh-warnings.js';

const FORMAT = 'fem mesh parts 1';
const ENDING = '.parts';
const ARRAYS = { Float64Array, Int32Array, Uint8Array };

interface Index {
  readonly format: string;
  readonly count: number;
  /** Relative to the index. */
  readonly folder: string;
  /** Of the whole mesh and its data, to tell the parts of one cut from those of another. */
  readonly digest: string;
  readonly warnings: readonly string[];
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** True if a name is that of a mesh which has been cut into parts. */
export const isPartsFile = (name: string): boolean => name.toLowerCase().endsWith(ENDING);

/** The same for two files that hold the same mesh. */
export function meshDigest({ coordinates, cellVertices }: Mesh): string {
  return String(new Fingerprint().add(bytesOf(coordinates)).add(bytesOf(cellVertices)));
}

function* encode(content: object): Generator<Uint8Array> {
  const arrays: Uint8Array[] = [];
  const header = JSON.stringify(content, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(bytesOf(value));
    return { array: value.constructor.name, bytes: value.byteLength };
  });
  const checksum = new Fingerprint();
  for (const piece of [new TextEncoder().encode(`${header}\n`), ...arrays]) {
    checksum.add(piece);
    yield piece;
  }
  yield new TextEncoder().encode(String(checksum));
}

/** Undefined if the checksum does not match. */
function decode(bytes: Uint8Array): (MeshFile & { digest: string }) | undefined {
  if (!isIntact(bytes)) return undefined;
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_, value) => {
    if (!Object.hasOwn(ARRAYS, value?.array)) return value;
    const copy = new Uint8Array(bytes.subarray(at, (at += value.bytes)));
    return new ARRAYS[value.array as keyof typeof ARRAYS](copy.buffer);
  });
}

/** The files of a mesh and its data, cut into parts. Each is made when it is asked for; `path`, the index, comes last. */
export function* partFiles(
  { mesh, data }: MeshFile,
  partition: Partition,
  path: string,
): Generator<Omit<OutputFile, 'content'> & { content: Iterable<Uint8Array> }> {
  const { count } = partition;
  const folder = `${path.slice(0, -ENDING.length)}_parts`;
  const fingerprint = new Fingerprint().add(`${meshDigest(mesh)} ${count}`);
  const digest = String(data.reduce((all, { values }) => all.add(bytesOf(values)), fingerprint));
  for (const part of meshParts(mesh, partition, data))
    yield { path: `${folder}/${part.mesh.part!.index}.part`, content: encode({ digest, ...part }) };
  const name = folder.split(/[/\\]/).pop()!;
  const index: Index = {
    format: FORMAT,
    count,
    folder: name,
    digest,
    warnings: slitWarnings(mesh),
  };
  yield { path, content: [new TextEncoder().encode(`${JSON.stringify(index, null, 2)}\n`)] };
}

function parseIndex(bytes: Uint8Array): Index | undefined {
  try {
    const index = JSON.parse(decodeText(bytes));
    const isWhole =
      Number.isInteger(index.count) &&
      typeof index.folder === 'string' &&
      Array.isArray(index.warnings);
    return index.format === FORMAT && isWhole ? index : undefined;
  } catch {
    return undefined;
  }
}

/** This rank's part of the mesh and of its data. */
export function readPart(
  name: string,
  read: (name: string) => Uint8Array,
  { rank, count }: Ranks,
): MeshFile & Pick<Index, 'warnings'> {
  const again = `Cut the mesh again with "fem mesh MESH --partition ${count > 1 ? count : 'N'}".`;
  const index = parseIndex(read(name));
  if (!index) throw new FemError('invalid-file', `${name} is no index of mesh parts. ${again}`);
  if (index.count !== count) {
    throw new FemError(
      'invalid-input',
      `${name} has ${index.count} parts, so it is for "mpiexec -n ${index.count} fem solve", but this run has ${count === 1 ? 'one rank. Name the whole mesh here.' : `${count} ranks. ${again}`}`,
    );
  }
  const file = `${/^.*[/\\]/.exec(name)?.[0] ?? ''}${index.folder}/${rank}.part`;
  const part = decode(read(file));
  if (part?.digest === index.digest) return { ...part, warnings: index.warnings };
  const fault = part ? `belongs to another cut than ${name}` : 'is truncated or damaged';
  throw new FemError('invalid-file', `${file} ${fault}. ${again}`);
}
