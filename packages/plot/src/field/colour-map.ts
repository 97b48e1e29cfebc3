import { ABOVE, BELOW, NOT_FINITE, viridis } from '../colours.js';
import type { Item } from '../figure.js';
import type { Interval } from '../options.js';
import type { PixelGrid } from '../render/bitmap.js';
import type { Samples } from '../render/samples.js';
import type { ColourScale } from './colour-bar.js';

/** In page units. */
const MARK_RADIUS = 1.4;

/** The colour of a value that must stand out, otherwise -1. */
function alarmColour(value: number, allowed: Interval): number {
  if (!Number.isFinite(value)) return NOT_FINITE;
  return value < allowed[0] ? BELOW : value > allowed[1] ? ABOVE : -1;
}

export function fieldImage({ grid, values, owners }: Samples, scale: ColourScale): Item {
  const colours = viridis();
  const [lower, upper] = scale.range;
  return grid.paint((pixel) => {
    if (owners[pixel] < 0) return -1;
    const alarm = alarmColour(values[pixel], scale.check.allowed);
    const index = Math.floor(((values[pixel] - lower) / (upper - lower)) * colours.length);
    return alarm >= 0 ? alarm : colours[Math.max(0, Math.min(colours.length - 1, index))];
  });
}

/**
 * A dot on each vertex that must stand out, since its cells may be smaller than a pixel. The nearest
 * vertex wins, so that an undershoot does not hide the overshoot next to it.
 */
export function alarmMarks(
  grid: PixelGrid,
  places: Float64Array,
  values: Float64Array,
  allowed: Interval,
): Item[] {
  if (values.every((value) => alarmColour(value, allowed) < 0)) return [];
  const { width, height } = grid;
  const radius = Math.max(1, MARK_RADIUS * grid.scale);
  const colours = new Int32Array(width * height).fill(-1);
  const nearest = new Float32Array(width * height).fill(radius * radius);
  for (let vertex = 0; vertex < values.length; vertex++) {
    const colour = alarmColour(values[vertex], allowed);
    if (colour < 0) continue;
    const x = grid.column(places[2 * vertex]);
    const y = grid.row(places[2 * vertex + 1]);
    for (let row = Math.ceil(y - radius); row <= y + radius; row++) {
      for (let column = Math.ceil(x - radius); column <= x + radius; column++) {
        const square = (column - x) * (column - x) + (row - y) * (row - y);
        const pixel = row * width + column;
        if (square >= nearest[pixel]) continue;
        nearest[pixel] = square;
        colours[pixel] = colour;
      }
    }
  }
  return [grid.paint((pixel) => colours[pixel])];
}
