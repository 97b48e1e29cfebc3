import { FemError } from '@fem/core';
import { cross, distance, placeText, type Point } from '../polygon/domain.js';
import { dot, type Basin } from './basin.js';
import type { Chord } from './network.js';
import { Course } from './shoreline.js';
import { trappedFlow } from './trace.js';

/** A piece of the border of a strip, anticlockwise. */
export interface Arc {
  readonly course: number;
  /** Both ends included. */
  readonly vertices: readonly number[];
  /** The streamline that it is, unless it is part of the outline. */
  readonly chord?: Chord;
}

/** A triangle is flat if its area is below this part of the square of its new edge. */
const FLAT = 1e-9;

/** The error for streamlines that cross once they are cut into straight pieces. */
export function tooTight([x, y]: Point): FemError {
  return new FemError(
    'invalid-mesh',
    `Near ${placeText(x, y)} the streamlines lie too close, for how much they bend, to be cut ` +
      'into straight pieces of this length. Make the "step" smaller; or, for coarse data, the "spacing" larger.',
  );
}

/** The right and the left bank of a strip, each downstream. They share no vertex. */
function banksOf(arcs: readonly Arc[], points: readonly Point[]): [number[], number[]] {
  const starts = [...arcs.keys()].filter((k) => arcs[k].course < arcs.at(k - 1)!.course);
  if (starts.length > 1)
    throw trappedFlow('has a stagnation point or turns back', points[arcs[starts[1]].vertices[0]]);
  if (starts.length === 0) throw trappedFlow('goes round', points[arcs[0].vertices[0]]);
  const ordered = [...arcs.slice(starts[0]), ...arcs.slice(0, starts[0])];
  const ring = ordered.flatMap(({ vertices }) => vertices.slice(1));
  const downstream = ordered
    .filter(({ course }) => course !== Course.against)
    .reduce((sum, { vertices }) => sum + vertices.length - 1, 0);
  const split = Math.max(1, downstream - 1);
  return [ring.slice(0, split), ring.slice(split).reverse()];
}

/** Refuses a cross edge at which the flow runs against both banks: the strip then hides an eddy. */
function checkOnward(basin: Basin, [right, left]: Point[], ahead: readonly Point[]): void {
  const middle: Point = [(right[0] + left[0]) / 2, (right[1] + left[1]) / 2];
  const direction = basin.directionAt(basin.clamp(middle));
  const isAgainst = (from: Point, to: Point): boolean =>
    dot(direction, [to[0] - from[0], to[1] - from[1]]) < -0.5 * distance(from, to);
  if (isAgainst(right, ahead[0]) && isAgainst(left, ahead[1]))
    throw trappedFlow('has an eddy', middle);
}

/**
 * Fills a strip by walking downstream, and always adding the shorter of the two possible cross
 * edges, unless that would fold a triangle. Appends the anticlockwise triangles to `cells`.
 * If both would fold, it stops and returns the place.
 */
export function fillStrip(
  basin: Basin,
  arcs: readonly Arc[],
  points: readonly Point[],
  cells: number[],
): Point | undefined {
  const [right, left] = banksOf(arcs, points);
  for (let i = 0, j = 0; i + j < right.length + left.length - 2;) {
    const [r, l] = [points[right[i]], points[left[j]]];
    const [nextRight, nextLeft] = [points[right[i + 1]], points[left[j + 1]]];
    const cost = (next?: Point, other?: Point): number => {
      if (!next) return Infinity;
      const length = distance(next, next === nextRight ? l : r);
      const holdsOther = other && cross(r, next, other) >= 0 && cross(next, l, other) >= 0;
      return cross(r, next, l) > FLAT * length * length && !holdsOther ? length : Infinity;
    };
    const [byRight, byLeft] = [cost(nextRight, nextLeft), cost(nextLeft, nextRight)];
    if (Math.min(byRight, byLeft) === Infinity) return r;
    if (nextRight && nextLeft) checkOnward(basin, [r, l], [nextRight, nextLeft]);
    // Ties all fall the same way, whatever the rounding, so that a uniform flow gets a regular mesh.
    const takesRight = byRight <= byLeft * (1 + 1e-9);
    cells.push(right[i], takesRight ? right[i + 1] : left[j + 1], left[j]);
    if (takesRight) i++;
    else j++;
  }
  return undefined;
}
