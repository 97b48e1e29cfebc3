import { type ErrorCode, FemError } from '@fem/core';
import { TRUNCATED } from '../reading.js';
import { decodeText, quoted } from '../text.js';
import { parseDecimal } from './decimal.js';

const [LF, CR, SPACE, PLUS, MINUS, ZERO] = [10, 13, 32, 43, 45, 48];

/** Longer words and lines are cut here; no name or keyword comes near it. */
const MAX_TEXT = 4096;

/** Reads words and numbers from bytes, and makes errors that say where. */
export class Scanner {
  /** Whether the file has binary parts, so that places are byte offsets and not lines. */
  isBinary = false;
  private readonly single = new Float64Array(1);

  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  /** "line 12" or "byte 3456". */
  place(at: number): string {
    if (this.isBinary) return `byte ${at}`;
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < Math.min(at, bytes.length - 1); i++) {
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    }
    return `line ${line}`;
  }

  error(message: string, at = this.position, code: ErrorCode = 'invalid-file'): FemError {
    return new FemError(code, `At ${this.place(at)}, ${message}`);
  }

  /** The error for finding something other than `what` next. */
  expected(what: string): FemError {
    if (!this.skipBlanks()) return this.error(`the data end before ${what}. ${TRUNCATED}`);
    const at = this.position;
    const word = this.word();
    const advice = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word)
      ? 'Write numbers with a decimal point, and blanks between them.'
      : 'Correct the file or export it again.';
    return this.error(`expected ${what} but found ${quoted(word)}. ${advice}`, at);
  }

  /** Moves to the next word, and returns whether there is one. */
  skipBlanks(): boolean {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.position = at;
    return at < bytes.length;
  }

  /** Whether the current line has no more words. */
  atLineEnd(): boolean {
    const { bytes } = this;
    for (let at = this.position; at < bytes.length; at++) {
      if (bytes[at] === LF || bytes[at] === CR) return true;
      if (bytes[at] > SPACE) return false;
    }
    return true;
  }

  text(start: number, end: number): string {
    return decodeText(this.bytes.subarray(start, Math.min(end, start + MAX_TEXT)));
  }

  /** The next word, or '' at the end. */
  word(): string {
    this.skipBlanks();
    const { bytes, position: start } = this;
    while (this.position < bytes.length && bytes[this.position] > SPACE) this.position++;
    return this.text(start, this.position);
  }

  /** The rest of the current line, trimmed. Moves to the first byte of the next. */
  line(): string {
    const { bytes, position: start } = this;
    let at = start;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    const ending = bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    this.position = Math.min(at + ending, bytes.length);
    return this.text(start, at).trim();
  }

  /** Whether the ASCII `text` comes next, in any letter case. */
  sees(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      const byte = this.bytes[this.position + i];
      const code = text.charCodeAt(i);
      const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
      if (byte !== code && !(isLetter && byte === (code ^ 32))) return false;
    }
    return true;
  }

  /** Passes the next word if it is `keyword`, in any letter case, and otherwise stays put. */
  accept(keyword: string): boolean {
    const start = this.position;
    this.skipBlanks();
    const end = this.position + keyword.length;
    const isThere = this.sees(keyword) && !(this.bytes[end] > SPACE);
    this.position = isThere ? end : start;
    return isThere;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw this.expected(keyword);
  }

  /** Moves to the next `marker`, which starts with a symbol, or to the end if there is none. */
  seek(marker: string): boolean {
    for (; ; this.position++) {
      const at = this.bytes.indexOf(marker.charCodeAt(0), this.position);
      this.position = at < 0 ? this.bytes.length : at;
      if (at < 0 || this.sees(marker)) return at >= 0;
    }
  }

  integer(): number {
    const { bytes } = this;
    const end = bytes.length;
    let at = this.position;
    while (at < end && bytes[at] <= SPACE) at++;
    const sign = at < end ? bytes[at] : 0;
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === first || at - first > 15 || (at < end && bytes[at] > SPACE)) {
      return this.unusualInteger();
    }
    this.position = at;
    return sign === MINUS ? 0 - value : value;
  }

  /** Scripts write whole numbers as 3.0 or 1e+05. */
  private unusualInteger(): number {
    this.skipBlanks();
    const end = parseDecimal(this.bytes, this.position, this.single, 0);
    if (end < 0 || !Number.isSafeInteger(this.single[0])) throw this.expected('a whole number');
    this.position = end;
    return this.single[0];
  }

  /** Reads `count` numbers into `out`, from `index` on. */
  decimals(out: Float64Array, index: number, count: number): void {
    for (let i = 0; i < count; i++) {
      this.skipBlanks();
      const end = parseDecimal(this.bytes, this.position, out, index + i);
      if (end < 0) throw this.expected('a number');
      this.position = end;
    }
  }

  /** Returns `count` if the rest of the file has room for so many items of `size` bytes. */
  checkCount(count: number, what: string, size = 1): number {
    if (count < 0) throw this.error(`the count of ${what} is negative. Export the file again.`);
    if (count * size <= this.bytes.length - this.position) return count;
    const end = this.place(this.bytes.length);
    throw this.error(`${count} ${what} are announced, but the data end at ${end}. ${TRUNCATED}`);
  }

  /** Passes `size` bytes of binary data, and returns where they start. */
  advance(size: number): number {
    const start = this.position;
    if (start + size > this.bytes.length) throw this.error(`the data end too soon. ${TRUNCATED}`);
    this.position += size;
    return start;
  }
}
