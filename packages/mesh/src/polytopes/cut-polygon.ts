// Ear clipping (Meisters 1975, "Polygons have ears"), and then the flips of Lawson (1977), "Software
// for C1 surface interpolation", which remove the slivers that it leaves.
import { incircle, orient2d } from 'robust-predicates';

/** Points of the plane. */
interface Plane {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** Positive for a left turn. */
const turn = ({ x, y }: Plane, a: number, b: number, c: number): number =>
  -orient2d(x[a], y[a], x[b], y[b], x[c], y[c]);

/** A loop of points seen along the axis nearest to its normal, from where it runs anticlockwise. */
function flatten(points: ArrayLike<number>, stride: number, loop: readonly number[]): Plane {
  const along = (axis: number): number[] => loop.map((point) => points[stride * point + axis]);
  const axes = stride === 2 ? [along(0), along(1)] : [along(0), along(1), along(2)];
  let best = { x: axes[0], y: axes[1] };
  let largest = 0;
  for (let k = 0; k < (stride === 2 ? 1 : 3); k++) {
    const [x, y] = [axes[k], axes[(k + 1) % 3]];
    let area = 0;
    for (let i = 2; i < loop.length; i++) {
      area += (x[i - 1] - x[0]) * (y[i] - y[0]) - (x[i] - x[0]) * (y[i - 1] - y[0]);
    }
    if (Math.abs(area) <= largest) continue;
    largest = Math.abs(area);
    best = area > 0 ? { x, y } : { x: y, y: x };
  }
  return best;
}

function clipEars(plane: Plane, loop: readonly number[]): number[][] | undefined {
  const left = loop.map((_, i) => i);
  const triangles: number[][] = [];
  const isEar = (a: number, b: number, c: number): boolean =>
    turn(plane, a, b, c) > 0 &&
    left.every(
      (p) =>
        loop[p] === loop[a] ||
        loop[p] === loop[b] ||
        loop[p] === loop[c] ||
        turn(plane, c, a, p) < 0 ||
        turn(plane, a, b, p) < 0 ||
        turn(plane, b, c, p) < 0,
    );
  for (let i = 0, misses = 0; left.length > 2; i = (i + 1) % left.length) {
    const [a, b, c] = [left.at(i - 1)!, left[i], left[(i + 1) % left.length]];
    if (isEar(a, b, c)) {
      triangles.push([a, b, c]);
      left.splice(i, 1);
      misses = 0;
    } else if (++misses > left.length) return undefined;
  }
  return triangles;
}

/** Flips diagonals until the triangulation is the constrained Delaunay one. */
function flipDiagonals(plane: Plane, triangles: number[][]): void {
  const { x, y } = plane;
  const count = x.length;
  const leftOf = new Map<number, number>();
  const pending: number[] = [];
  const enter = (t: number): void =>
    triangles[t].forEach((from, k) => {
      const edge = from * count + triangles[t][(k + 1) % 3];
      leftOf.set(edge, t);
      pending.push(edge);
    });
  triangles.forEach((_, t) => enter(t));
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    const [a, b] = [Math.floor(edge / count), edge % count];
    const [t, other] = [leftOf.get(edge), leftOf.get(b * count + a)];
    if (t === undefined || other === undefined) continue;
    const [c, d] = [t, other].map((k) => triangles[k].find((p) => p !== a && p !== b)!);
    if (incircle(x[a], y[a], x[b], y[b], x[c], y[c], x[d], y[d]) <= 0) continue;
    leftOf.delete(edge);
    leftOf.delete(b * count + a);
    triangles[t] = [a, d, c];
    triangles[other] = [d, b, c];
    enter(t);
    enter(other);
  }
}

/**
 * Cuts a polygon of the plane (`stride` 2) or of space (3) into triangles that turn as it does, with
 * no new points. Neither its direction nor its first point changes the cut, so two polyhedra agree on
 * their common face. Undefined if the polygon has no area, or is found to cross itself.
 */
export function cutPolygon(
  points: ArrayLike<number>,
  stride: number,
  polygon: readonly number[],
): number[][] | undefined {
  const count = polygon.length;
  if (count <= 3) return count === 3 ? [[...polygon]] : undefined;
  const first = polygon.reduce((least, point, i) => (point < polygon[least] ? i : least), 0);
  const step = polygon[(first + 1) % count] < polygon.at(first - 1)! ? 1 : count - 1;
  const loop = polygon.map((_, i) => polygon[(first + step * i) % count]);
  const plane = flatten(points, stride, loop);
  const triangles = clipEars(plane, loop);
  if (!triangles) return undefined;
  flipDiagonals(plane, triangles);
  return triangles.map(([a, b, c]) =>
    step === 1 ? [loop[a], loop[b], loop[c]] : [loop[a], loop[c], loop[b]],
  );
}

/** The sine of an angle that counts as straight. It leaves room for files in single precision. */
const STRAIGHT = 1e-5;

/** The corners of a convex polygon, without the points along its sides. Empty if it is not convex. */
export function convexCorners(
  points: ArrayLike<number>,
  stride: number,
  polygon: readonly number[],
): number[] {
  const plane = flatten(points, stride, polygon);
  const distance = (a: number, b: number): number =>
    Math.hypot(plane.x[a] - plane.x[b], plane.y[a] - plane.y[b]);
  const sines = polygon.map((_, i) => {
    const [before, after] = [(i + polygon.length - 1) % polygon.length, (i + 1) % polygon.length];
    return turn(plane, before, i, after) / (distance(before, i) * distance(i, after));
  });
  if (!sines.every((sine) => sine > -STRAIGHT)) return [];
  return polygon.filter((_, i) => sines[i] > STRAIGHT);
}
