// Allendes, Barrenechea and Rankin (2017), "Fully computable error estimation of a nonlinear,
// positivity-preserving discretization of the convection-diffusion-reaction equation".
import type { Mesh } from '../mesh.js';
import { Bisector } from './bisector.js';

/** Four vertices this near to one circle pass, as those of a rectangle must. */
const SLACK = 1e-7;
/** Among stretched cells the repair need not end. It fails after so many sweeps, or so much growth. */
const MOST_SWEEPS = 24;
const MOST_GROWTH = 3;
const ALLOWANCE = 1000;

/** The cotangent of the angle at `apex` in the triangle with a and b. */
function cotangent(x: Float64Array, apex: number, a: number, b: number): number {
  const ax = x[2 * a] - x[2 * apex];
  const ay = x[2 * a + 1] - x[2 * apex + 1];
  const bx = x[2 * b] - x[2 * apex];
  const by = x[2 * b + 1] - x[2 * apex + 1];
  return (ax * bx + ay * by) / Math.abs(ax * by - ay * bx);
}

/** The edge opposite an obtuse angle of a triangle, if the two angles that face it exceed π; or else -1. */
function failingEdge(bisector: Bisector, cell: number, pair: number[]): number {
  const { corners, coordinates } = bisector;
  for (let edge = 0; edge < 3; edge++) {
    const a = corners[3 * cell + edge];
    const b = corners[3 * cell + ((edge + 1) % 3)];
    const own = cotangent(coordinates, corners[3 * cell + ((edge + 2) % 3)], a, b);
    if (own >= -SLACK) continue;
    pair.length = 0;
    bisector.collectAround(a, b, pair);
    if (pair.length < 2) return -1;
    let apex = 3 * (pair[0] + pair[1] - cell);
    while (corners[apex] === a || corners[apex] === b) apex++;
    return own + cotangent(coordinates, corners[apex], a, b) < -SLACK ? edge : -1;
  }
  return -1;
}

/**
 * Bisects the interior edges that fail the Delaunay test, until none does. Such an edge is the
 * longest of one triangle. The other is cut at its own longest edge first, which keeps angles open.
 * Returns false if it does not come to an end.
 */
export function repairDelaunay(bisector: Bisector): boolean {
  const pair: number[] = [];
  const most = MOST_GROWTH * bisector.leafCount + ALLOWANCE;
  for (let sweep = 0; sweep < MOST_SWEEPS && bisector.leafCount < most; sweep++) {
    const before = bisector.cellCount;
    for (let cell = 0; cell < before; cell++) {
      const edge = bisector.firstChild[cell] ? -1 : failingEdge(bisector, cell, pair);
      if (edge < 0) continue;
      bisector.cut(cell, edge);
      bisector.close();
    }
    if (bisector.cellCount === before) return true;
  }
  return false;
}

/** True for a mesh of triangles in which the two angles that face an interior edge never exceed π. */
export function isDelaunay(mesh: Mesh): boolean {
  if (mesh.dimension !== 2 || mesh.cellVertices.length !== 3 * mesh.cellCount) return false;
  const bisector = new Bisector(mesh);
  const pair: number[] = [];
  return mesh.cellShapes.every((_, cell) => failingEdge(bisector, cell, pair) < 0);
}
