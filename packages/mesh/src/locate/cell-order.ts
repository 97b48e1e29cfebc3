import { multiples, select } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';

/** The cells of a range that are looked at to choose its axis. */
const SAMPLES = 8;

/** Widens the box at `boxes[at]`, its least then its greatest coordinates, to hold a cell. */
export function includeCell(mesh: Mesh, cell: number, boxes: Float64Array, at: number): void {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
    for (let k = 0; k < dimension; k++) {
      const x = coordinates[dimension * cellVertices[i] + k];
      if (x < boxes[at + k]) boxes[at + k] = x;
      if (x > boxes[at + dimension + k]) boxes[at + dimension + k] = x;
    }
  }
}

/** Makes the box at `boxes[at]` hold nothing. */
export function emptyBox(dimension: number, boxes: Float64Array, at: number): void {
  for (let k = 0; k < dimension; k++) {
    boxes[at + k] = Infinity;
    boxes[at + dimension + k] = -Infinity;
  }
}

/** The least power of two of equal parts in which `count` cells are at most `size` to a part. */
export const partCount = (count: number, size: number): number =>
  2 ** Math.max(0, Math.ceil(Math.log2(count / size)));

/** The position of the first of `count` cells in one of `parts` equal parts. */
export const partStart = (count: number, parts: number, part: number): number =>
  Math.floor((part * count) / parts);

const box = new Float64Array(6);
const spread = new Float64Array(6);
const widths = new Float64Array(3);

/** The axis along which a range is the most cells long. Mere length would cut along thin layers. */
function longestAxis(mesh: Mesh, order: Int32Array, from: number, to: number): number {
  const { dimension } = mesh;
  emptyBox(dimension, spread, 0);
  widths.fill(0);
  for (let sample = 0; sample < SAMPLES; sample++) {
    emptyBox(dimension, box, 0);
    // Steps of the golden ratio do not fall in with the rows of a grid.
    includeCell(mesh, order[from + Math.floor(((sample * 0.618034) % 1) * (to - from))], box, 0);
    for (let k = 0; k < dimension; k++) {
      spread[k] = Math.min(spread[k], box[k]);
      spread[dimension + k] = Math.max(spread[dimension + k], box[dimension + k]);
      widths[k] += box[dimension + k] - box[k];
    }
  }
  let axis = 0;
  for (let k = 0; k < dimension; k++) {
    spread[k] = (spread[dimension + k] - spread[k]) / widths[k];
    if (spread[k] > spread[axis]) axis = k;
  }
  return axis;
}

/** The cells in an order in which each half, quarter, … down to each of `parts` is compact. */
export function spatialOrder(mesh: Mesh, parts: number): Int32Array {
  const { dimension, cellCount } = mesh;
  const centres = new Float64Array(dimension * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    emptyBox(dimension, box, 0);
    includeCell(mesh, cell, box, 0);
    for (let k = 0; k < dimension; k++) centres[k * cellCount + cell] = box[k] + box[dimension + k];
  }
  const order = multiples(cellCount);
  const keys = new Float64Array(cellCount);
  const halve = (first: number, size: number): void => {
    if (size === 1) return;
    const from = partStart(cellCount, parts, first);
    const to = partStart(cellCount, parts, first + size);
    const offset = cellCount * longestAxis(mesh, order, from, to);
    for (let i = from; i < to; i++) keys[i] = centres[offset + order[i]];
    const half = Math.floor(size / 2);
    select(keys, order, from, partStart(cellCount, parts, first + half), to);
    halve(first, half);
    halve(first + half, size - half);
  };
  halve(0, parts);
  return order;
}
