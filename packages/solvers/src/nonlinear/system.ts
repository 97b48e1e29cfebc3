import { multiply, type Sharing, type SparseMatrix } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Positions } from '../linear-solver.js';

/** Unknowns whose values are given, such as Dirichlet dofs. */
export interface Constraints {
  /** 1 where the unknown is given. */
  readonly fixed: Uint8Array;
  /** Its value there, and 0 elsewhere. */
  readonly values: Float64Array;
}

/**
 * What linear and nonlinear systems share. Their equations cover all unknowns, the fixed ones too:
 * the solver passes over those rows, and what remains in them is the reaction at the constraint.
 */
export interface SystemFrame {
  readonly constraints: Constraints;
  readonly positions?: Positions;
  /** Given if this is one rank's part of a larger system. */
  readonly sharing?: Sharing;
  /**
   * If nothing fixes the level of the solution, as in a pure Neumann problem, the solver returns
   * the one whose mean with these weights is zero. Without them such a system is singular.
   */
  readonly meanWeights?: () => Float64Array;
  /** 1 at the unknowns that rise with that level, if not all do; `meanWeights` are 0 at the others. */
  readonly constant?: Uint8Array;
  /** What the method has to say about this problem. They are passed on with the solution. */
  readonly warnings?: readonly string[];
}

/** matrix·u = load */
export interface LinearSystem extends SystemFrame {
  readonly kind: 'linear';
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
}

/** load(u) − matrix(u)·u = 0. The solver does not change or keep the `u` that it passes. */
export interface NonlinearSystem extends SystemFrame {
  readonly kind: 'nonlinear';
  /** Writes load(u) − matrix(u)·u to `out`; NaN if u lies outside the problem's domain. */
  residual(u: Float64Array, out: Float64Array): void;
  /** matrix(u) */
  frozenMatrix(u: Float64Array): SparseMatrix;
  /** The derivative of matrix(u)·u − load(u); one of the one-sided ones where there is a kink. */
  jacobian?(u: Float64Array): SparseMatrix;
  /** A stable matrix that bounds the frozen ones. It should be the same object each time. */
  lowOrderMatrix?(): SparseMatrix;
  /**
   * For a limited scheme whose data depend on u: the same scheme with the data linearised at u.
   * Newton's method then solves one of these in each step.
   */
  linearized?(u: Float64Array): DiscreteSystem;
  /** A first iterate. Default: 0 where nothing is fixed. */
  guess?(): Float64Array;
  /** Simpler systems whose solutions are good starts. The one with the least residual is taken. */
  starts?(): Iterable<DiscreteSystem>;
  /**
   * Writes the residual of only some rows to their places in `out`.
   * A row may depend on the unknowns up to two steps away in the graph of `lowOrderMatrix`.
   * With this the solver works only where the residual is.
   */
  partialResidual?(u: Float64Array, rows: Int32Array, out: Float64Array): void;
}

/** The equations that a method makes of a problem. */
export type DiscreteSystem = LinearSystem | NonlinearSystem;

/** Whether the system is a limited scheme, with fixed data or with data that depend on u. */
export function isLimited({ lowOrderMatrix, linearized }: NonlinearSystem): boolean {
  return (lowOrderMatrix ?? linearized) !== undefined;
}

/** The residual of all rows, the fixed ones included. */
export function residualOf(
  system: DiscreteSystem,
  u: Float64Array,
  out: Float64Array = new Float64Array(u.length),
): Float64Array {
  const size = system.constraints.values.length;
  if (u.length !== size)
    throw invalidInput(`The system has ${size} unknowns, but the solution has ${u.length} values.`);
  if (system.kind === 'nonlinear') {
    system.residual(u, out);
    return out;
  }
  multiply(system.matrix, u, out);
  for (let i = 0; i < out.length; i++) out[i] = system.load[i] - out[i];
  return out;
}
