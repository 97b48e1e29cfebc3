import { checkKeys } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import { boundingBox, type BoundingBox } from '../geometry.js';
import type { Circle } from '../mesh.js';

export type Point = readonly [number, number];

/** The corners of a polygon, in either direction. The first may be repeated at the end. */
export type Outline = readonly (readonly number[])[];

/** A hole: a circle or an outline. Its default name is `hole1`, `hole2`, … */
export interface Hole {
  name?: string;
  circle?: { center: readonly number[]; radius: number };
  outline?: Outline;
}

/** A straight side or a whole circle, directed so that the domain is on its left. */
export interface Curve {
  readonly name: string;
  /** What messages call it. */
  readonly title: string;
  readonly from: Point;
  readonly to: Point;
  readonly circle?: Circle;
}

/** A closed chain of curves. */
export type Loop = readonly Curve[];

/** The area to be meshed. */
export interface Domain {
  /** The outline, then the holes. */
  readonly loops: readonly Loop[];
  /** The names of the boundaries, in the order given. */
  readonly names: readonly string[];
  readonly box: BoundingBox;
  /** The longer side of the bounding box. */
  readonly extent: number;
  /** Lengths below this are lost in rounding. */
  readonly resolution: number;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Twice the area of a triangle, negative if it runs clockwise. */
export const cross = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** A position, as a message gives it. */
export const placeText = (x: number, y: number): string =>
  `(${+x.toPrecision(8)}, ${+y.toPrecision(8)})`;

/** The point at the fraction t of a curve. */
export function pointOn({ from, to, circle }: Curve, t: number): Point {
  if (!circle) return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
  const { center, radius } = circle;
  const angle = 2 * Math.PI * t;
  return [center[0] + radius * Math.cos(angle), center[1] - radius * Math.sin(angle)];
}

/** The fraction of a straight side at which it is nearest to a point. */
export function alongSide(point: Point, { from, to }: Curve): number {
  const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
  return Math.min(1, Math.max(0, along / distance(from, to) ** 2));
}

/** The point of a circle that is nearest to a point. */
export function ontoCircle(point: Point, { center, radius }: Circle): Point {
  const scale = radius / distance(point, center);
  return [center[0] + scale * (point[0] - center[0]), center[1] + scale * (point[1] - center[1])];
}

function checkedPoint(point: readonly number[] | undefined, what: string): Point {
  if (point?.length === 2 && Number.isFinite(point[0]) && Number.isFinite(point[1])) {
    return [point[0], point[1]];
  }
  throw invalidInput(
    `The polygon needs two finite numbers [x, y] as ${what}, not ${shown(point)}.`,
  );
}

function scaleOf(points: readonly Point[]): Pick<Domain, 'box' | 'extent' | 'resolution'> {
  const { min, max } = boundingBox({ dimension: 2, coordinates: Float64Array.from(points.flat()) });
  const extent = Math.max(max[0] - min[0], max[1] - min[1]);
  const offset = Math.hypot(min[0], min[1]);
  return { box: { min, max }, extent, resolution: 1e-10 * extent + 1e-13 * offset };
}

function checkedCorners(outline: Outline, owner: string): Point[] {
  const given = Array.isArray(outline) ? outline : [];
  const corners = given.map((point, i) => checkedPoint(point, `point ${i + 1} of ${owner}`));
  const isClosed =
    corners.length > 1 && distance(corners[0], corners.at(-1)!) <= scaleOf(corners).resolution;
  if (isClosed) corners.pop();
  if (corners.length >= 3) return corners;
  throw invalidInput(`The polygon needs a list of at least three points [x, y] as ${owner}.`);
}

function checkedName(name: unknown, standIn: string): string {
  if (name === undefined || name === null || name === '') return standIn;
  if (name !== 'all' && (typeof name === 'string' || typeof name === 'number')) {
    return `${name}`.normalize();
  }
  throw invalidInput(
    `A part of the polygon cannot be called ${shown(name)}. Use any text but "all", which is the ` +
      'whole boundary.',
  );
}

/** The sides of a polygon, anticlockwise for the outline (`turn` 1) and clockwise for a hole (-1). */
function straightLoop(
  corners: Point[],
  names: readonly string[],
  owner: string,
  turn: number,
): Loop {
  const sides = corners.map((from, i) => {
    const to = corners[(i + 1) % corners.length];
    return { name: names[i], title: `side ${i + 1} of ${owner}`, from, to };
  });
  const area = sides.reduce((sum, { from, to }) => sum + cross(corners[0], from, to), 0);
  if (area * turn >= 0) return sides;
  return sides.reverse().map((side) => ({ ...side, from: side.to, to: side.from }));
}

/** What messages call a loop of the domain. */
export const loopTitle = (index: number): string => (index === 0 ? 'the outline' : `hole ${index}`);

function holeLoop(hole: Hole, index: number): Loop {
  const title = loopTitle(index + 1);
  checkKeys(hole, ['name', 'circle', 'outline'], `the polygon's ${title}`);
  const name = checkedName(hole.name, `hole${index + 1}`);
  if ((hole.circle === undefined) === (hole.outline === undefined)) {
    throw invalidInput(`The polygon's ${title} needs either a "circle" or an "outline".`);
  }
  if (hole.circle === undefined) {
    const corners = checkedCorners(hole.outline!, title);
    return straightLoop(
      corners,
      corners.map(() => name),
      title,
      -1,
    );
  }
  checkKeys(hole.circle, ['center', 'radius'], `the circle of ${title}`);
  const center = checkedPoint(hole.circle.center, `the "center" of ${title}`);
  const { radius } = hole.circle;
  if (!Number.isFinite(radius) || radius <= 0) {
    throw invalidInput(
      `The "radius" of the polygon's ${title} must be above 0, not ${shown(radius)}.`,
    );
  }
  const start = [center[0] + radius, center[1]] as const;
  return [{ name, title, from: start, to: start, circle: { center, radius } }];
}

/** Checks the form of the options, and turns them into loops. */
export function readDomain(
  outline: Outline,
  names?: readonly unknown[],
  holes: readonly Hole[] = [],
): Domain {
  const corners = checkedCorners(outline, loopTitle(0));
  if (names !== undefined && (!Array.isArray(names) || names.length !== corners.length)) {
    throw invalidInput(
      `The polygon's outline has ${corners.length} sides, so "names" must list ${corners.length} ` +
        `names, not ${shown(names)}. The first is for the side from point 1 to point 2.`,
    );
  }
  if (!Array.isArray(holes))
    throw invalidInput(`The polygon's "holes" must be a list, not ${shown(holes)}.`);
  const sideNames = corners.map((_, i) => checkedName(names?.[i], `side${i + 1}`));
  const inner = holes.map(holeLoop);
  return {
    loops: [straightLoop(corners, sideNames, loopTitle(0), 1), ...inner],
    names: [...new Set([...sideNames, ...inner.map((loop) => loop[0].name)])],
    ...scaleOf(corners),
  };
}
