// Follows "Simple Legacy Formats" in the VTK documentation.
import { FemError } from '@fem/core';
import type { MeshData } from '@fem/mesh';
import { type MeshFile, parseNamed, TRUNCATED } from '../reading.js';
import { quoted } from '../text.js';
import { checkCells, type Grid, gridToMesh, notUnstructured } from './grid.js';
import { LegacyScanner } from './legacy-scanner.js';
import { streamedPolyhedra } from './polyhedra.js';

type Cells = Pick<Grid, 'connectivity' | 'ends'>;

/** The attributes that are written as KEYWORD name type, with their numbers of components. */
const FIXED_WIDTHS = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
  ['EDGE_FLAGS', 1],
]);

function readEncoding(input: LegacyScanner): boolean {
  const start = input.position;
  const isBinary = input.accept('BINARY');
  const isThere = (isBinary || input.accept('ASCII')) && input.accept('DATASET');
  if (isThere) input.isBinary = isBinary;
  else input.position = start;
  return isThere;
}

function readHeader(input: LegacyScanner): void {
  input.skipBlanks();
  if (!input.sees('#')) throw input.expected('"# vtk DataFile Version"');
  input.line();
  // The title comes next, but may be blank.
  if (!readEncoding(input)) {
    input.skipBlanks();
    input.line();
    if (!readEncoding(input)) throw input.expected('ASCII or BINARY, and then DATASET,');
  }
  if (!input.skipBlanks()) throw input.expected('UNSTRUCTURED_GRID');
  if (!input.accept('UNSTRUCTURED_GRID')) throw notUnstructured(input.word());
}

/** Reads the type that ends a header, and the array after it. */
function readTyped(input: LegacyScanner, count: number, components = 1): Float64Array {
  if (!input.skipBlanks()) throw input.expected('a number type');
  const type = input.word();
  input.endHeader();
  return input.numbers(type, count * components, components);
}

/** Before version 5, each cell's points follow their count in one list. */
function readCountedCells(input: LegacyScanner, count: number, size: number): Cells {
  const start = input.position;
  input.endHeader();
  const list = input.numbers('int', size);
  const ends = new Float64Array(Math.min(count, size));
  let [from, to, cell] = [0, 0, 0];
  for (; cell < count && list[from] >= 0 && from + list[from] < size; cell++) {
    for (let left = list[from++]; left > 0; left--) list[to++] = list[from++];
    ends[cell] = to;
  }
  if (cell === count && from === size) return { connectivity: list.subarray(0, to), ends };
  const fault = `the ${count} cells do not fill the ${size} numbers announced for them`;
  throw input.error(`${fault}: they go astray by cell ${cell}. Export the file again.`, start);
}

function readCells(input: LegacyScanner): Cells {
  const [count, size] = [input.count(), input.count()];
  if (!input.accept('OFFSETS')) return readCountedCells(input, count, size);
  const start = input.position;
  const offsets = readTyped(input, count);
  if (count > 0 && (offsets[0] !== 0 || offsets[count - 1] !== size)) {
    throw input.error(`the offsets must run from 0 to ${size}. Export the file again.`, start);
  }
  input.expect('CONNECTIVITY');
  return { connectivity: readTyped(input, size), ends: offsets.subarray(1) };
}

class LegacyParser {
  private points?: Float64Array;
  private cells?: Cells;
  private types?: Float64Array;
  /** What the attributes being read belong to; nothing, for fields of the whole data set. */
  private section?: { readonly location: MeshData['location']; readonly count: number };
  private readonly data = new Map<string, MeshData>();

  constructor(private readonly input: LegacyScanner) {}

  parse(): MeshFile {
    const { input } = this;
    readHeader(input);
    while (input.skipBlanks()) {
      const start = input.position;
      const keyword = input.word().toUpperCase();
      if (keyword.startsWith('#')) input.line();
      else if (!this.readGeometry(keyword) && !this.readAttribute(keyword)) {
        input.position = start;
        throw input.expected('a keyword such as CELLS, POINT_DATA or SCALARS');
      }
    }
    const grid = this.grid();
    checkCells(grid);
    return gridToMesh(grid);
  }

