import { invalidInput } from '@fem/core/parts';

/** A lower and an upper value. */
export type Interval = readonly [number, number];

function isPair(value: unknown): value is Interval {
  return Array.isArray(value) && value.length === 2 && value.every((v) => typeof v === 'number');
}

export function checkBounds(bounds: Interval | undefined): void {
  if (bounds === undefined) return;
  if (isPair(bounds) && bounds[0] <= bounds[1] && bounds[0] < Infinity && bounds[1] > -Infinity) {
    return;
  }
  throw invalidInput(
    `"bounds" must be [lower, upper], either of which may be infinite, not [${bounds}].`,
  );
}

export function checkRange(range: Interval | undefined): void {
  if (range === undefined) return;
  if (isPair(range) && range[0] <= range[1] && range.every(Number.isFinite)) return;
  throw invalidInput(`"range" must be [lower, upper], both finite, not [${range}].`);
}
