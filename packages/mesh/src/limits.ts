import { FemError } from '@fem/core';

/** The most cells that a mesh may have. */
export const MAX_CELLS = 100_000_000;

/** Refuses `count` cells if they are too many. `what` is the subject of the message. */
export function checkCellCount(count: number, what: string, remedy: string): void {
  if (count <= MAX_CELLS) return;
  const amount = Number.isFinite(count) ? `about ${count.toPrecision(3)}` : 'countless';
  throw new FemError(
    'limit-exceeded',
    `${what} would have ${amount} cells, and the limit is ${MAX_CELLS / 1e6} million. ${remedy}`,
  );
}
