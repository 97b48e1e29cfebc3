import { FemError, maxAbs } from '@fem/core';

/** No quantity in any units is this large, and products of a few such numbers are still finite. */
const BLOWN_UP = 1e60;

/** A field blows up, or leaves the domain of a coefficient. The steps before it stand. */
export class BreakdownError extends FemError {
  constructor(
    readonly field: string,
    /** A time in the step that could not be taken: its end, for fields on a mesh. */
    readonly time: number,
    /** What went wrong, if the field has not simply blown up. */
    readonly reason?: string,
  ) {
    const when = `at t = ${+time.toPrecision(6)}`;
    super(
      'not-converged',
      reason
        ? `The field ${field} breaks down ${when}: ${reason}`
        : `The field ${field} blows up ${when}. Unless the model itself does so, take a shorter step, or a method that keeps positivity.`,
    );
  }
}

export function checkBounded(field: string, time: number, values: Float64Array | number): void {
  const size = typeof values === 'number' ? Math.abs(values) : maxAbs(values);
  if (!(size < BLOWN_UP)) throw new BreakdownError(field, time);
}

/** Does some work for a field. Once a run is under way, what goes wrong there is a breakdown. */
export function onBehalfOf<T>(field: string, time: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof BreakdownError || !(error instanceof FemError)) throw error;
    // A step's matrix turns singular only when growth outweighs the time derivative.
    if (error.code === 'singular') throw new BreakdownError(field, time);
    if (error.code !== 'invalid-input' && error.code !== 'not-converged') throw error;
    throw new BreakdownError(field, time, error.message);
  }
}
