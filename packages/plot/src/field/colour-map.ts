import { ABOVE, BELOW, NOT_FINITE, viridis } from '../colours.js';
import type { Item } from '../figure.js';
import type { Interval } from '../options.js';
import type { Samples } from '../render/samples.js';

/** In page units. */
const MARK_RADIUS = 1.75;

export function fieldImage({ grid, values, owners }: Samples, [lower, upper]: Interval): Item {
  const colours = viridis();
  return grid.paint((pixel) => {
    if (owners[pixel] < 0 || Number.isNaN(values[pixel])) return -1;
    const index = Math.floor(((values[pixel] - lower) / (upper - lower)) * colours.length);
    return colours[Math.max(0, Math.min(colours.length - 1, index))];
  });
}

/** The colour of a value that must stand out, otherwise -1. */
function alarmColour(value: number, allowed: Interval): number {
  if (!Number.isFinite(value)) return NOT_FINITE;
  return value < allowed[0] ? BELOW : value > allowed[1] ? ABOVE : -1;
}

/**
 * An image of where the field is not finite or not allowed, if anywhere. Each such vertex gets a dot
 * too, since its cells may be smaller than a pixel. The nearest vertex wins, so that an undershoot
 * does not hide the overshoot next to it.
 */
export function alarmImage(
  samples: Samples,
  places: Float64Array,
  values: Float64Array,
  allowed: Interval,
): Item[] {
  if (values.every((value) => alarmColour(value, allowed) < 0)) return [];
  const { grid, owners } = samples;
  const { width } = grid;
  const radius = Math.max(1.5, MARK_RADIUS * grid.scale);
  const colours = owners.map((owner, i) =>
    owner < 0 ? -1 : alarmColour(samples.values[i], allowed),
  );
  const nearest = new Float32Array(owners.length).fill(radius * radius);
  for (let vertex = 0; vertex < values.length; vertex++) {
    const colour = alarmColour(values[vertex], allowed);
    if (colour < 0) continue;
    const x = grid.column(places[2 * vertex]);
    const y = grid.row(places[2 * vertex + 1]);
    // A dot stays inside the domain, unless that is too thin here to cover a pixel.
    const at = Math.floor(y) * width + Math.floor(x);
    const isThin =
      Math.max(owners[at], owners[at + 1], owners[at + width], owners[at + width + 1]) < 0;
    for (let row = Math.ceil(y - radius); row <= y + radius; row++) {
      for (let column = Math.ceil(x - radius); column <= x + radius; column++) {
        const square = (column - x) * (column - x) + (row - y) * (row - y);
        const pixel = row * width + column;
        if (square >= nearest[pixel] || (owners[pixel] < 0 && !isThin)) continue;
        nearest[pixel] = square;
        colours[pixel] = colour;
      }
    }
  }
  return [grid.paint((pixel) => colours[pixel])];
}
