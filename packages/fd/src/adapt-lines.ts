import type { GridAxis } from './grid.js';
import { intervalOf } from './interval-of.js';
import type { GridAdaptation } from './options.js';

/** Lengths that differ by less than this part count as equal. */
const SLACK = 1e-6;

/** For each interval, the largest jump of u across it in any row. */
function jumpsOf({ lines, dofs }: GridAxis, u: Float64Array): Float64Array {
  const jumps = new Float64Array(lines.length - 1);
  for (let start = 0; start < dofs.length; start += lines.length) {
    for (let j = 0; j < jumps.length; j++) {
      jumps[j] = Math.max(jumps[j], Math.abs(u[dofs[start + j + 1]] - u[dofs[start + j]]));
    }
  }
  return jumps;
}

/** Halves intervals until none is more than twice as long as a neighbour. */
function graded(lines: number[], isPeriodic: boolean): number[] {
  for (;;) {
    const x = lines;
    const n = x.length - 1;
    const width = (j: number): number =>
      isPeriodic || (j >= 0 && j < n) ? x[((j + n) % n) + 1] - x[(j + n) % n] : Infinity;
    lines = [x[0]];
    for (let j = 0; j < n; j++) {
      const isLong = width(j) > (2 + SLACK) * Math.min(width(j - 1), width(j + 1));
      if (isLong) lines.push((x[j] + x[j + 1]) / 2);
      lines.push(x[j + 1]);
    }
    if (lines.length === x.length) return lines;
  }
}

/**
 * The lines that the solution asks for along one axis, after §5 of John and Novo (2012). If nothing
 * changes, they are `axis.lines` itself. Those in `pinned` stay.
 */
export function adaptLines(
  axis: GridAxis,
  u: Float64Array,
  { refineAbove, coarsenBelow, minSize, maxSize }: Required<GridAdaptation>,
  pinned: ReadonlySet<number>,
): Float64Array {
  const { lines: x } = axis;
  const jumps = jumpsOf(axis, u);
  const chosen = [x[0]];
  for (let i = 1, hasRemoved = false; i < x.length; i++) {
    const canHalve = x[i] - x[i - 1] >= (2 - SLACK) * minSize;
    if (jumps[i - 1] > refineAbove && canHalve) chosen.push((x[i - 1] + x[i]) / 2);
    hasRemoved =
      !hasRemoved &&
      i < jumps.length &&
      Math.max(jumps[i - 1], jumps[i]) < coarsenBelow &&
      x[i + 1] - x[i - 1] <= (1 + SLACK) * maxSize &&
      !pinned.has(x[i]);
    if (!hasRemoved) chosen.push(x[i]);
  }
  // Grading often puts back a line that was just removed, and rounding must not make it a new one.
  const lines = Float64Array.from(graded(chosen, axis.isPeriodic), (value) => {
    const j = intervalOf(x, value);
    const near = SLACK * (x[j + 1] - x[j]);
    return value - x[j] < near ? x[j] : x[j + 1] - value < near ? x[j + 1] : value;
  });
  return lines.length === x.length && lines.every((value, i) => value === x[i]) ? x : lines;
}

/** Linear interpolation along an axis, to the rows of one that differs from it in its lines only. */
export function interpolateRows(
  from: GridAxis,
  u: Float64Array,
  to: GridAxis,
  out: Float64Array,
): void {
  const { lines: x } = from;
  const rowCount = from.dofs.length / x.length;
  to.lines.forEach((value, i) => {
    const j = intervalOf(x, value);
    const weight = (value - x[j]) / (x[j + 1] - x[j]);
    for (let row = 0; row < rowCount; row++) {
      const a = u[from.dofs[row * x.length + j]];
      const b = u[from.dofs[row * x.length + j + 1]];
      out[to.dofs[row * to.lines.length + i]] = weight === 1 ? b : a + weight * (b - a);
    }
  });
}
