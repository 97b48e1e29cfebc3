// Between what is under a pixel and where a point of the domain is drawn.
import type { Exhibit } from '../../state/shown.js';
import type { Pair } from '../../state/state.js';
import { sample } from '../sampler.js';
import { partOf } from '../ticks.js';
import { pointAt } from './box.js';
import type { Projection } from './projection.js';

const RAY_STEPS = 300;

/** Follows the line of sight down through the box, until it passes through the surface. */
function pickSurface(projection: Projection, exhibit: Exhibit, pixel: Pair): number[] | undefined {
  const { box } = projection;
  let clearance = NaN;
  for (let step = -1; step <= RAY_STEPS + 1; step++) {
    const height = 1 - step / RAY_STEPS;
    const point = pointAt(box, projection.spotAt(pixel, 2, height));
    const next = height - partOf(box.ranges[2], sample(exhibit, point));
    if (clearance * next <= 0) return point;
    clearance = next;
  }
  return undefined;
}

/** The point of the domain that is seen at a pixel, if any. */
export function pick(projection: Projection, exhibit: Exhibit, pixel: Pair): number[] | undefined {
  const { box, isFlat } = projection;
  if (!projection.isInWindow(pixel)) return undefined;
  if (!isFlat && box.dimension === 2) return pickSurface(projection, exhibit, pixel);
  return (isFlat ? [box.normal] : [0, 1, 2])
    .map((axis) => projection.spotAt(pixel, axis, box.at[axis]))
    .sort((a, b) => projection.project(b)[2] - projection.project(a)[2])
    .map((spot) => pointAt(box, spot))
    .find((point) => !Number.isNaN(sample(exhibit, point)));
}

/** The pixel at which a point with this value is drawn. */
export function pixelOf(projection: Projection, point: readonly number[], value: number): Pair {
  const spot = projection.box.ranges.map((range, axis) => partOf(range, point[axis] ?? value));
  const [x, y] = projection.project(spot);
  return [x, y];
}
