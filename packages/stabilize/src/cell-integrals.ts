import type { Cell } from '@fem/assembly';

/** The measure of the current cell. */
export function measureOf({ values: { dx } }: Cell): number {
  let sum = 0;
  for (let q = 0; q < dx.length; q++) sum += dx[q];
  return sum;
}

/** The integral over the current cell of values at its quadrature points. */
export function integralOf({ values: { dx } }: Cell, values: Float64Array): number {
  let sum = 0;
  for (let q = 0; q < dx.length; q++) sum += values[q] * dx[q];
  return sum;
}
