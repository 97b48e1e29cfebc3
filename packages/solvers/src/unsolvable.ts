import { FemError } from '@fem/core';

/** What `solve` gives; or undefined, after telling `onFailure`, if its matrix proves singular. */
export function unlessUnsolvable<T>(
  solve: () => T,
  onFailure?: (error: FemError) => void,
): T | undefined {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof FemError && ['singular', 'not-converged'].includes(error.code)))
      throw error;
    onFailure?.(error);
    return undefined;
  }
}
