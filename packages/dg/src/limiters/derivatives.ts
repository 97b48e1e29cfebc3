// The `deriv` limiters, which compare the rise across a parallelogram with the rises to its neighbours.
import { squareRule } from '../solution/measures.js';
import type { Neighbourhood, Verdict } from './neighbourhood.js';

/** For each reference axis of a quad: the edge at its start, and that at its end. */
const ENDS = [
  [3, 1],
  [0, 2],
];

function minmod(a: number, b: number): number {
  if (a * b <= 0) return 0;
  return Math.abs(a) < Math.abs(b) ? a : b;
}

/** The gradient of the limited linear part, if limiting changes that. */
export function limitedSlopes(
  near: Neighbourhood,
  cell: number,
  threshold: number,
  factor: number,
): Verdict {
  const { space, means, neighbours } = near;
  const { basis, cell: inside } = near.pool.onCell(cell, squareRule(space, cell));
  const { dx, map } = inside.values;
  const values = new Float64Array(dx.length);
  basis.combine(near.u, basis.firstDof, values);
  let isChanged = false;
  const [alongS, alongT] = ENDS.map((ends, axis) => {
    const moment = (sum: number, value: number, q: number): number =>
      sum + (value - means[cell]) * (2 * inside.points.reference[2 * q + axis] - 1) * dx[q];
    const rise = (6 * values.reduce(moment, 0)) / space.measures[cell];
    if (Math.abs(rise) <= threshold) return rise;
    const limited = ends.reduce((least, edge, end) => {
      const other = neighbours[4 * cell + edge];
      return other < 0
        ? least
        : minmod(least, factor * (2 * end - 1) * (means[other] - means[cell]));
    }, rise);
    isChanged ||= Math.abs(limited - rise) > near.tolerance;
    return limited;
  });
  if (!isChanged) return undefined;
  const { inverse } = map;
  return [alongS * inverse[0] + alongT * inverse[3], alongS * inverse[1] + alongT * inverse[4]];
}
