// A θ-step, divided by θΔt, is a steady problem for the new values u. With the old values u°:
//   capacity (u − u°)/(θΔt) + (Lu − f) + (1 − θ)/θ (L°u° − f°) = 0
// Whoever takes the step adds the first and the last part to a method's system. Only terms that
// test this whole residual must know of them, and they learn it through `StrongOperator`.
import type { SparseMatrix } from '@fem/core';

/** The time step of which an equation is one end. */
export interface Step {
  /** The time of the old level. */
  readonly from: number;
  readonly length: number;
  /** The weight of the new level, in (0, 1]. */
  readonly theta: number;
  /** The old values. Without them the strong residual has no part from the old level. */
  readonly previous?: Float64Array;
  /** True asks for the old end: only the terms that act on both levels. */
  readonly isOldLevel?: boolean;
}

/** How a method's system is used in a step. */
export interface Stepping {
  /** True if the system depends on the step's length, its θ or the old values. */
  readonly usesStep?: boolean;
  /** True if the system must be made anew in each step, even for data that stay the same. */
  readonly isVarying?: boolean;
  /** True if the time derivative takes the lumped mass matrix. */
  readonly isLumped?: boolean;
  /** True if all terms act at t + θΔt on θu + (1 − θ)u°, and not on the two levels. */
  readonly isMidpoint?: boolean;
  /** For a linear system whose matrix does not depend on time: its load at another time. */
  loadAt?(time: number): Float64Array;
  /** For such a system, if it uses the step: the matrix by which the old values add to its load. */
  previousMatrix?(): SparseMatrix;
}
