import { FemError } from '@fem/core';

/** The most cells that a mesh may have. */
export const MAX_CELLS = 100_000_000;

let guard: ((count: number) => void) | undefined;

/**
 * Runs `work`, and shows `check` the number of cells of each mesh that it is about to make, or is
 * making. By throwing, `check` sets a limit of its own before the memory is taken.
 */
export function guardCellCount<T>(check: (count: number) => void, work: () => T): T {
  const outer = guard;
  guard = check;
  try {
    return work();
  } finally {
    guard = outer;
  }
}

/** Refuses `count` cells if they are too many. `what` is the subject of the message. */
export function checkCellCount(count: number, what: string, remedy: string): void {
  if (count <= MAX_CELLS) return guard?.(count);
  const amount = Number.isFinite(count) ? `about ${count.toPrecision(3)}` : 'countless';
  throw new FemError(
    'limit-exceeded',
    `${what} would have ${amount} cells, and the limit is ${MAX_CELLS / 1e6} million. ${remedy}`,
  );
}
