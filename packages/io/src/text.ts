import { FemError } from '@fem/core';

type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-16 and UTF-32 show in a byte-order mark, or else in the zero bytes of Latin letters. */
function wideEncoding(sample: Uint8Array): WideEncoding | undefined {
  const [a, b, c, d] = sample;
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return 'utf-32le';
  if (a === 0 && b === 0) return 'utf-32be';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (8 * Math.abs(zeros[0] - zeros[1]) <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

/** Bytes 0x80 to 0x9f, which some versions of Node decode as Latin-1 controls. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder('windows-1252').decode(bytes);
    return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  }
}

function withoutUtf8Mark(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf)
    start += 3;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
}

/** Just under the longest string that V8 holds. */
const MAX_TEXT_BYTES = 500e6;

/**
 * Decodes a text file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order
 * mark, and Windows-1252 if it is none of these. Every kind of line end becomes `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    const limit = `${MAX_TEXT_BYTES / 1e6} MB`;
    throw new FemError('limit-exceeded', `The file is too long to read as text: over ${limit}.`);
  }
  const encoding = wideEncoding(bytes.subarray(0, 256));
  let text: string;
  if (encoding === undefined) text = decodeNarrow(withoutUtf8Mark(bytes));
  else if (encoding.startsWith('utf-16')) text = new TextDecoder(encoding).decode(bytes);
  else text = decodeUtf32(bytes, encoding === 'utf-32le');
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

/** A file as bytes in which ASCII characters take one byte each. Binary parts are left alone. */
export function narrowBytes(content: Uint8Array | string): Uint8Array {
  if (typeof content === 'string') return withoutUtf8Mark(new TextEncoder().encode(content));
  if (!ArrayBuffer.isView(content)) {
    const advice = 'Wrap an ArrayBuffer in new Uint8Array(…)';
    throw new FemError('invalid-input', `Expected a Uint8Array or a string. ${advice}.`);
  }
  // Every binary format that we read opens with more text than this.
  const isWide = wideEncoding(content.subarray(0, 16)) !== undefined;
  return isWide ? narrowBytes(decodeText(content)) : withoutUtf8Mark(content);
}

/** Text from a file, short and printable, in quotation marks for an error message. */
export function quoted(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${short.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?')}"`;
}
