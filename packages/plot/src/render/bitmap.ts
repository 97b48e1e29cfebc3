import type { Bitmap, Box, Item } from '../figure.js';

export function emptyBitmap(width: number, height: number): Bitmap {
  return { width, height, data: new Uint8ClampedArray(4 * width * height) };
}

/** Lays a colour over a pixel, with an opacity above 0 and at most 1. */
export function blend(bitmap: Bitmap, pixel: number, colour: number, opacity: number): void {
  const { data } = bitmap;
  const at = 4 * pixel;
  const alpha = opacity + (data[at + 3] / 255) * (1 - opacity);
  const share = opacity / alpha;
  data[at] += share * ((colour >> 16) - data[at]);
  data[at + 1] += share * (((colour >> 8) & 255) - data[at + 1]);
  data[at + 2] += share * ((colour & 255) - data[at + 2]);
  data[at + 3] = 255 * alpha;
}

/** The pixels that a box of the page covers. */
export class PixelGrid {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;

  constructor(
    box: Box,
    readonly scale: number,
  ) {
    this.left = Math.round(box.x * scale);
    this.top = Math.round(box.y * scale);
    this.width = Math.max(1, Math.round((box.x + box.width) * scale) - this.left);
    this.height = Math.max(1, Math.round((box.y + box.height) * scale) - this.top);
  }

  /** Converts from page units to pixels. The centres of pixels are at whole numbers. */
  column(x: number): number {
    return x * this.scale - this.left - 0.5;
  }

  row(y: number): number {
    return y * this.scale - this.top - 0.5;
  }

  /** An image on these pixels. `colourOf` gives -1 for a pixel that stays clear. */
  paint(colourOf: (pixel: number) => number): Item {
    const bitmap = emptyBitmap(this.width, this.height);
    for (let pixel = 0; pixel < this.width * this.height; pixel++) {
      const colour = colourOf(pixel);
      if (colour >= 0) blend(bitmap, pixel, colour, 1);
    }
    return this.place(bitmap);
  }

  place(bitmap: Bitmap): Item {
    const [x, y, width, height] = [this.left, this.top, this.width, this.height].map(
      (pixels) => pixels / this.scale,
    );
    return { kind: 'image', box: { x, y, width, height }, bitmap };
  }
}
