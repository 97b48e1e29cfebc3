import type { Fluxes } from '@fem/assembly';
import type { SparseMatrix } from '@fem/core';
import type { ThetaInterval } from '@fem/time';

/** A field's part in the sweeps of one step. Both ways overwrite its iterate. */
export interface FieldStep {
  /** Solves its equations, frozen at the current state. */
  solve(x: Float64Array): void;
  /**
   * Moves towards that solution, at less cost, with a matrix from an earlier call. With a
   * `renewal` the matrix is made anew, and has its `feedback` as a further diffusion.
   */
  relax(x: Float64Array, renewal?: { readonly feedback?: SparseMatrix }): void;
}

/** How one field takes a step, given the others. */
export interface Update {
  /** True for a scheme with the consistent mass, which may turn a field negative at any step. */
  readonly mayUndershoot?: boolean;
  /** The longest step from the old values that keeps positivity, if the scheme has this guarantee. */
  stepLimit?(time: number, old: Float64Array, theta: number): number;
  /** Does all that the old level decides. */
  begin(interval: ThetaInterval, old: Float64Array): FieldStep;
  /** Mean rates over the step just taken. A pointwise field has none. */
  fluxes?(interval: ThetaInterval, old: Float64Array, x: Float64Array): Fluxes;
}
