import { append } from '@fem/core/parts';
import { cutPolygon } from './cut-polygon.js';

/** A polyhedron as the cone over its surface from a point inside. */
export interface Cone {
  /** Anticlockwise, seen from the apex's far side. */
  readonly triangles: number[][];
  /** The apex is the mean of these vertices with these weights, none of which is negative. */
  readonly vertices: number[];
  readonly weights: number[];
}

const MOST_ROUNDS = 5000;

/** Turns the triangles of a closed surface all one way. False if it is open or in several parts. */
function orientAlike(triangles: number[][], pointCount: number): boolean {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * pointCount + Math.max(a, b);
  const atEdge = new Map<number, number[][]>();
  for (const triangle of triangles) {
    triangle.forEach((a, k) => append(atEdge, keyOf(a, triangle[(k + 1) % 3]), triangle));
  }
  const reached = new Set(triangles.slice(0, 1));
  for (const triangle of reached) {
    for (let k = 0; k < 3; k++) {
      const [a, b] = [triangle[k], triangle[(k + 1) % 3]];
      const pair = atEdge.get(keyOf(a, b))!;
      if (pair.length !== 2) return false;
      const other = pair[0] === triangle ? pair[1] : pair[0];
      if (reached.has(other)) continue;
      if (other[(other.indexOf(a) + 1) % 3] === b) other.reverse();
      reached.add(other);
    }
  }
  return reached.size === triangles.length && reached.size >= 4;
}

/** Six times the volume of the tetrahedron of a triangle and a point behind it. */
function coneVolume(x: ArrayLike<number>, [a, b, c]: number[], apex: number): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) {
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    const normal =
      (x[3 * b + i] - x[3 * a + i]) * (x[3 * c + j] - x[3 * a + j]) -
      (x[3 * b + j] - x[3 * a + j]) * (x[3 * c + i] - x[3 * a + i]);
    sum += normal * (x[3 * a + k] - x[3 * apex + k]);
  }
  return sum;
}

/**
 * Weights with which every row has a positive mean, if there are any. Rows and columns play a
 * zero-sum game, solved as by Brown (1951), "Iterative solution of games by fictitious play".
 */
function weightsInside(rows: number[][]): number[] | undefined {
  const size = rows[0].length;
  const scaled = rows.map((row) => {
    const largest = row.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return row.map((value) => value / largest);
  });
  const counts = Array<number>(size).fill(1);
  const margins = scaled.map((row) => row.reduce((sum, value) => sum + value));
  const merits = Array<number>(size).fill(0);
  let best: number[] | undefined;
  for (let round = 0, widest = 1e-6; round < MOST_ROUNDS; round++) {
    const worst = margins.reduce((least, value, i) => (value < margins[least] ? i : least), 0);
    const margin = margins[worst] / (size + round);
    if (margin > widest) {
      widest = margin;
      best = counts.map((count) => count / (size + round));
      if (margin > 0.02) break;
    }
    scaled[worst].forEach((value, j) => (merits[j] += value));
    const chosen = merits.reduce((most, value, j) => (value > merits[most] ? j : most), 0);
    counts[chosen]++;
    scaled.forEach((row, i) => (margins[i] += row[chosen]));
  }
  return best;
}

/**
 * Cuts a polyhedron, whose faces may turn either way, into a cone. If it cannot, the result is the
 * reason, as the end of a sentence about the polyhedron.
 */
export function cutPolyhedron(
  points: ArrayLike<number>,
  faces: readonly (readonly number[])[],
): Cone | string {
  const cut = faces.map((face) => cutPolygon(points, 3, face));
  if (cut.includes(undefined)) return 'has a face that crosses itself or has no area';
  const triangles = (cut as number[][][]).flat();
  if (!orientAlike(triangles, points.length / 3)) return 'has faces that do not close up';
  const vertices = [...new Set(faces.flat())];
  const volume = triangles.reduce((sum, it) => sum + coneVolume(points, it, vertices[0]), 0);
  if (volume < 0) triangles.forEach((triangle) => triangle.reverse());
  const weights = weightsInside(
    triangles.map((triangle) => vertices.map((vertex) => coneVolume(points, triangle, vertex))),
  );
  if (weights) return { triangles, vertices, weights };
  return 'is flat or not star-shaped: no point inside it sees all its faces';
}
