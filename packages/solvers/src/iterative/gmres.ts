import { multiply, reportProgress, type Monitor, type SparseMatrix } from '@fem/core';
import {
  largestScaled,
  reciprocal,
  residualTarget,
  type ResidualCheck,
  type ResidualMeasure,
} from '../residual.js';
import { addMultiple, addMultipleThenDot, dot, setMultiple } from '../vectors.js';
import type { KrylovRun, Operator, Search } from './krylov.js';

const RESTART = 30;

/** The least-squares problem of GMRES, kept triangular by Givens rotations. */
class LeastSquares {
  private readonly columns: Float64Array[] = [];
  private readonly cosines: number[] = [];
  private readonly sines: number[] = [];
  private readonly load = [1];

  /** Adds a column of the Hessenberg matrix. Returns the residual, or NaN if it is of no use. */
  add(h: Float64Array): number {
    const { columns, cosines, sines, load } = this;
    const j = columns.length;
    for (let i = 0; i < j; i++) {
      const upper = cosines[i] * h[i] + sines[i] * h[i + 1];
      h[i + 1] = cosines[i] * h[i + 1] - sines[i] * h[i];
      h[i] = upper;
    }
    const length = Math.hypot(h[j], h[j + 1]);
    if (!(length > 0 && length < Infinity)) return NaN;
    cosines.push(h[j] / length);
    sines.push(h[j + 1] / length);
    h[j] = length;
    columns.push(h);
    load.push(-sines[j] * load[j]);
    load[j] *= cosines[j];
    return Math.abs(load[j + 1]);
  }

  solve(): number[] {
    const y = this.load.slice(0, -1);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }
}

/** Modified Gram-Schmidt of basis[count] against those before it. Returns the coefficients. */
function orthonormalise(basis: Float64Array[], count: number): Float64Array {
  const w = basis[count];
  const h = new Float64Array(count + 1);
  h[0] = dot(w, basis[0]);
  for (let i = 0; i < count; i++) h[i + 1] = addMultipleThenDot(w, -h[i], basis[i], basis[i + 1]);
  h[count] = Math.sqrt(h[count]);
  setMultiple(w, reciprocal(h[count]), w);
  return h;
}

/**
 * One cycle of flexible GMRES (Saad 1993, "A flexible inner-outer preconditioned GMRES algorithm").
 * Vectors are allocated when a run first needs them, and kept for the next.
 */
export function createGmres(search: Search, restart: number): KrylovRun {
  const basis: Float64Array[] = [];
  const directions: Float64Array[] = [];
  return (r, x, proceed) => {
    const norm = Math.sqrt(dot(r, r));
    const leastSquares = new LeastSquares();
    setMultiple((basis[0] = r), reciprocal(norm), r);
    for (let j = 0; j < restart; j++) {
      directions[j] ??= new Float64Array(r.length);
      search(basis[j], directions[j], (basis[j + 1] ??= new Float64Array(r.length)));
      const reduction = leastSquares.add(orthonormalise(basis, j + 1));
      if (!proceed(reduction) || !(reduction > 0)) break;
    }
    x.fill(0);
    leastSquares.solve().forEach((y, j) => addMultiple(x, norm * y, directions[j]));
  };
}

export interface GmresOptions extends Monitor {
  readonly check: ResidualCheck;
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface GmresOutcome extends ResidualMeasure {
  readonly iterations: number;
  readonly converged: boolean;
}

/**
 * Improves `x` in place by restarted flexible GMRES on the row-scaled system. `precondition`
 * approximates the inverse of the unscaled matrix. A good `x` costs one residual and no more. It
 * stops, without throwing, at `maxIterations` or when a cycle fails to halve the true residual.
 */
export function gmres(
  matrix: SparseMatrix,
  precondition: Operator,
  b: Float64Array,
  x: Float64Array,
  options: GmresOptions,
): GmresOutcome {
  const { check, tolerance, maxIterations } = options;
  const { rowScale } = check;
  const r = new Float64Array(b.length);
  let correction: Float64Array | undefined;
  const run = createGmres((v, z, product) => {
    for (let i = 0; i < v.length; i++) product[i] = v[i] / rowScale[i];
    precondition(product, z);
    multiply(matrix, z, product);
    for (let i = 0; i < v.length; i++) product[i] *= rowScale[i];
  }, RESTART);
  for (let iterations = 0, previous = Infinity; ;) {
    const measured = check.measure(b, x, r);
    const { residual } = measured;
    const target = residualTarget(measured, tolerance);
    const converged = residual <= target;
    if (converged || iterations >= maxIterations || !(residual < previous / 2)) {
      return { ...measured, iterations, converged };
    }
    previous = residual;
    const unit = reciprocal(largestScaled(rowScale, r));
    for (let i = 0; i < r.length; i++) r[i] = r[i] * rowScale[i] * unit;
    run(r, (correction ??= new Float64Array(r.length)), (reduction) => {
      iterations++;
      const estimate = residual * reduction;
      reportProgress(options, { phase: 'iterating', iteration: iterations, residual: estimate });
      return estimate > target / 2 && iterations < maxIterations;
    });
    addMultiple(x, 1 / unit, correction);
  }
}
