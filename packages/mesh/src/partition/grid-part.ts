import { checkKeys, checkWhole } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { boxMesh, type BoxOptions } from '../generators/box.js';
import { intervalMesh, type IntervalOptions } from '../generators/interval.js';
import { meshLines } from '../generators/mesh-lines.js';
import { rectangleMesh, type RectangleOptions } from '../generators/rectangle.js';
import type { Mesh } from '../mesh.js';
import { GHOST_LAYERS } from './part.js';
import { meshPart, partitionMesh } from './partition.js';

/** The options of one of the grid generators, under its name. */
export type GridOptions =
  | { readonly interval: IntervalOptions }
  | { readonly rectangle: RectangleOptions }
  | { readonly box: BoxOptions };

const GENERATORS = {
  interval: { axes: ['x'], generate: intervalMesh },
  rectangle: { axes: ['x', 'y'], generate: rectangleMesh },
  box: { axes: ['x', 'y', 'z'], generate: boxMesh },
} as const;

/** The blocks from `from` up to `to` along each axis. */
interface Box {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

const widthsOf = ({ from, to }: Box): number[] => to.map((end, m) => end - from[m]);

/** Cuts a box into `count` boxes of nearly equal size. Some are empty if it is too small. */
function cutBox(box: Box, count: number): Box[] {
  if (count === 1) return [box];
  const widths = widthsOf(box);
  const axis = widths.lastIndexOf(Math.max(...widths));
  const half = Math.floor(count / 2);
  const middle = box.from[axis] + Math.round((widths[axis] * half) / count);
  return [
    ...cutBox({ ...box, to: box.to.with(axis, middle) }, half),
    ...cutBox({ ...box, from: box.from.with(axis, middle) }, count - half),
  ];
}

/**
 * A box with room for its ghost cells, and one block more, which takes the false boundary with it
 * when it is cut off. It starts at even indices, so that alternating patterns keep their phase.
 */
function withMargin({ from, to }: Box, counts: readonly number[]): Box {
  const margin = GHOST_LAYERS + 1;
  return {
    from: from.map((start) => Math.max(0, start - margin) & ~1),
    to: to.map((end, m) => Math.min(counts[m], end + margin)),
  };
}

/** The place of a block in a box, x fastest. */
function placeIn({ from, to }: Box, i: number, j: number, k: number): number {
  return i - from[0] + (to[0] - from[0]) * (j - from[1] + (to[1] - from[1]) * (k - from[2]));
}

/** The owners and places of the cells of `window`, if each of `boxes` is a part. */
function ownersIn(window: Box, boxes: readonly Box[], cellCount: number) {
  const perBlock = cellCount / widthsOf(window).reduce((a, b) => a * b);
  const [owners, places] = [new Int32Array(cellCount), new Int32Array(cellCount)];
  boxes.forEach((box, owner) => {
    const from = box.from.map((start, m) => Math.max(start, window.from[m]));
    const to = box.to.map((end, m) => Math.min(end, window.to[m]));
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        const first = perBlock * placeIn(window, from[0], j, k);
        const place = perBlock * placeIn(box, from[0], j, k);
        for (let c = 0; c < perBlock * (to[0] - from[0]); c++) {
          owners[first + c] = owner;
          places[first + c] = place + c;
        }
      }
    }
  });
  return { count: boxes.length, owners, places };
}

/** One of `count` parts of a generated grid. The whole mesh is never built, and may pass `MAX_CELLS`. */
export function gridPart(grid: GridOptions, count: number, index: number): Mesh {
  checkKeys(grid, Object.keys(GENERATORS), 'the grid of gridPart');
  if (Object.keys(grid).length !== 1)
    throw invalidInput('gridPart needs exactly one of "interval", "rectangle" and "box".');
  checkWhole(count, 'The number of parts', 1);
  checkWhole(index, 'The index of a part', 0, count - 1);
  const [[kind, options]] = Object.entries(grid) as [keyof typeof GENERATORS, BoxOptions][];
  const { axes } = GENERATORS[kind];
  const generate = GENERATORS[kind].generate as (options: object) => Mesh;
  const given = axes.map((axis) => options[axis]);
  const lines = meshLines(kind, given, options.cells, 1 / count);
  const counts = [0, 1, 2].map((m) => (m < axes.length ? lines[m].length - 1 : 1));
  const boxes = cutBox({ from: [0, 0, 0], to: counts }, count);
  if (boxes.some((box) => widthsOf(box).includes(0))) {
    const whole = generate(options);
    return meshPart(whole, partitionMesh(whole, count), index).mesh;
  }
  const window = withMargin(boxes[index], counts);
  const ownLines = axes.map((axis, m) => [axis, lines[m].slice(window.from[m], window.to[m] + 1)]);
  const cells = widthsOf(window).slice(0, axes.length);
  const mesh = generate({ ...options, ...Object.fromEntries(ownLines), cells });
  return meshPart(mesh, ownersIn(window, boxes, mesh.cellCount), index).mesh;
}
