import { invalidInput } from '@fem/core/parts';
import { cellDiameter, cellsAroundVertices, createLocator, referenceCells } from '@fem/mesh';
import { CellMap } from './cell-map.js';
import { checkFunction, elementOf, type Space } from './space.js';
import { tabulate } from './tabulate.js';

/** A point of the mesh, ready to take the value of any function of the space there. */
export interface Probe {
  readonly dofs: Int32Array;
  readonly weights: Float64Array;
}

/** A point this far outside, in cell diameters, is on the boundary as far as its digits can say. */
const ON_BOUNDARY = 1e-4;
/** How far outside, in reference coordinates, a point of a true curve can lie from its parabola. */
const ON_CURVE = 1e-2;

/** Newton's method on a cell's curved map. Returns how far outside the cell the point lies. */
function pullBack(space: Space, cell: number, point: ArrayLike<number>, xi: Float64Array): number {
  const shape = referenceCells[space.mesh.cellShapes[cell]];
  for (let step = 0; step < 12; step++) {
    const map = new CellMap(space.mesh, shape, xi, true);
    map.moveTo(cell);
    map.mapPoints();
    map.differentiate();
    const miss = [map.x[0], map.y[0], map.z[0]].map((value, m) => (point[m] ?? 0) - value);
    let moved = 0;
    for (let a = 0; a < xi.length; a++) {
      const change = miss.reduce((sum, value, m) => sum + map.inverse[3 * a + m] * value, 0);
      xi[a] += change;
      moved += Math.abs(change);
    }
    if (moved > 1e-8) continue;
    const far = shape.isSimplex ? xi.reduce((a, b) => a + b) : Math.max(...xi);
    return Math.max(0, far - 1, -Math.min(...xi));
  }
  return Infinity;
}

/** Among curved cells, the one that holds a point touches the one whose corners are nearest. */
function searchCurved(
  space: Space,
  nearest: number,
  point: ArrayLike<number>,
  xi: Float64Array,
): number {
  const { cellStart, cellVertices } = space.mesh;
  const around = cellsAroundVertices(space.mesh);
  const candidates = new Set([nearest]);
  for (const vertex of cellVertices.subarray(cellStart[nearest], cellStart[nearest + 1])) {
    around.cells
      .subarray(around.start[vertex], around.start[vertex + 1])
      .forEach((c) => candidates.add(c));
  }
  let best = -1;
  let least = ON_CURVE;
  for (const cell of candidates) {
    const trial = new Float64Array(xi.length).fill(0.3);
    const outside = pullBack(space, cell, point, trial);
    if (!(outside < least)) continue;
    [best, least] = [cell, outside];
    xi.set(trial);
    if (outside === 0) break;
  }
  return best;
}

/**
 * Returns a function that gives the cell of a point, or -1 if it lies outside the mesh, and writes
 * its reference coordinates to `xi`. It follows curved cells as the space does.
 */
export function createCellFinder(
  space: Space,
): (point: ArrayLike<number>, xi: Float64Array) => number {
  const { mesh, degree } = space;
  const locator = createLocator(mesh);
  return (point, xi) => {
    if (point.length !== mesh.dimension) {
      const counts = `${point.length} coordinates, but the mesh is ${mesh.dimension}D`;
      throw invalidInput(`The point (${Array.from(point).join(', ')}) has ${counts}.`);
    }
    const inside = locator.locate(point, xi);
    const { cell, distance } =
      inside >= 0 ? { cell: inside, distance: 0 } : locator.nearest(point, xi);
    if (degree > 1 && mesh.curved) return searchCurved(space, cell, point, xi);
    return distance <= ON_BOUNDARY * cellDiameter(mesh, cell) ? cell : -1;
  };
}

/** Returns a function that finds a point in the mesh, or gives undefined if it lies outside. */
export function createProber(space: Space): (point: ArrayLike<number>) => Probe | undefined {
  const { mesh, cellStart, cellDofs } = space;
  const findCell = createCellFinder(space);
  const xi = new Float64Array(mesh.dimension);
  return (point) => {
    const cell = findCell(point, xi);
    if (cell < 0) return undefined;
    const element = elementOf(space, referenceCells[mesh.cellShapes[cell]]);
    return {
      dofs: cellDofs.subarray(cellStart[cell], cellStart[cell + 1]),
      weights: tabulate(element, xi).values,
    };
  };
}

/** The value of a function at a probe. */
export function probeValue({ dofs, weights }: Probe, values: Float64Array): number {
  return weights.reduce((sum, weight, i) => sum + weight * values[dofs[i]], 0);
}

/** The values of a function at some points, which must lie in the mesh. */
export function evaluateAt(
  space: Space,
  values: Float64Array,
  points: readonly ArrayLike<number>[],
): number[] {
  checkFunction(space, values);
  const find = createProber(space);
  return points.map((point) => {
    const probe = find(point);
    if (probe) return probeValue(probe, values);
    throw invalidInput(`The point (${Array.from(point).join(', ')}) is outside the mesh.`);
  });
}
