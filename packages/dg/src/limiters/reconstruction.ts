// The `reco` limiters, which compare values on the edges with the means of the neighbours.
import { referenceCells } from '@fem/mesh';
import { CellMap } from '@fem/spaces';
import { squareRule, valuesInCell } from '../solution/measures.js';
import type { DgSpace } from '../space/space.js';
import { FLAT, type Neighbourhood, type Verdict } from './neighbourhood.js';

/** Two directions with a sine below this are collinear. */
const COLLINEAR = 1e-9;
const NEWTON_STEPS = 20;

/** The steepest affine function through the means of two of three neighbours that passes at all three edges. */
function steepestAdmissible(near: Neighbourhood, cell: number, slots: readonly number[]) {
  const { means, neighbours, toNeighbour: to, toMidpoint } = near;
  let best = FLAT!;
  for (let k = 0; k < 3; k++) {
    const [a, b] = [slots[k], slots[(k + 1) % 3]];
    const determinant = to[2 * a] * to[2 * b + 1] - to[2 * a + 1] * to[2 * b];
    const lengths = Math.hypot(to[2 * a], to[2 * a + 1]) * Math.hypot(to[2 * b], to[2 * b + 1]);
    if (Math.abs(determinant) <= COLLINEAR * lengths) continue;
    const riseA = means[neighbours[a]] - means[cell];
    const riseB = means[neighbours[b]] - means[cell];
    const gx = (riseA * to[2 * b + 1] - riseB * to[2 * a + 1]) / determinant;
    const gy = (riseB * to[2 * a] - riseA * to[2 * b]) / determinant;
    const isAdmissible = slots.every((slot) => {
      const value = means[cell] + gx * toMidpoint[2 * slot] + gy * toMidpoint[2 * slot + 1];
      return near.passes(value, cell, means[neighbours[slot]]);
    });
    if (isAdmissible && Math.hypot(gx, gy) > Math.hypot(...best)) best = [gx, gy];
  }
  return best;
}

/** `lin-tria-reco` and `lin-quad-reco`. A cell with a boundary edge is left alone. */
export function linearReconstruction(near: Neighbourhood, cell: number): Verdict {
  const slots = Array.from({ length: near.edgeCount(cell) }, (_, edge) => 4 * cell + edge);
  if (slots.some((slot) => near.neighbours[slot] < 0)) return undefined;
  const passes = (slot: number, edge: number): boolean =>
    near.passes(near.edgeMean(cell, edge, 1), cell, near.means[near.neighbours[slot]]);
  if (slots.every(passes)) return undefined;
  if (slots.length === 3) return steepestAdmissible(near, cell, slots);
  return slots
    .map((_, left) => steepestAdmissible(near, cell, slots.toSpliced(left, 1)))
    .reduce((best, slope) => (Math.hypot(...slope) < Math.hypot(...best) ? slope : best));
}

/**
 * Where the map of a cell, continued beyond it, takes some points from. If it folds over before it
 * reaches them, its tangent map at the centre stands in.
 */
function pullBack({ mesh, geometry }: DgSpace, cell: number, x: Float64Array, y: Float64Array) {
  const shape = referenceCells[mesh.cellShapes[cell]];
  const xi = new Float64Array(2 * x.length).fill(shape.isSimplex ? 1 / 3 : 1 / 2);
  let linearised = xi;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const map = new CellMap(mesh, shape, xi, geometry.degree > 1);
    map.moveTo(cell);
    map.mapPoints();
    map.differentiate();
    let moved = 0;
    for (let k = 0; k < xi.length; k++) {
      const q = k >> 1;
      const row = (map.isAffine ? 0 : 9 * q) + 3 * (k & 1);
      const change =
        map.inverse[row] * (x[q] - map.x[q]) + map.inverse[row + 1] * (y[q] - map.y[q]);
      xi[k] += change;
      moved = Math.max(moved, Math.abs(change));
    }
    if (map.isAffine || moved < 1e-8) return xi;
    if (step === 0) linearised = xi.slice();
  }
  return linearised;
}

/** The mean of a cell's own polynomial over the cell's mirror image in one of its edges. */
function mirroredMean({ space, pool, u }: Neighbourhood, cell: number, edge: number): number {
  const side = pool.onSide(cell, edge, 1);
  side.placeOnSide();
  const [nx, ny] = side.cell.values.normal;
  const level = nx * side.cell.points.x[0] + ny * side.cell.points.y[0];
  const inside = pool.onCell(cell, squareRule(space, cell)).cell;
  inside.mapPoints();
  const { x, y } = inside.points;
  const depths = x.map((_, q) => level - nx * x[q] - ny * y[q]);
  const mirrorX = x.map((value, q) => value + 2 * depths[q] * nx);
  const mirrorY = y.map((value, q) => value + 2 * depths[q] * ny);
  const values = valuesInCell(space, u, cell, pullBack(space, cell, mirrorX, mirrorY));
  return (
    values.reduce((sum, value, q) => sum + value * inside.values.dx[q], 0) / space.measures[cell]
  );
}

/** `const-tria-reco` and `const-quad-reco`. A boundary edge has the cell's mirror image for a neighbour. */
export function constantReconstruction(near: Neighbourhood, cell: number): Verdict {
  for (let edge = 0; edge < near.edgeCount(cell); edge++) {
    const neighbour = near.neighbours[4 * cell + edge];
    const other = neighbour < 0 ? mirroredMean(near, cell, edge) : near.means[neighbour];
    if (!near.passes(near.edgeMean(cell, edge), cell, other)) return FLAT;
  }
  return undefined;
}
