import type { Model } from '@fem/assembly';
import { facetMidpoint, meshOutline } from '@fem/mesh';

export type Point = readonly [number, number];

/** Facets lie on one side if they stray from it by less than this part of its length. */
const ON_SIDE = 1e-5;

/** A straight side of a polygon, which lies to its left. */
export class Side {
  readonly length: number;
  readonly tangent: Point;

  /** `condition` is the index of the boundary condition that holds on it. */
  constructor(
    readonly from: Point,
    readonly to: Point,
    public condition = -1,
  ) {
    this.length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    this.tangent = [(to[0] - from[0]) / this.length, (to[1] - from[1]) / this.length];
  }

  /** The distance from its line, positive inside. */
  depth(x: number, y: number): number {
    return -this.outward([x - this.from[0], y - this.from[1]]);
  }

  /** The outward normal component of a vector. */
  outward([x, y]: Point): number {
    return x * this.tangent[1] - y * this.tangent[0];
  }

  /** How far along it the point nearest to (x, y) lies. */
  foot(x: number, y: number): number {
    const along = (x - this.from[0]) * this.tangent[0] + (y - this.from[1]) * this.tangent[1];
    return Math.max(0, Math.min(this.length, along));
  }

  at(along: number): Point {
    return [this.from[0] + along * this.tangent[0], this.from[1] + along * this.tangent[1]];
  }

  /** The interior angle at its end, where `next` starts. */
  angleTo(next: Side): number {
    const cosine = this.tangent[0] * next.tangent[0] + this.tangent[1] * next.tangent[1];
    return Math.PI - Math.atan2(-this.outward(next.tangent), cosine);
  }
}

export const placeOf = (point: Point): string =>
  `(${point.map((value) => +value.toPrecision(6)).join(', ')})`;

/** The sides of a model's domain, anticlockwise; or why that is no convex polygon with one condition a side. */
export function convexSides({ space: { mesh }, facets }: Model): Side[] | string {
  const { outline } = meshOutline({ ...mesh, boundaries: [] });
  const sides = outline.map((from, k) => new Side(from, outline[(k + 1) % outline.length]));
  const dent = sides.find((side, k) => sides.at(k - 1)!.angleTo(side) > Math.PI);
  if (dent) return `needs a convex polygon, but the domain has a dent at ${placeOf(dent.from)}`;
  const middle: [number, number] = [0, 0];
  for (let f = 0; f < facets.outerCount; f++) {
    facetMidpoint(mesh, facets.cells[f], facets.sides[f], middle);
    const side = sides.find((one) => one.depth(...middle) < ON_SIDE * one.length);
    if (!side) return `needs a polygon, but the boundary is curved at ${placeOf(middle)}`;
    if (side.condition >= 0 && side.condition !== facets.conditionOf[f])
      return `needs one boundary entry along each side, but two meet near ${placeOf(middle)}`;
    side.condition = facets.conditionOf[f];
  }
  return sides;
}
