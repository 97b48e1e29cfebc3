import { FemError } from '@fem/core';
import { encode } from 'fast-png';
import { INK } from '../colours.js';
import type { Bitmap, Box, Figure, Item, Panel, PathItem } from '../figure.js';
import { blend, emptyBitmap, PixelGrid } from './bitmap.js';
import { textStrokes } from './font.js';
import { Pen } from './pen.js';

const MOST_PIXELS = 100_000_000;

export function encodeBitmap(bitmap: Bitmap): Uint8Array {
  return encode({ ...bitmap, channels: 4 }, { zlib: { level: 5 } });
}

function drawPath(pen: Pen, panel: Panel, path: Omit<PathItem, 'kind'>): void {
  const { points } = path;
  const column = (i: number) => panel.left + points[i] * panel.scale - 0.5;
  const row = (i: number) => panel.top + points[i + 1] * panel.scale - 0.5;
  for (let i = 0; i < points.length; i += 2) {
    if (Number.isNaN(points[i])) continue;
    const from = i === 0 || Number.isNaN(points[i - 2]) ? i : i - 2;
    pen.segment(column(from), row(from), column(i), row(i), path.width * panel.scale);
  }
  pen.ink(path.colour, path.opacity);
}

/** Stretches an image over a box. Fields are sampled at the size of their box, so stay sharp. */
function drawImage(target: Bitmap, panel: Panel, box: Box, image: Bitmap): void {
  const { left, top, width, height } = new PixelGrid(box, panel.scale);
  const { data } = image;
  for (let row = 0; row < height; row++) {
    const source = Math.floor(((row + 0.5) * image.height) / height) * image.width;
    const start = (panel.top + top + row) * target.width + panel.left + left;
    for (let column = 0; column < width; column++) {
      const at = 4 * (source + Math.floor(((column + 0.5) * image.width) / width));
      const colour = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
      if (data[at + 3] > 0) blend(target, start + column, colour, data[at + 3] / 255);
    }
  }
}

function draw(target: Bitmap, pen: Pen, panel: Panel, item: Item): void {
  switch (item.kind) {
    case 'path':
      return drawPath(pen, panel, item);
    case 'text':
      return drawPath(pen, panel, { ...textStrokes(item), colour: INK });
    case 'image':
      return drawImage(target, panel, item.box, item.bitmap);
    case 'rectangle': {
      const dot = emptyBitmap(1, 1);
      blend(dot, 0, item.colour, 1);
      return drawImage(target, panel, item.box, dot);
    }
  }
}

/** The bytes of a PNG file of the figure, on white. */
export function toPng(figure: Figure): Uint8Array {
  const { width, height } = figure;
  if (width * height > MOST_PIXELS) {
    const size = `${width} by ${height} pixels, and the limit is ${MOST_PIXELS} in all`;
    throw new FemError('limit-exceeded', `The figure has ${size}. Use fewer or narrower panels.`);
  }
  const bitmap = emptyBitmap(width, height);
  bitmap.data.fill(255);
  const pen = new Pen(bitmap);
  for (const panel of figure.panels) {
    for (const item of panel.items) draw(bitmap, pen, panel, item);
  }
  return encodeBitmap(bitmap);
}
