import type { Box } from '../figure.js';
import { placeOn, type Frame } from '../layout/axis.js';
import { fitted, type Page } from '../layout/page.js';
import { textWidth } from '../render/font.js';
import type { Curve } from './curve.js';

const SIZE = 8;
const LONGEST = 150;
const DOT = 6;
const LEADER = 0x999999;
/** How many lines up or down a label may move from its point. */
const REACH = 20;

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

const isWithin = (inner: Box, outer: Box): boolean =>
  inner.x >= outer.x &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y >= outer.y &&
  inner.y + inner.height <= outer.y + outer.height;

/** The places for a label, from the nearest: to the right and left of its point, and further up and down. */
function* placesFor(x: number, y: number, width: number): Generator<Box> {
  for (let step = 0; step <= 2 * REACH; step++) {
    const lines = step % 2 === 1 ? -(step + 1) / 2 : step / 2;
    const gap = DOT + 2 * Math.abs(lines);
    for (const left of [x + gap, x - gap - width])
      yield { x: left, y: y + (lines - 0.5) * (SIZE + 1), width, height: SIZE };
  }
}

/** Writes each label where it covers no point and no other label. One that finds no room is left out. */
export function drawLabels(
  page: Page,
  frame: Frame,
  curves: readonly Curve[],
  series: readonly { labels?: readonly string[] }[],
): void {
  const points = series
    .flatMap(({ labels = [] }, s) =>
      labels.map((label, i) => ({
        label,
        x: placeOn(frame.x, curves[s].x[i]),
        y: placeOn(frame.y, curves[s].y[i]),
      })),
    )
    .filter(({ x, y }) => Number.isFinite(x + y));
  const taken = points.map(({ x, y }): Box => ({
    x: x - DOT / 2,
    y: y - DOT / 2,
    width: DOT,
    height: DOT,
  }));
  for (const { label, x, y } of points) {
    const text = fitted(label, LONGEST, SIZE);
    for (const box of placesFor(x, y, textWidth(text, SIZE))) {
      if (!isWithin(box, frame.box) || taken.some((other) => overlap(box, other))) continue;
      taken.push(box);
      const middle = box.y + SIZE / 2;
      if (Math.abs(middle - y) > SIZE / 2)
        page.line([x, y, box.x > x ? box.x : box.x + box.width, middle], LEADER, 0.5);
      page.text(text, box.x, middle + SIZE / 3, { size: SIZE, anchor: 'start' });
      break;
    }
  }
}