  private readGeometry(keyword: string): boolean {
    const { input } = this;
    if (keyword === 'POINTS') this.points = readTyped(input, input.count(), 3);
    else if (keyword === 'CELLS') this.cells = readCells(input);
    else if (keyword === 'CELL_TYPES') {
      const count = input.count();
      input.endHeader();
      this.types = input.numbers('int', count);
    } else if (keyword === 'POINT_DATA') this.section = { location: 'point', count: input.count() };
    else if (keyword === 'CELL_DATA') this.section = { location: 'cell', count: input.count() };
    else if (keyword === 'FIELD') this.readField();
    else return false;
    return true;
  }

  private readAttribute(keyword: string): boolean {
    const { input, section } = this;
    if (!section) return false;
    const { count } = section;
    const name = input.name();
    const width = keyword === 'TEXTURE_COORDINATES' ? input.count() : FIXED_WIDTHS.get(keyword);
    if (width !== undefined) this.readArray(name, count, width);
    else if (keyword === 'SCALARS') this.readScalars(name, count);
    else if (keyword === 'LOOKUP_TABLE') this.readColours(input.count(), 4);
    else if (keyword === 'COLOR_SCALARS') {
      const components = input.count();
      this.keep(name, components, this.readColours(count, components));
    } else return false;
    return true;
  }

  private readArray(name: string, count: number, components: number): void {
    const { input } = this;
    if (input.accept('string') || input.accept('utf8_string')) {
      input.endHeader();
      return input.skipStrings(count * components, components);
    }
    const values = readTyped(input, count, components);
    // A field may hold arrays of any length, such as the time.
    if (count === this.section?.count) this.keep(name, components, values);
  }

  private readScalars(name: string, count: number): void {
    const { input } = this;
    const type = input.word();
    const hasTable = input.accept('LOOKUP_TABLE');
    const components = hasTable || input.atLineEnd() ? 1 : input.count();
    if (hasTable || input.accept('LOOKUP_TABLE')) input.word();
    input.endHeader();
    this.keep(name, components, input.numbers(type, count * components, components));
  }

  /** Colours run from 0 to 1 in text, and are bytes in binary files. */
  private readColours(count: number, components: number): Float64Array {
    const { input } = this;
    input.endHeader();
    const values = input.numbers('unsigned_char', count * components, components);
    return input.isBinary ? values.map((byte) => byte / 255) : values;
  }

  private readField(): void {
    const { input } = this;
    input.word();
    for (let left = input.checkCount(input.integer(), 'arrays'); left > 0; left--) {
      if (input.accept('NULL_ARRAY')) continue;
      const name = input.name();
      const components = input.count();
      this.readArray(name, input.count(), components);
    }
  }

  private keep(name: string, components: number, values: Float64Array): void {
    if (components === 0) return;
    const { location } = this.section!;
    this.data.set(`${location} ${name}`, { name, location, components, values });
  }

  private grid(): Grid {
    const { input, points, cells, types } = this;
    if (!points || !cells || !types) {
      const missing = !points ? 'POINTS' : !cells ? 'CELLS' : 'CELL_TYPES';
      throw input.error(`the file ends without ${missing}. ${TRUNCATED}`);
    }
    const counts = { point: points.length / 3, cell: cells.ends.length };
    const data = [...this.data.values()];
    const typeArray = {
      name: 'CELL_TYPES',
      location: 'cell',
      components: 1,
      values: types,
    } as const;
    for (const { name, location, components, values } of [typeArray, ...data]) {
      if (values.length === components * counts[location]) continue;
      throw new FemError(
        'invalid-file',
        `${quoted(name)} has ${values.length / components} entries, but there are ` +
          `${counts[location]} ${location}s. Export the file again.`,
      );
    }
    const polyhedra = streamedPolyhedra(types, cells.ends, cells.connectivity);
    return { points, ...cells, types, polyhedra, data };
  }
}

/**
 * Reads a legacy VTK unstructured grid (`.vtk`) with its point and cell data: ASCII or binary, up
 * to version 5.1.
 * @param name What to call the file in error messages.
 */
export function readVtk(content: Uint8Array | string, name?: string): MeshFile {
  return parseNamed((bytes) => new LegacyParser(new LegacyScanner(bytes)).parse(), content, name);
}
