import type { Model } from '@fem/assembly';
import { cellWithRule, withOnly } from '@fem/assembly/parts';
import { referenceCells, type ReferenceCell } from '@fem/mesh';
import { cellQuadrature, type Quadrature } from '@fem/spaces';
import { ruleDegrees } from './data-residual.js';

/** The points of the search over the whole mesh, and the most in one cell. */
const POINTS = 250_000;
const MOST_IN_CELL = 20_000;
/** Two rules can differ by this factor on a source that both see, if it jumps. */
const AGREEMENT = 1.25;
/** The roots of x^(d + 1) = x + 1, whose powers spread points evenly in d dimensions. */
const ROOTS = [1.618033988749895, 1.324717957244746, 1.2207440846057596];

/** The gaps between sorted coordinates map even points of a cube to even points of a simplex. */
function evenRule({ dimension }: ReferenceCell, count: number): Quadrature {
  const points = new Float64Array(dimension * count);
  for (let q = 0; q < count; q++) {
    const point = points.subarray(dimension * q, dimension * (q + 1));
    for (let m = 0; m < dimension; m++) point[m] = (0.5 + q / ROOTS[dimension - 1] ** (m + 1)) % 1;
    point.sort();
    for (let m = dimension - 1; m > 0; m--) point[m] -= point[m - 1];
  }
  const volume = [1, 1 / 2, 1 / 6][dimension - 1];
  return { points, weights: new Float64Array(count).fill(volume / count) };
}

function squaredSource(model: Model, shape: ReferenceCell, rule: Quadrature): number {
  const cell = cellWithRule(model, shape, rule);
  let sum = 0;
  for (let index = 0; index < model.space.mesh.cellCount; index++) {
    cell.moveTo(index);
    cell.evaluate();
    const { source } = cell.data;
    const { dx } = cell.values;
    for (let q = 0; q < rule.weights.length; q++) sum += source[q] * source[q] * dx[q];
  }
  return sum;
}

/** True if a dense search finds much more of the source than the estimator's finest rule does. */
export function hasUnseenSource(whole: Model): boolean {
  const model = withOnly(whole, 'source');
  const { mesh } = model.space;
  if (whole.isNonlinear || model.materials.every(({ source }) => source.degree !== undefined))
    return false;
  const shape = referenceCells[mesh.cellShapes[0]];
  const own = cellQuadrature(shape, ruleDegrees(whole).at(-1)!);
  const count = Math.min(MOST_IN_CELL, Math.floor(POINTS / mesh.cellCount));
  if (count <= own.weights.length) return false;
  return (
    squaredSource(model, shape, evenRule(shape, count)) >
    AGREEMENT * squaredSource(model, shape, own)
  );
}
