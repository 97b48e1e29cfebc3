import { interpolateViridis, schemeCategory10, schemePastel1 } from 'd3-scale-chromatic';

export const INK = 0x1a1a1a;
export const PAPER = 0xffffff;
export const GRID = 0xe6e6e6;
export const UNGROUPED = 0xeceef1;
/** The colour of values above the upper bound. Like the next two, it is far from all of viridis. */
export const ABOVE = 0xff1030;
/** The colour of values below the lower bound. */
export const BELOW = 0x00e5ff;
/** The colour of values that are not finite. */
export const NOT_FINITE = 0xa0a0a0;

const fromHex = (text: string) => parseInt(text.slice(1), 16);

/** The 256 colours of viridis. */
export function viridis(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, i) => fromHex(interpolateViridis((i + 0.5) / 256)));
}

/** The colour with each channel multiplied by `factor`, which is at most 1. */
export function darken(colour: number, factor: number): number {
  const [red, green, blue] = [colour >> 16, (colour >> 8) & 255, colour & 255];
  return ((red * factor) << 16) | ((green * factor) << 8) | (blue * factor);
}

/** Goes through a scheme, darker with each round. */
function cycle(scheme: readonly string[], index: number): number {
  const round = Math.floor(index / scheme.length) % 3;
  return darken(fromHex(scheme[index % scheme.length]), 1 - 0.3 * round);
}

/** Colours for curves and boundaries. */
export function strongColour(index: number): number {
  return cycle(schemeCategory10, index);
}

/** Colours for regions. The scheme's first, a red, and its last, a grey, are left out. */
export function tint(index: number): number {
  return cycle(schemePastel1.slice(1, -1), index);
}
