import type { BoundsCheck } from '../bounds.js';
import { ABOVE, BELOW, viridis } from '../colours.js';
import { outlineOf } from '../figure.js';
import type { Box } from '../figure.js';
import { drawHorizontalAxis, drawVerticalAxis, roomBeside } from '../layout/axis.js';
import type { Axis } from '../layout/axis.js';
import type { Page } from '../layout/page.js';
import type { Interval } from '../options.js';
import { blend, emptyBitmap } from '../render/bitmap.js';

const THICKNESS = 16;
const GAP = 16;
/** The length of the block at an end for the values past a bound, and that with its gap. */
const CAP = 12;
const CAP_ROOM = 16;

export interface ColourScale {
  readonly range: Interval;
  readonly check: BoundsCheck;
  readonly label?: string;
}

function drawGradient(page: Page, box: Box, isVertical: boolean): void {
  const colours = isVertical ? viridis().reverse() : viridis();
  const bitmap = isVertical ? emptyBitmap(1, colours.length) : emptyBitmap(colours.length, 1);
  colours.forEach((colour, pixel) => blend(bitmap, pixel, colour, 1));
  page.items.push({ kind: 'image', box, bitmap });
  page.line(outlineOf(box));
}

/** The width that `drawBarBeside` takes. It has a floor, so that figures in a row match. */
export function roomForBar({ range, label }: ColourScale): number {
  return (
    GAP + THICKNESS + Math.max(62, roomBeside({ values: range, places: [400, 0], name: label }))
  );
}

export function drawBarBeside(page: Page, { range, check, label }: ColourScale, frame: Box): void {
  const x = frame.x + frame.width + GAP;
  const top = frame.y + (check.isAbove ? CAP_ROOM : 0);
  const bottom = frame.y + frame.height - (check.isBelow ? CAP_ROOM : 0);
  const part = (y: number, height: number) => ({ x, y, width: THICKNESS, height });
  drawGradient(page, part(top, bottom - top), true);
  if (check.isAbove) page.patch(part(frame.y, CAP), ABOVE);
  if (check.isBelow) page.patch(part(bottom + CAP_ROOM - CAP, CAP), BELOW);
  drawVerticalAxis(page, { values: range, places: [bottom, top], name: label }, x + THICKNESS, 1);
}

export function drawBarBelow(page: Page, { range, check, label }: ColourScale, frame: Box): void {
  const y = page.bottom + 4;
  const [left, right] = [frame.x + 3 * CAP_ROOM, frame.x + frame.width - 3 * CAP_ROOM];
  const part = (x: number, width: number) => ({ x, y, width, height: THICKNESS });
  drawGradient(page, part(left, right - left), false);
  if (check.isBelow) page.patch(part(left - CAP_ROOM, CAP), BELOW);
  if (check.isAbove) page.patch(part(right + CAP_ROOM - CAP, CAP), ABOVE);
  const axis: Axis = { values: range, places: [left, right], name: label };
  drawHorizontalAxis(page, axis, y + THICKNESS);
}
