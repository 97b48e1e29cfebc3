import { invalidInput, shown } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';

/** Two numbers are the ends of an axis; a longer list gives the mesh lines themselves. */
export type Axis = ArrayLike<number>;

const DEFAULT_CELLS = 10;

function checkedAxis(axis: Axis, what: string): number[] {
  const values = Array.isArray(axis) || ArrayBuffer.isView(axis) ? Array.from(axis) : [];
  if (values.length < 2 || !values.every(Number.isFinite)) {
    throw invalidInput(
      `${what} must list its two ends, or all its mesh lines, as finite numbers, not ${shown(axis)}.`,
    );
  }
  const wrong = firstNotIncreasing(values);
  if (wrong < 0) return values;
  throw invalidInput(`${what} must increase, but ${values[wrong]} follows ${values[wrong - 1]}.`);
}

const firstNotIncreasing = (values: number[] | Float64Array): number =>
  values.findIndex((value, i) => i > 0 && !(value > values[i - 1] && value < Infinity));

/** The cells along each axis. A single number is for the axes that do not list their lines. */
function cellCounts(owner: string, axes: number[][], cells?: number | readonly number[]): number[] {
  const listed = axes.map((axis) => (axis.length > 2 ? axis.length - 1 : undefined));
  if (cells === undefined) return listed.map((count) => count ?? DEFAULT_CELLS);
  const asked: unknown[] = Array.isArray(cells) ? [...cells] : axes.map(() => cells);
  if (asked.length !== axes.length || !asked.every((n) => Number.isInteger(n) && Number(n) > 0)) {
    const orList = axes.length > 1 ? `, or a list of ${axes.length} of them` : '';
    throw invalidInput(
      `The ${owner}'s "cells" must be a whole number above 0${orList}, not ${shown(cells)}.`,
    );
  }
  const isForTheRest = !Array.isArray(cells) && listed.includes(undefined);
  return listed.map((count, k) => {
    if (count === undefined) return asked[k] as number;
    if (count === asked[k] || isForTheRest) return count;
    throw invalidInput(
      `The ${owner}'s "${'xyz'[k]}" lists the mesh lines of ${count} cells, but "cells" asks ` +
        `for ${asked[k]}. Make them agree, or leave "cells" out.`,
    );
  });
}

/** The mesh lines along each axis, for a grid whose blocks are cut into `cellsPerBlock` cells. */
export function meshLines(
  owner: string,
  given: readonly (Axis | undefined)[],
  cells: number | readonly number[] | undefined,
  cellsPerBlock: number,
): Float64Array[] {
  const title = (k: number): string => `The ${owner}'s "${'xyz'[k]}"`;
  const axes = given.map((axis = [0, 1], k) => checkedAxis(axis, title(k)));
  const counts = cellCounts(owner, axes, cells);
  const total = counts.reduce((product, count) => product * count, cellsPerBlock);
  checkCellCount(total, `The ${owner}`, 'Ask for fewer "cells".');
  return axes.map((axis, k) => {
    if (axis.length > 2) return Float64Array.from(axis);
    const [a, b] = axis;
    const n = counts[k];
    const lines = new Float64Array(n + 1).map((_, i) => (i === n ? b : a + ((b - a) * i) / n));
    if (firstNotIncreasing(lines) < 0) return lines;
    throw invalidInput(
      `${title(k)}, from ${a} to ${b}, cannot be cut into ${n} cells in double precision. ` +
        'Move the origin closer, or change the unit.',
    );
  });
}
