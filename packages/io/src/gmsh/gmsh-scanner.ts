import { Scanner } from '../bytes/scanner.js';

/** Reads the `int`, `size_t` and `double` fields of a Gmsh file, as text or as binary. */
export class GmshScanner extends Scanner {
  private readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  private littleEndian = true;
  private sizeBytes = 8;

  /** Switches to binary, in the byte order of the integer 1 that comes next. */
  startBinary(sizeBytes: number): void {
    this.isBinary = true;
    this.sizeBytes = sizeBytes;
    this.littleEndian = this.bytes[this.position] === 1;
    if (this.int() !== 1) {
      throw this.error('the mark of the byte order is damaged. Save the mesh again.');
    }
  }

  int(): number {
    return this.isBinary ? this.view.getInt32(this.advance(4), this.littleEndian) : this.integer();
  }

  size(): number {
    if (!this.isBinary) return this.integer();
    const { view, littleEndian } = this;
    const at = this.advance(this.sizeBytes);
    if (this.sizeBytes === 4) return view.getUint32(at, littleEndian);
    const low = view.getUint32(littleEndian ? at : at + 4, littleEndian);
    const high = view.getUint32(littleEndian ? at + 4 : at, littleEndian);
    if (high >= 2 ** 21) throw this.error('a count or tag is over 2^53. Save the mesh again.', at);
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  doubles(out: Float64Array, index: number, count: number): void {
    if (!this.isBinary) return this.decimals(out, index, count);
    const at = this.advance(8 * count);
    for (let i = 0; i < count; i++) {
      out[index + i] = this.view.getFloat64(at + 8 * i, this.littleEndian);
    }
  }

  private readonly skipped = new Float64Array(6);

  /** Passes up to six doubles. */
  skipDoubles(count: number): void {
    this.doubles(this.skipped, 0, count);
  }

  /** A `size_t` that counts things of at least `numbers` numbers each. */
  count(what: string, numbers = 1): number {
    return this.checkCount(this.size(), what, 2 * numbers);
  }

  /** A count that is a line of text in binary files too. */
  countLine(what: string, numbers = 1): number {
    const count = this.checkCount(this.integer(), what, 2 * numbers);
    this.line();
    return count;
  }

  dimension(): number {
    const dimension = this.int();
    if (dimension >= 0 && dimension <= 3) return dimension;
    throw this.error(`an entity has dimension ${dimension}, not 0 to 3. Save the mesh again.`);
  }

  /** Returns where the next node or element starts. */
  startRecord(): number {
    if (!this.isBinary) this.skipBlanks();
    return this.position;
  }

  /** A record with a number too many or too few would shift all that follow it. */
  endRecord(start: number, what: string, tag: number): void {
    if (this.isBinary || this.atLineEnd()) return;
    const advice = 'Correct the line or save the mesh again.';
    throw this.error(`${what} ${tag} has too many or too few numbers. ${advice}`, start);
  }
}
