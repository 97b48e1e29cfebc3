// Curves as paths on the page. A million points give a path of a few thousand.
import { placeOn } from '../layout/axis.js';
import type { Frame } from '../layout/axis.js';

/** Points in the units of the axes. One that is not finite is a gap. */
export interface Curve {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Steps to a page unit, below which points are not told apart. */
const RESOLUTION = 4;

/** The points that matter: of each run within one narrow column, the ends and the extremes. */
function thinned({ x, y }: Curve, frame: Frame): number[] {
  const columnOf = (i: number) =>
    Number.isFinite(x[i] + y[i]) ? Math.floor(placeOn(frame.x, x[i]) * RESOLUTION) : Infinity;
  const kept: number[] = [];
  for (let first = 0, next = 0; first < x.length; first = next) {
    const column = columnOf(first);
    let [low, high] = [first, first];
    for (; next < x.length && columnOf(next) === column; next++) {
      if (y[next] < y[low]) low = next;
      if (y[next] > y[high]) high = next;
    }
    kept.push(...new Set([first, Math.min(low, high), Math.max(low, high), next - 1]));
  }
  return kept;
}

/** The path of a curve, cut off at the top and bottom of the frame. */
export function curvePath(curve: Curve, frame: Frame): number[] {
  const [top, bottom] = [frame.box.y, frame.box.y + frame.box.height];
  const points: number[] = [];
  let [lastX, lastY] = [NaN, NaN];
  for (const i of thinned(curve, frame)) {
    const isGap = !Number.isFinite(curve.x[i] + curve.y[i]);
    const [x, y] = [placeOn(frame.x, curve.x[i]), isGap ? NaN : placeOn(frame.y, curve.y[i])];
    for (const edge of lastY < y ? [top, bottom] : [bottom, top]) {
      if ((lastY - edge) * (y - edge) < 0) {
        points.push(lastX + ((x - lastX) * (edge - lastY)) / (y - lastY), edge);
      }
    }
    if (y >= top && y <= bottom) points.push(x, y);
    else points.push(NaN, NaN);
    [lastX, lastY] = [x, y];
  }
  return points;
}

/** A path of dots on the points in the frame whose y is wanted, one for each place. */
export function dotPath(curve: Curve, frame: Frame, isWanted: (y: number) => boolean): number[] {
  const { box } = frame;
  const taken = new Uint8Array((box.width + 1) * (box.height + 1));
  const points: number[] = [];
  for (let i = 0; i < curve.x.length; i++) {
    const x = placeOn(frame.x, curve.x[i]);
    const y = placeOn(frame.y, curve.y[i]);
    // Outside the frame there is no such entry.
    const place = Math.round(y - box.y) * (box.width + 1) + Math.round(x - box.x);
    if (taken[place] !== 0 || !isWanted(curve.y[i])) continue;
    taken[place] = 1;
    points.push(x, y, NaN, NaN);
  }
  return points;
}
