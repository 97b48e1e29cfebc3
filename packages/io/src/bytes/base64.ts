import type { ByteWriter } from './byte-writer.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PAD = 61;

const letters = Uint8Array.from(ALPHABET, (letter) => letter.charCodeAt(0));
const sextets = Int8Array.from({ length: 256 }, (_, byte) => letters.indexOf(byte));

export function writeBase64(writer: ByteWriter, bytes: Uint8Array): void {
  const size = bytes.length;
  const out = writer.reserve(4 * Math.ceil(size / 3));
  for (let i = 0, at = 0; i < size; i += 3) {
    const hasSecond = i + 1 < size;
    const hasThird = i + 2 < size;
    const bits =
      (bytes[i] << 16) | (hasSecond ? bytes[i + 1] << 8 : 0) | (hasThird ? bytes[i + 2] : 0);
    out[at++] = letters[bits >> 18];
    out[at++] = letters[(bits >> 12) & 63];
    out[at++] = hasSecond ? letters[(bits >> 6) & 63] : PAD;
    out[at++] = hasThird ? letters[bits & 63] : PAD;
  }
}

/**
 * The first `size` bytes that `text` encodes, or fewer if it ends or stops being base64. Padding
 * may come in the middle, since most VTK writers encode an array's header and data apart.
 */
export function decodeBase64(text: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(Math.min(size, text.length));
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let i = 0; i < text.length && length < size; i++) {
    const sextet = sextets[text[i]];
    if (sextet >= 0) {
      bits = ((bits & 0xff) << 6) | sextet;
      bitCount += 6;
      if (bitCount >= 8) out[length++] = bits >> (bitCount -= 8);
    } else if (text[i] === PAD) bitCount = 0;
    else if (text[i] > 32) break;
  }
  return out.subarray(0, length);
}
