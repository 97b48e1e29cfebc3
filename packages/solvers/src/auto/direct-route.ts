import { FemError, type SparseMatrix } from '@fem/core';
import { forecastDirectSolver, type DirectForecast, type DirectSolver } from '../direct/index.js';
import type { LinearOptions, LinearSolution } from '../linear-solver.js';
import { FACTORISATION_WORK, FLOPS_PER_ENTRY, FRONT_WORK, SUBSTITUTION_WORK } from './tuning.js';

/** The direct solver as `auto` sees it: a price, which gets more exact as it is approached. */
export class DirectRoute {
  /** What factorising would cost, in products with the matrix. */
  work: number;
  failure?: FemError;
  private forecast?: DirectForecast;
  private solver?: DirectSolver;
  private isStale = false;

  constructor(
    private matrix: SparseMatrix,
    private readonly dimension: 1 | 2 | 3,
    private readonly options: LinearOptions,
  ) {
    const { base, growth, power } = FACTORISATION_WORK[dimension];
    this.work = base + growth * matrix.rowCount ** power;
  }

  get isFactorised(): boolean {
    return this.solver !== undefined && !this.isStale;
  }

  /** What a solve would cost if the factors were there. */
  substitutionWork(digits: number): number {
    const { base, perDigit } = SUBSTITUTION_WORK;
    // The factors of a three-dimensional problem outgrow the matrix as its side does.
    const fill = this.dimension === 3 ? Math.max(1, Math.cbrt(this.matrix.rowCount) / 10) : 1;
    return fill * (base + perDigit * digits);
  }

  /** Analyses the matrix and corrects `work`, unless that is done. Says whether it did anything. */
  analyse(): boolean {
    if (this.forecast || this.solver || this.failure) return false;
    const { flops, threads } = (this.forecast = forecastDirectSolver(this.matrix, this.options));
    this.work =
      FRONT_WORK + flops / (FLOPS_PER_ENTRY * threads * Math.max(1, this.matrix.columns.length));
    return true;
  }

  /** Solves, once analysed. Gives nothing, and sets `failure`, where iterations may yet succeed. */
  solve(b: Float64Array, tolerance: number): LinearSolution | undefined {
    try {
      this.solver ??= this.forecast!.factorise();
      if (this.isStale) this.solver.update(this.matrix);
      this.isStale = false;
      return this.solver.solve(b, tolerance);
    } catch (error) {
      const mayIterate =
        error instanceof FemError && ['out-of-memory', 'not-converged'].includes(error.code);
      if (!mayIterate) throw error;
      this.failure = error;
      this.solver = this.forecast = undefined;
      return undefined;
    }
  }

  /** Takes other values on the same pattern. */
  update(matrix: SparseMatrix): void {
    this.matrix = matrix;
    this.forecast = undefined;
    this.isStale = this.solver !== undefined;
    // Unstable factors are a matter of the values; want of memory is not.
    if (this.failure?.code === 'not-converged') this.failure = undefined;
  }
}
