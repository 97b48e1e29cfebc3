import { invalidInput } from '@fem/core/parts';
import { alongSide, cross, distance, loopTitle, placeText, pointOn } from './domain.js';
import type { Curve, Domain, Loop, Point } from './domain.js';

function distanceToSide(point: Point, side: Curve): number {
  return distance(point, pointOn(side, alongSide(point, side)));
}

/** The distance between two curves that do not follow each other. A circle counts as a disc. */
function gap(a: Curve, b: Curve): number {
  if (a.circle && b.circle) {
    return distance(a.circle.center, b.circle.center) - a.circle.radius - b.circle.radius;
  }
  if (a.circle) return distanceToSide(a.circle.center, b) - a.circle.radius;
  if (b.circle) return gap(b, a);
  // Ends within rounding of the line are left to the distances: they may be far along it.
  const straddles = ({ from, to }: Curve, other: Curve): boolean => {
    const areas = [cross(from, to, other.from), cross(from, to, other.to)];
    const reach = distance(from, other.from) + distance(from, other.to);
    const rounding = 4 * Number.EPSILON * distance(from, to) * reach;
    return Math.min(...areas) < -rounding && Math.max(...areas) > rounding;
  };
  if (straddles(a, b) && straddles(b, a)) return 0;
  return Math.min(gapAtFarEnds(a, b), gapAtFarEnds(b, a));
}

/** How near two sides come to each other at the start of the first and the end of the second. */
const gapAtFarEnds = (first: Curve, second: Curve): number =>
  Math.min(distanceToSide(first.from, second), distanceToSide(second.to, first));

function clearance(a: Curve, b: Curve): number {
  if (a.to === b.from) return gapAtFarEnds(a, b);
  return b.to === a.from ? gapAtFarEnds(b, a) : gap(a, b);
}

function range({ from, to, circle }: Curve, k: number): [number, number] {
  if (circle) return [circle.center[k] - circle.radius, circle.center[k] + circle.radius];
  return [Math.min(from[k], to[k]), Math.max(from[k], to[k])];
}

function described({ title, from, to, circle }: Curve): string {
  if (circle) return `${title}, around ${placeText(...circle.center)},`;
  return `${title}, between ${placeText(...from)} and ${placeText(...to)},`;
}

/** Sweeps along x, so that only curves whose boxes meet are compared. */
function checkApart(curves: readonly Curve[], resolution: number): void {
  const boxes = curves.map((curve) => ({ curve, x: range(curve, 0), y: range(curve, 1) }));
  boxes.sort((a, b) => a.x[0] - b.x[0]);
  boxes.forEach(({ curve, x, y }, i) => {
    for (let j = i + 1; j < boxes.length && boxes[j].x[0] <= x[1] + resolution; j++) {
      const other = boxes[j];
      if (other.y[0] > y[1] + resolution || y[0] > other.y[1] + resolution) continue;
      if (clearance(curve, other.curve) > resolution) continue;
      throw invalidInput(
        `In the polygon, ${described(curve)} and ${described(other.curve)} cross, touch or ` +
          'overlap. List the points of an outline in order around it, and keep each hole clear of ' +
          'the outline and of the other holes.',
      );
    }
  });
}

/** Whether a ray to the right crosses the sides of a loop an odd number of times. */
export function isInside(point: Point, loop: Loop): boolean {
  let inside = false;
  for (const { from, to } of loop) {
    const isUpward = to[1] > point[1];
    if (from[1] > point[1] !== isUpward && cross(from, to, point) > 0 === isUpward)
      inside = !inside;
  }
  return inside;
}

/** Refuses curves that meet, and holes that are not in the domain. */
export function checkLayout({ loops, resolution }: Domain): void {
  const curves = loops.flat();
  for (const curve of curves) {
    if ((curve.circle?.radius ?? distance(curve.from, curve.to)) > resolution) continue;
    throw invalidInput(
      `In the polygon, ${described(curve)} has no length, or next to none for a polygon of this ` +
        'size. Leave out the repeated point, or the hole.',
    );
  }
  checkApart(curves, resolution);
  // A disc that holds another curve has been refused already.
  const polygons = [...loops.entries()].filter(([, loop]) => !loop[0].circle);
  for (let hole = 1; hole < loops.length; hole++) {
    for (const [index, loop] of polygons) {
      if (index === hole || isInside(loops[hole][0].from, loop) === (index === 0)) continue;
      throw invalidInput(
        `The polygon's ${loopTitle(hole)} lies ${index === 0 ? 'outside' : 'inside'} ` +
          `${loopTitle(index)}. Move it, or leave it out.`,
      );
    }
  }
}
