import type { Interval } from '@fem/plot';
import { ticksOf, type Tick } from '@fem/plot/parts';

/** The page's type is smaller than that of the library's pictures, so more ticks fit. */
const CROWDING = { horizontal: 1.1, vertical: 1.9 };

/** Round values for an axis that is `length` pixels long. If `isLog`, the values are logarithms. */
export function ticksAlong(
  values: Interval,
  length: number,
  direction: keyof typeof CROWDING,
  isLog = false,
): Tick[] {
  return ticksOf(
    { values, places: [0, CROWDING[direction] * length], isLog },
    direction === 'vertical',
  );
}

/** Where a value lies in an interval, from 0 to 1. */
export const partOf = ([lower, upper]: Interval, value: number): number =>
  (value - lower) / (upper - lower);

export const valueAt = ([lower, upper]: Interval, part: number): number =>
  lower + part * (upper - lower);
