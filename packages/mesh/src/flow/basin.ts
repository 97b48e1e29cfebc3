import { invalidInput, shown } from '@fem/core/parts';
import { checkLayout, isInside } from '../polygon/crossings.js';
import { alongSide, cross, distance, placeText, pointOn, readDomain } from '../polygon/domain.js';
import type { Domain, Loop, Outline, Point } from '../polygon/domain.js';

/** A velocity in the plane. */
export type Velocity = (x: number, y: number) => readonly number[];

/** A point of the outline. */
export interface Shore {
  readonly point: Point;
  /** The index of its side, and how far along that it lies, from 0 to 1. */
  readonly side: number;
  readonly along: number;
}

/** A polygon and the flow through it. */
export class Basin {
  readonly domain: Domain;
  /** Anticlockwise. */
  readonly sides: Loop;

  constructor(
    outline: Outline,
    private readonly velocity: Velocity,
    names?: readonly unknown[],
  ) {
    this.domain = readDomain(outline, names);
    checkLayout(this.domain);
    [this.sides] = this.domain.loops;
    if (typeof velocity !== 'function')
      throw invalidInput(`The velocity must be a function of x and y, not ${shown(velocity)}.`);
  }

  /** The velocity at a point of the polygon. */
  velocityAt([x, y]: Point): Point {
    const value = this.velocity(x, y);
    if (Number.isFinite(value?.[0]) && Number.isFinite(value[1])) return [value[0], value[1]];
    throw invalidInput(
      `The velocity must be two finite numbers, but it is ${shown(value)} at ${placeText(x, y)}.`,
    );
  }

  /** The same as a unit vector, or zero where nothing flows. */
  directionAt(point: Point): Point {
    const [bx, by] = this.velocityAt(point);
    const speed = Math.hypot(bx, by);
    return speed === 0 ? [0, 0] : [bx / speed, by / speed];
  }

  shoreAt(side: number, along: number): Shore {
    return { side, along, point: pointOn(this.sides[side], along) };
  }

  /** The unit vector along a side. The polygon is on its left. */
  tangentOf(side: number): Point {
    const { from, to } = this.sides[side];
    const length = distance(from, to);
    return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  }

  /** The point of the outline that is nearest to a point. */
  nearestShore(point: Point): Shore {
    const { sides } = this;
    let nearest = 0;
    let least = Infinity;
    for (let side = 0; side < sides.length; side++) {
      const [x, y] = pointOn(sides[side], alongSide(point, sides[side]));
      const squared = (x - point[0]) ** 2 + (y - point[1]) ** 2;
      if (squared >= least) continue;
      nearest = side;
      least = squared;
    }
    return this.shoreAt(nearest, alongSide(point, sides[nearest]));
  }

  /** The distance to the outline, negative outside. */
  depthOf(point: Point): number {
    const gap = distance(point, this.nearestShore(point).point);
    return isInside(point, this.sides) ? gap : -gap;
  }

  /** The point itself if it is inside, or else the nearest one of the outline. */
  clamp(point: Point): Point {
    return isInside(point, this.sides) ? point : this.nearestShore(point).point;
  }
}

/** The cross product of two vectors: positive if the second points to the left of the first. */
export const turn = (a: Point, b: Point): number => cross([0, 0], a, b);

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

/** The point that lies `length` times a vector from another. */
export const moved = (point: Point, vector: Point, length: number): Point => [
  point[0] + length * vector[0],
  point[1] + length * vector[1],
];
