// The APNG chunks of the PNG specification, third edition.
import { checkWhole } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Figure } from '../figure.js';
import { toPng } from './png.js';

const SIGNATURE_LENGTH = 8;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

/** A chunk whose data are some 32-bit numbers, and then some bytes. */
function chunk(
  type: string,
  numbers: readonly number[],
  bytes: ArrayLike<number> = [],
): Uint8Array {
  const length = 4 * numbers.length + bytes.length;
  const out = new Uint8Array(length + 12);
  const view = new DataView(out.buffer);
  view.setUint32(0, length);
  out.set(new TextEncoder().encode(type), 4);
  numbers.forEach((number, k) => view.setUint32(8 + 4 * k, number));
  out.set(bytes, 8 + 4 * numbers.length);
  view.setUint32(length + 8, crc32(out.subarray(4, length + 8)));
  return out;
}

function* chunksOf(png: Uint8Array, wanted: string): Generator<Uint8Array> {
  const view = new DataView(png.buffer, png.byteOffset);
  for (let at = SIGNATURE_LENGTH; at < png.length; at += view.getUint32(at) + 12) {
    const type = String.fromCharCode(...png.subarray(at + 4, at + 8));
    if (type === wanted) yield png.subarray(at + 8, at + 8 + view.getUint32(at));
  }
}

/**
 * An animated PNG that loops, as pieces to be joined or written one after another, so that only one
 * frame is ever in memory. All `count` figures must be equally wide, and get the height of the first.
 */
export function* toAnimatedPng(
  figures: Iterable<Figure>,
  count: number,
  framesPerSecond = 15,
): Generator<Uint8Array> {
  checkWhole(framesPerSecond, 'The number of frames a second', 1, 0xffff);
  let first: Figure | undefined;
  let frames = 0;
  let sequence = 0;
  for (const figure of figures) {
    const { width, height } = (first ??= figure);
    if (figure.width !== width) {
      const widths = `${figure.width} pixels wide, and the first ${width}`;
      throw invalidInput(`Figure ${frames + 1} of the animation is ${widths}. Make them equal.`);
    }
    const png = toPng({ ...figure, width, height });
    if (frames === 0) {
      yield png.subarray(0, SIGNATURE_LENGTH);
      for (const header of chunksOf(png, 'IHDR')) yield chunk('IHDR', [], header);
      yield chunk('acTL', [count, 0]);
    }
    // The delay is a fraction of two 16-bit numbers; the two zeros make a frame replace the last.
    yield chunk('fcTL', [sequence++, width, height, 0, 0, (1 << 16) + framesPerSecond], [0, 0]);
    for (const data of chunksOf(png, 'IDAT'))
      yield frames === 0 ? chunk('IDAT', [], data) : chunk('fdAT', [sequence++], data);
    frames++;
  }
  if (frames !== count || frames === 0)
    throw invalidInput(`The animation has ${frames} figures, not ${count}.`);
  yield chunk('IEND', []);
}
