import { Scanner } from '../bytes/scanner.js';
import { decodeText, quoted } from '../text.js';
import { decodeNumbers, numberType } from './number-types.js';

const PERCENT = 37;

/** Reads the names and arrays of a legacy VTK file. */
export class LegacyScanner extends Scanner {
  /** The next word, in which `%20` stands for the byte 0x20. */
  name(): string {
    this.skipBlanks();
    const start = this.position;
    this.word();
    const bytes: number[] = [];
    for (let at = start; at < Math.min(this.position, start + 1024); at++) {
      const hex = String.fromCharCode(this.bytes[at + 1], this.bytes[at + 2]);
      const isEscape = this.bytes[at] === PERCENT && /^[\da-f]{2}$/i.test(hex);
      bytes.push(isEscape ? parseInt(hex, 16) : this.bytes[at]);
      if (isEscape) at += 2;
    }
    return decodeText(Uint8Array.from(bytes));
  }

  /** A whole number that is not negative. */
  count(): number {
    return this.checkCount(this.integer(), 'values', 0);
  }

  /** Moves to the next line if the data are binary, and so start there. */
  endHeader(): void {
    if (this.isBinary) this.line();
  }

  /** Reads `count` numbers, and any metadata after them. Call `endHeader` first. */
  numbers(typeName: string, count: number, components = 1): Float64Array {
    const type = numberType(typeName);
    if (!type) throw this.error(`${quoted(typeName)} is no number type. Export the file again.`);
    this.checkCount(count, 'numbers', this.isBinary ? type.size : 1);
    let values: Float64Array;
    if (this.isBinary) {
      const start = this.advance(Math.ceil(count * type.size));
      values = decodeNumbers(this.bytes.subarray(start), type, count, false);
    } else {
      values = new Float64Array(count);
      this.decimals(values, 0, count);
    }
    this.skipMetadata(components);
    return values;
  }

  /** Passes `count` strings: lines of text, or in binary files each after its length. */
  skipStrings(count: number, components: number): void {
    if (!this.isBinary) this.line();
    for (let left = this.checkCount(count, 'strings'); left > 0; left--) {
      if (this.isBinary) this.advance(this.stringLength());
      else this.line();
    }
    this.skipMetadata(components);
  }

  /** The top two bits say whether the length takes 8, 4, 2 or 1 bytes. */
  private stringLength(): number {
    const first = this.bytes[this.advance(1)];
    let length = first & 63;
    for (let left = (8 >> (first >> 6)) - 1; left > 0; left--) {
      length = 256 * length + this.bytes[this.advance(1)];
    }
    return length;
  }

  private skipMetadata(components: number): void {
    if (!this.accept('METADATA')) return;
    if (this.accept('COMPONENT_NAMES')) {
      for (let left = this.checkCount(components, 'names'); left >= 0; left--) this.line();
    }
    if (!this.accept('INFORMATION')) return;
    for (let left = this.count(); left > 0; left--) {
      while (!this.accept('DATA')) {
        if (!this.skipBlanks()) throw this.expected('DATA');
        this.line();
      }
      // A list of strings goes on over more lines, up to the next key or a blank line.
      do this.line();
      while (left === 1 && !this.atLineEnd());
    }
  }
}
