import { FemError } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';
import { cross, distance, placeText, pointOn, type Curve, type Point } from './domain.js';

/** The edge length wanted at a point. */
export type SizeFunction = (x: number, y: number) => number;

/** Even the smallest circle gets this many edges, so that its curved cells stay valid. */
const EDGES_OF_CIRCLE = 16;
const EQUILATERAL_AREA = Math.sqrt(3) / 4;
const MOST_SAMPLED_TRIANGLES = 50_000;

/** Refuses a polygon mesh of `count` cells if they are too many. */
export function checkPolygonCells(count: number): void {
  checkCellCount(count, 'The polygon', 'Make its "size" larger.');
}

/** The user's size as a function that refuses values that cannot be honoured. */
export function checkedSize(size: number | SizeFunction, resolution: number): SizeFunction {
  const checked = (value: unknown, x?: number, y = 0): number => {
    if (typeof value === 'number' && value > resolution) return value;
    const found = `${shown(value)}${x === undefined ? '' : ` at ${placeText(x, y)}`}`;
    if (typeof value !== 'number' || !(value > 0)) {
      throw invalidInput(
        `The polygon's "size" is an edge length and must be above 0, but it is ${found}.`,
      );
    }
    throw new FemError(
      'limit-exceeded',
      `The polygon's "size" is ${found}, below the limit of ${resolution.toPrecision(2)} for a ` +
        'polygon of this extent. Make it larger.',
    );
  };
  if (typeof size === 'function') return (x, y) => checked(size(x, y), x, y);
  const constant = checked(size);
  return () => constant;
}

/** About how many cells fill these triangles, by adaptive sampling that errs on the low side. */
export function estimateCells(triangles: Point[][], size: SizeFunction): number {
  const middle = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const queue = [...triangles];
  let cells = 0;
  for (const [a, b, c] of queue) {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    const sizes = [middle(ab, bc), middle(bc, ca), middle(ca, ab)].map((point) => size(...point));
    // Coarse triangles reach into round holes, where the size need not make sense.
    const [least, most] = sizes.every((h) => h > 0)
      ? [Math.min(...sizes), Math.max(...sizes)]
      : [0, Infinity];
    const area = cross(a, b, c) / 2 / EQUILATERAL_AREA;
    if (most > least && area > 100 * least ** 2 && queue.length < MOST_SAMPLED_TRIANGLES) {
      queue.push([a, ab, ca], [ab, b, bc], [ca, bc, c], [bc, ca, ab]);
    } else {
      cells += area / most ** 2;
    }
  }
  return cells;
}

/** The points that cut a curve into edges of about the wanted size, from its start, without its end. */
export function divideCurve(curve: Curve, size: SizeFunction): Point[] {
  const { circle } = curve;
  const length = circle ? 2 * Math.PI * circle.radius : distance(curve.from, curve.to);
  const least = circle ? EDGES_OF_CIRCLE : 0;
  const density = (t: number): number => Math.max(least, length / size(...pointOn(curve, t)));

  // The number of edges up to each of `ends`, by Simpson's rule on pieces where the density is level.
  const ends = [0];
  const counts = [0];
  const integrate = (from: number, to: number, atFrom: number, atTo: number): void => {
    const middle = (from + to) / 2;
    const atMiddle = density(middle);
    const most = Math.max(atFrom, atMiddle, atTo);
    const isLevel = to - from < 1e-3 && most < 1.02 * Math.min(atFrom, atMiddle, atTo);
    if (most * (to - from) > 0.4 && !isLevel) {
      integrate(from, middle, atFrom, atMiddle);
      integrate(middle, to, atMiddle, atTo);
      return;
    }
    ends.push(to);
    counts.push(counts[counts.length - 1] + ((to - from) * (atFrom + 4 * atMiddle + atTo)) / 6);
    checkPolygonCells(counts[counts.length - 1]);
  };
  integrate(0, 1, density(0), density(1));

  const total = counts[counts.length - 1];
  const edges = Math.ceil(total - 0.23);
  const points = [curve.from];
  for (let i = 1, piece = 0; i < edges; i++) {
    const count = (total * i) / edges;
    while (counts[piece + 1] < count) piece++;
    const fraction = (count - counts[piece]) / (counts[piece + 1] - counts[piece]);
    points.push(pointOn(curve, ends[piece] + fraction * (ends[piece + 1] - ends[piece])));
  }
  return points;
}
