import { FemError } from '@fem/core';
import { distance, placeText, type Outline, type Point } from '../polygon/domain.js';
import { Basin, dot, moved, type Shore, type Velocity } from './basin.js';

/** A part of a streamline, by arc length. */
export class Streamline {
  readonly points: Point[] = [];
  /** The unit tangent at each point. */
  readonly tangents: Point[] = [];
  /** The arc length up to each point. */
  readonly lengths: number[] = [];

  get length(): number {
    return this.lengths[this.lengths.length - 1];
  }

  /** The arc length at which it passes a point that lies close to it. */
  nearestTo(point: Point): number {
    const gaps = this.points.map((own) => distance(own, point));
    const k = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
    const ahead = dot(this.tangents[k], moved(point, this.points[k], -1));
    return Math.max(0, Math.min(this.length, this.lengths[k] + ahead));
  }

  /** The point at an arc length, by cubic Hermite interpolation. */
  at(length: number): Point {
    const { points, tangents, lengths } = this;
    if (points.length === 1) return points[0];
    let [k, last] = [0, points.length - 1];
    while (last - k > 1) {
      const middle = (k + last) >> 1;
      if (lengths[middle] <= length) k = middle;
      else last = middle;
    }
    const h = lengths[last] - lengths[k];
    const t = (length - lengths[k]) / h;
    const rise = t * t * (3 - 2 * t);
    const [from, to] = [points[k], points[last]];
    const chord = moved(from, [to[0] - from[0], to[1] - from[1]], rise);
    return moved(
      moved(chord, tangents[k], h * t * (1 - t) ** 2),
      tangents[last],
      h * t * t * (t - 1),
    );
  }
}

/** A streamline up to where it meets the outline. */
export interface Passage {
  readonly line: Streamline;
  readonly end: Shore;
}

/** The error allowed in one step, and the longest step, as parts of the polygon's extent. */
const TOLERANCE = 1e-10;
const LONGEST_STEP = 1 / 32;
/** A line that has turned this far, or is this many times the extent, is taken to be closed. */
const MOST_TURNING = 100 * Math.PI;
const MOST_LENGTH = 1000;

/** The error for a flow that no mesh or expansion along its streamlines can follow. */
export function trappedFlow(fault: string, near?: Point): FemError {
  const place = near ? ` near ${placeText(...near)}` : '';
  return new FemError(
    'unsupported',
    `The flow ${fault}${place}, but every streamline must cross the domain from ` +
      'inflow to outflow. Closed streamlines, sources and sinks need another mesh, and a method such as afc or supg.',
  );
}

/** A classical Runge–Kutta step. */
function advance(field: (point: Point) => Point, from: Point, k1: Point, h: number): Point {
  const k2 = field(moved(from, k1, h / 2));
  const k3 = field(moved(from, k2, h / 2));
  const k4 = field(moved(from, k3, h));
  const slope = (m: number): number => (k1[m] + 2 * (k2[m] + k3[m]) + k4[m]) / 6;
  return moved(from, [slope(0), slope(1)], h);
}

/** Cuts the last step of a line, which ends outside, where it crosses the outline. */
function cutAtShore(basin: Basin, line: Streamline, field: (point: Point) => Point): Shore {
  const { points, tangents, lengths } = line;
  const last = points.length - 1;
  const slack = basin.domain.resolution / 1000;
  let [inside, outside] = [lengths[last - 1], lengths[last]];
  while (outside - inside > slack) {
    const middle = (inside + outside) / 2;
    if (basin.depthOf(line.at(middle)) >= -slack) inside = middle;
    else outside = middle;
  }
  const end = basin.nearestShore(line.at(outside));
  [points[last], tangents[last], lengths[last]] = [end.point, field(end.point), outside];
  return end;
}

/**
 * Follows the flow (`sense` 1) or goes against it (-1) from a point to the outline. The step is
 * under error control down to `finest`, which carries it across the kinks of interpolated data.
 */
export function trace(basin: Basin, start: Point, sense: number, finest: number): Passage {
  const { extent, resolution } = basin.domain;
  let isNearShore = true;
  // Data may end at the outline, so the stages of a step never look past it.
  const field = (point: Point): Point =>
    moved([0, 0], basin.directionAt(isNearShore ? basin.clamp(point) : point), sense);
  const line = new Streamline();
  let [point, tangent, length] = [start, field(start), 0];
  let [step, depth, turning] = [LONGEST_STEP * extent, 0, 0];
  const record = (): void => {
    line.points.push(point);
    line.tangents.push(tangent);
    line.lengths.push(length);
  };
  record();
  while (turning < MOST_TURNING && length < MOST_LENGTH * extent) {
    if (depth < step) depth = basin.depthOf(point);
    isNearShore = depth < step;
    const half = advance(field, point, tangent, step / 2);
    const next = advance(field, half, field(half), step / 2);
    const excess = distance(next, advance(field, point, tangent, step)) / (15 * TOLERANCE * extent);
    const onward = field(next);
    const isSmooth = dot(tangent, onward) > 0 && distance(point, next) > step / 2;
    if (step > finest && (excess > 1 || !isSmooth)) {
      step = Math.max(finest, step / 3);
      continue;
    }
    turning += distance(tangent, onward);
    [point, tangent, length] = [next, onward, length + step];
    record();
    depth = isNearShore ? basin.depthOf(point) : depth - step;
    if (depth < -resolution) return { line, end: cutAtShore(basin, line, field) };
    if (!isSmooth) {
      if (basin.depthOf(point) < 2 * finest) return { line, end: basin.nearestShore(point) };
      throw trappedFlow('has a stagnation point', point);
    }
    step = Math.min(LONGEST_STEP * extent, step * Math.min(3, 0.9 * excess ** -0.2));
    step = Math.max(step, finest);
  }
  throw trappedFlow('has closed or spiralling streamlines', point);
}

/**
 * A function that follows a velocity from a point of a polygon to its outline: downstream, or
 * upstream if `sense` is -1. It throws if the streamline is closed or ends inside.
 */
export function streamlineTracer(
  outline: Outline,
  velocity: Velocity,
): (start: readonly [number, number], sense?: 1 | -1) => Streamline {
  const basin = new Basin(outline, velocity);
  return (start, sense = 1) => trace(basin, start, sense, 1e-5 * basin.domain.extent).line;
}
