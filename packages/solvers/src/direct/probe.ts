// Small pivots are a poor sign of singularity: a convective matrix may be singular without one, and
// a regular one with jumps in its coefficients has several. So the factors are tried on a problem
// whose solution is known. Refinement removes any error, except for a null vector of the matrix.
import { findEntry, multiply, type SparseMatrix } from '@fem/core';
import { setMultiple } from '../vectors.js';
import type { Factors } from './factors.js';

/** A first error this small settles the matter, since a null vector would leave one near 1. */
const CLEARLY_REGULAR = { single: 1e-3, double: 1e-6 };
/** Refinement that keeps more than this part of an error is not converging. */
const SLOWEST_CONTRACTION = 0.1;
/** A matrix is singular if changes of this size in its entries, relatively, can make it so. */
const ROUNDING = 4 * Number.EPSILON;
const ASSEMBLY_ROUNDING = 128 * Number.EPSILON;
/** An error that the matrix does not shrink this much comes from unstable factors instead. */
const NEARLY_NULL = 1e-8;

class Probe {
  /** The error, scaled to size 1 in the equilibrated unknowns. */
  private readonly error: Float64Array;
  /** Where the vector last measured is largest. */
  peak = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly factors: Factors,
    private readonly scratch: Float64Array,
  ) {
    const { columns } = factors.scaling;
    this.error = new Float64Array(columns.length);
    for (let i = 0, state = 1; i < columns.length; i++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      this.error[i] = columns[i] * (0.6 + (0.4 * state) / 2 ** 31);
    }
  }

  /** One step of refinement. Returns the part of the error that is left. */
  refine(): number {
    const { error, scratch } = this;
    this.factors.substitute(multiply(this.matrix, error, scratch), scratch);
    for (let i = 0; i < error.length; i++) scratch[i] = error[i] - scratch[i];
    const size = this.measure(scratch);
    if (size > 0) setMultiple(error, 1 / size, scratch);
    return size;
  }

  /** Whether the matrix takes the error nearly to zero. */
  isNearlyNull(): boolean {
    const { rows } = this.factors.scaling;
    return !multiply(this.matrix, this.error, this.scratch).some(
      (r, i) => Math.abs(r * rows[i]) > NEARLY_NULL,
    );
  }

  /**
   * Whether a constant on the unknowns where the error is large solves every homogeneous equation.
   * That is the commonest null vector, and this test of it allows for the rounding of assembly.
   */
  isFreeConstant(): boolean {
    const { error } = this;
    const { rowStart, columns, values } = this.matrix;
    const half = Math.abs(error[this.peak]) / 2;
    for (let i = 0; i < error.length; i++) {
      let sum = 0;
      let terms = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (Math.abs(error[columns[k]]) < half) continue;
        sum += values[k];
        terms += Math.abs(values[k]);
      }
      if (Math.abs(sum) > ASSEMBLY_ROUNDING * terms) return false;
    }
    return true;
  }

  /** Estimates |A⁻¹| |A| along the error: a condition number that no scaling changes. */
  sensitivity(): number {
    const { error, scratch, matrix } = this;
    const { rowStart, columns, values } = matrix;
    for (let i = 0; i < error.length; i++) {
      let terms = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        terms += Math.abs(values[k] * error[columns[k]]);
      const diagonal = findEntry(matrix, i, i);
      scratch[i] = error[i] < 0 === (diagonal >= 0 && values[diagonal] < 0) ? terms : -terms;
    }
    this.factors.substitute(scratch, scratch);
    return this.measure(scratch);
  }

  private measure(x: Float64Array): number {
    const { columns } = this.factors.scaling;
    let largest = 0;
    for (let i = 0; i < x.length && largest < Infinity; i++) {
      const size = Math.abs(x[i] / columns[i]);
      if (size <= largest) continue;
      largest = Number.isNaN(size) ? Infinity : size;
      this.peak = i;
    }
    return largest;
  }
}

/** An unknown that the factors, in their precision, do not determine; or -1. */
export function findUndetermined(
  matrix: SparseMatrix,
  factors: Factors,
  scratch: Float64Array,
): number {
  const { single } = factors.team.arithmetic;
  const probe = new Probe(matrix, factors, scratch);
  const first = probe.refine();
  if (first <= CLEARLY_REGULAR[single ? 'single' : 'double']) return -1;
  if (first === Infinity) return probe.peak;
  const contracts = probe.refine() <= SLOWEST_CONTRACTION;
  if (single) return contracts ? -1 : probe.peak;
  if (probe.isFreeConstant()) return probe.peak;
  if (!contracts && !(probe.refine() <= SLOWEST_CONTRACTION) && probe.isNearlyNull())
    return probe.peak;
  return probe.sensitivity() * ROUNDING < 1 ? -1 : probe.peak;
}
