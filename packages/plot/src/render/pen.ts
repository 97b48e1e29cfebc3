import type { Bitmap } from '../figure.js';
import { blend } from './bitmap.js';

/**
 * Draws anti-aliased lines with round ends, in pixels whose centres are at whole numbers. Segments
 * gather in a mask until `ink`, so that joints and crossings are no darker than the rest.
 */
export class Pen {
  private readonly mask: Uint8Array;
  /** The first and last marked column of each row. */
  private readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(private readonly bitmap: Bitmap) {
    this.mask = new Uint8Array(bitmap.width * bitmap.height);
    this.first = new Int32Array(bitmap.height).fill(bitmap.width);
    this.last = new Int32Array(bitmap.height).fill(-1);
  }

  segment(x0: number, y0: number, x1: number, y1: number, thickness: number): void {
    const { mask, first, last } = this;
    const { width, height } = this.bitmap;
    // A line thinner than a pixel is drawn one pixel wide, and fainter.
    const reach = Math.max(thickness, 1) / 2 + 0.5;
    const strength = 255 * Math.min(thickness, 1);
    const dx = x1 - x0;
    const dy = y1 - y0;
    const inverseSquare = 1 / (dx * dx + dy * dy || 1);
    const lastRow = Math.min(height - 1, Math.max(y0, y1) + reach);
    for (let row = Math.max(0, Math.ceil(Math.min(y0, y1) - reach)); row <= lastRow; row++) {
      // Only the part of the segment within reach of this row matters.
      const xa = dy === 0 ? x0 : x0 + dx * clamp((row - reach - y0) / dy);
      const xb = dy === 0 ? x1 : x0 + dx * clamp((row + reach - y0) / dy);
      const from = Math.max(0, Math.ceil(Math.min(xa, xb) - reach));
      const to = Math.min(width - 1, Math.floor(Math.max(xa, xb) + reach));
      for (let column = from; column <= to; column++) {
        const t = clamp(((column - x0) * dx + (row - y0) * dy) * inverseSquare);
        const offX = column - x0 - t * dx;
        const offY = row - y0 - t * dy;
        const cover = strength * clamp(reach - Math.sqrt(offX * offX + offY * offY));
        if (cover > mask[row * width + column]) mask[row * width + column] = cover;
      }
      if (from < first[row]) first[row] = from;
      if (to > last[row]) last[row] = to;
    }
  }

  /** Colours what has been drawn since the last call. */
  ink(colour: number, opacity = 1): void {
    const { bitmap, mask, first, last } = this;
    for (let row = 0; row < bitmap.height; row++) {
      const start = row * bitmap.width;
      for (let pixel = start + first[row]; pixel <= start + last[row]; pixel++) {
        if (mask[pixel] > 0) blend(bitmap, pixel, colour, (opacity * mask[pixel]) / 255);
        mask[pixel] = 0;
      }
    }
    first.fill(bitmap.width);
    last.fill(-1);
  }
}

function clamp(t: number): number {
  return t < 0 ? 0 : t > 1 ? 1 : t;
}
