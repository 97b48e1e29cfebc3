// Follows Boisvert, Pozo and Remington 1996, "The Matrix Market Exchange Formats: Initial Design".
import { matrixFromTriplets, type SparseMatrix, suggestion } from '@fem/core';
import { Scanner } from './bytes/scanner.js';
import { parseNamed } from './reading.js';
import { quoted } from './text.js';

/** Empty rows take memory but no room in the file, so its size does not bound them. */
const MAX_ROWS = 100_000_000;

/** The factor between an entry and its mirror image. */
const MIRRORS = { general: 0, symmetric: 1, hermitian: 1, 'skew-symmetric': -1 };

interface Header {
  readonly isArray: boolean;
  readonly isPattern: boolean;
  readonly mirror: number;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly entryCount: number;
}

function readChoice<T extends string>(input: Scanner, choices: readonly T[]): T {
  const word = input.word().toLowerCase();
  if (choices.includes(word as T)) return word as T;
  if (word === 'complex') {
    const message = 'the matrix is complex, and only real ones can be read.';
    throw input.error(message, input.position, 'unsupported');
  }
  throw input.error(`the header cannot say ${quoted(word)}. ${suggestion(word, choices)}`);
}

/** Moves to the next word that is in no comment, and returns whether there is one. */
function skipComments(input: Scanner): boolean {
  while (input.skipBlanks()) {
    if (!input.sees('%')) return true;
    input.line();
  }
  return false;
}

function readHeader(input: Scanner): Header {
  input.expect('%%MatrixMarket');
  readChoice(input, ['matrix']);
  const isArray = readChoice(input, ['coordinate', 'array']) === 'array';
  const fields = ['real', 'double', 'integer', ...(isArray ? [] : ['pattern'])];
  const isPattern = readChoice(input, fields) === 'pattern';
  const mirror = MIRRORS[readChoice(input, Object.keys(MIRRORS) as (keyof typeof MIRRORS)[])];
  skipComments(input);
  const rowCount = input.checkCount(input.integer(), 'rows', 0);
  const columnCount = input.checkCount(input.integer(), 'columns', 0);
  const shape = `the matrix is ${rowCount} by ${columnCount}`;
  if (Math.max(rowCount, columnCount) > MAX_ROWS) {
    throw input.error(`${shape}, over the limit of ${MAX_ROWS}.`, input.position, 'limit-exceeded');
  }
  if (mirror !== 0 && rowCount !== columnCount) {
    throw input.error(`${shape}, so it has no symmetry. Write "general" in the header.`);
  }
  const denseCount = mirror === 0 ? rowCount * columnCount : (rowCount * (rowCount + mirror)) / 2;
  const entryCount = input.checkCount(isArray ? denseCount : input.integer(), 'entries', 2);
  return { isArray, isPattern, mirror, rowCount, columnCount, entryCount };
}

class Triplets {
  count = 0;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;

  constructor(private readonly header: Header) {
    const room = header.entryCount * (header.mirror === 0 ? 1 : 2);
    this.rows = new Int32Array(room);
    this.columns = new Int32Array(room);
    this.values = new Float64Array(room);
  }

  /** Reads the value of the next entry into `values[count]`. */
  readValue(input: Scanner): void {
    if (this.header.isPattern) this.values[this.count] = 1;
    else input.decimals(this.values, this.count, 1);
    if (Number.isFinite(this.values[this.count])) return;
    throw input.error('an entry is not a finite number. Check how the matrix was computed.');
  }

  /** Keeps the value just read, with its mirror image if it has one. */
  place(row: number, column: number): void {
    const { rows, columns, values } = this;
    const { mirror } = this.header;
    rows[this.count] = row;
    columns[this.count++] = column;
    if (mirror === 0 || row === column) return;
    values[this.count] = mirror * values[this.count - 1];
    rows[this.count] = column;
    columns[this.count++] = row;
  }
}

/** Columns come one after another, from the diagonal down if there is a symmetry. */
function readArray(input: Scanner, header: Header, triplets: Triplets): void {
  const { mirror, rowCount, columnCount } = header;
  for (let column = 0; column < columnCount; column++) {
    for (let row = mirror === 0 ? 0 : column + (mirror < 0 ? 1 : 0); row < rowCount; row++) {
      skipComments(input);
      triplets.readValue(input);
      if (triplets.values[triplets.count] !== 0) triplets.place(row, column);
    }
  }
}

function readCoordinates(input: Scanner, header: Header, triplets: Triplets): void {
  const { mirror, rowCount, columnCount } = header;
  let storedSide = 0;
  for (let entry = 0; entry < header.entryCount; entry++) {
    skipComments(input);
    const start = input.position;
    const row = input.integer();
    const column = input.integer();
    triplets.readValue(input);
    const side = Math.sign(row - column);
    storedSide ||= side;
    let fault: string | undefined;
    if (!input.atLineEnd() && input.skipBlanks() && !input.sees('%')) {
      fault = 'has too many or too few numbers. Check the type in the header.';
    } else if (row < 1 || row > rowCount || column < 1 || column > columnCount) {
      fault = `lies outside the ${rowCount} by ${columnCount} matrix. Indices count from 1.`;
    } else if (mirror !== 0 && side * storedSide < 0) {
      fault = 'is in the second triangle. Give only one, or write "general" in the header.';
    } else if (mirror < 0 && side === 0 && triplets.values[triplets.count] !== 0) {
      fault = 'is not zero, as the diagonal of a skew-symmetric matrix must be.';
    }
    if (fault) throw input.error(`the entry (${row}, ${column}) ${fault}`, start);
    triplets.place(row - 1, column - 1);
  }
}

function parseMatrix(bytes: Uint8Array): SparseMatrix {
  const input = new Scanner(bytes);
  const header = readHeader(input);
  const triplets = new Triplets(header);
  (header.isArray ? readArray : readCoordinates)(input, header, triplets);
  if (skipComments(input)) {
    throw input.error(`more follows the ${header.entryCount} entries. Correct the line of sizes.`);
  }
  const { count, rows, columns, values } = triplets;
  return matrixFromTriplets(
    header.rowCount,
    header.columnCount,
    rows.subarray(0, count),
    columns.subarray(0, count),
    values.subarray(0, count),
  );
}

/**
 * Reads a real, integer or pattern matrix in the Matrix Market format, coordinate or array. A
 * symmetric or skew-symmetric one comes back with both triangles. Repeated entries are added up.
 * @param name What to call the file in error messages.
 */
export function readMatrixMarket(content: Uint8Array | string, name?: string): SparseMatrix {
  return parseNamed(parseMatrix, content, name);
}
