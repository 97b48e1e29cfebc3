/** A rectangle on the page. As in SVG, y runs downward. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Red, green, blue and alpha of each pixel, by rows from the top. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

/** Lines with round ends. A colour is the number 0xRRGGBB. */
export interface PathItem {
  readonly kind: 'path';
  /** x and y by turns. A pair of NaN lifts the pen, and a point on its own is a dot. */
  readonly points: readonly number[];
  readonly colour: number;
  readonly width: number;
  readonly opacity?: number;
}

export interface TextItem {
  readonly kind: 'text';
  readonly text: string;
  /** The anchor, on the baseline. */
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly anchor: 'start' | 'middle' | 'end';
  /** Whether it reads from bottom to top. */
  readonly upward?: boolean;
}

export type Item =
  | PathItem
  | TextItem
  | { readonly kind: 'rectangle'; readonly box: Box; readonly colour: number }
  | { readonly kind: 'image'; readonly box: Box; readonly bitmap: Bitmap };

/** Items from back to front, in page units of `scale` pixels, from the pixel (`left`, `top`). */
export interface Panel {
  readonly left: number;
  readonly top: number;
  readonly scale: number;
  readonly items: readonly Item[];
}

/** A finished picture for `toPng`, `toSvg` or `sideBySide`. It is plain data. */
export interface Figure {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** The scene, whose layout is internal. */
  readonly panels: readonly Panel[];
}

/** The points of a path round a box. */
export function outlineOf({ x, y, width, height }: Box): number[] {
  return [x, y, x + width, y, x + width, y + height, x, y + height, x, y];
}
