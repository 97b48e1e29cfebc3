import { ABOVE, BELOW } from './colours.js';
import { formatValue } from './layout/numbers.js';
import type { LegendEntry } from './layout/page.js';
import type { Interval } from './options.js';

/** Values that differ by less than this part of their size differ only by rounding. */
const ROUNDING = 1e-12;
/** A value may pass a bound by this part of the span. */
const TOLERANCE = 1e-6;

/** The least and greatest finite value. If there is none, the lower end is above the upper. */
export function extentOf(lists: readonly ArrayLike<number>[]): Interval {
  let min = Infinity;
  let max = -Infinity;
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < min && value > -Infinity) min = value;
      if (value > max && value < Infinity) max = value;
    }
  }
  return [min, max];
}

/** An interval that an axis can show: one that is empty, or a single value, is widened. */
export function widened([lower, upper]: Interval): Interval {
  if (!(lower <= upper)) return [0, 1];
  const size = Math.max(Math.abs(lower), Math.abs(upper));
  if (upper - lower > ROUNDING * size) return [lower, upper];
  const margin = size / 10 || 1;
  return [lower - margin, upper + margin];
}

/** How values stand to their bounds. */
export interface BoundsCheck {
  /** The bounds, moved outward by the tolerance. */
  readonly allowed: Interval;
  readonly isBelow: boolean;
  readonly isAbove: boolean;
  /** The bounds, with the end of the values in place of one that is infinite. */
  readonly span: Interval;
  readonly legend: LegendEntry[];
}

/** Whether values from `min` to `max` pass the bounds, on either side. */
export function compareWithBounds(
  [min, max]: Interval,
  [lower, upper]: Interval = [-Infinity, Infinity],
): BoundsCheck {
  const from = lower > -Infinity ? lower : Math.min(min, upper);
  const to = upper < Infinity ? upper : Math.max(max, lower);
  const size = Math.max(Math.abs(from), Math.abs(to));
  const span = to - from > ROUNDING * size ? to - from : size;
  const tolerance = from <= to ? TOLERANCE * span : 0;
  const allowed = [lower - tolerance, upper + tolerance] as const;
  const [isBelow, isAbove] = [min < allowed[0], max > allowed[1]];
  const entry = (colour: number, text: string, bound: number): LegendEntry[] => [
    { colour, symbol: 'patch', text: `${text} ${formatValue(bound, span)}` },
  ];
  const legend = [
    ...(isBelow ? entry(BELOW, 'below the bound', lower) : []),
    ...(isAbove ? entry(ABOVE, 'above the bound', upper) : []),
  ];
  return { allowed, isBelow, isAbove, span: [from, to], legend };
}
