import { multiply, type SparseMatrix } from '@fem/core';
import { inverseDiagonal, valueAt } from '../matrices.js';
import { euclidean } from '../vectors.js';
import type { BoundedSystem } from './bounded-system.js';
import type { Run } from './run.js';

/** The bounds, closed onto the given value at each fixed unknown. */
export class Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 where there is no choice. */
  readonly held: Uint8Array;

  constructor({ bounds, constraints: { fixed, values } }: BoundedSystem) {
    const lower = (this.lower = bounds.lower.slice());
    const upper = (this.upper = bounds.upper.slice());
    this.held = new Uint8Array(fixed.length);
    for (let i = 0; i < fixed.length; i++) {
      if (fixed[i]) lower[i] = upper[i] = Math.max(lower[i], Math.min(upper[i], values[i]));
      if (lower[i] === upper[i]) this.held[i] = 1;
    }
  }

  /** The nearest point of the box. */
  clip(u: Float64Array): Float64Array {
    const { lower, upper } = this;
    const out = new Float64Array(u.length);
    for (let i = 0; i < u.length; i++) out[i] = Math.max(lower[i], Math.min(upper[i], u[i]));
    return out;
  }

  /** The part of the Jacobi step that stays in the box. It is zero at the solution, and only there. */
  defect(u: Float64Array, r: Float64Array, scales: Float64Array): Float64Array {
    const { lower, upper } = this;
    const out = new Float64Array(u.length);
    for (let i = 0; i < u.length; i++)
      out[i] = Math.max(lower[i] - u[i], Math.min(upper[i] - u[i], r[i] * scales[i]));
    return out;
  }
}

/** A point of the box, and how far it is from solving the problem. */
export interface BoxPoint {
  readonly u: Float64Array;
  readonly r: Float64Array;
  /** The Euclidean norm of the defect. */
  readonly size: number;
  /** What the tolerance bounds. */
  readonly measure: number;
}

/** Judges u, whose residual is r, and which was reached by `step`. */
export function judge(
  { run, box, scales }: Pick<BoxProblem, 'run' | 'box' | 'scales'>,
  u: Float64Array,
  r: Float64Array,
  step?: Float64Array,
): BoxPoint {
  const defect = box.defect(u, r, scales);
  return { u, r, size: euclidean(defect), measure: run.measure(u, defect, scales, step) };
}

/** matrix·u = load in a box: a linear complementarity problem, with the best point found so far. */
export class BoxProblem {
  readonly scales: Float64Array;
  best: BoxPoint;

  constructor(
    readonly run: Run,
    readonly box: Box,
    readonly matrix: SparseMatrix,
    readonly load: Float64Array,
    start: Float64Array,
    readonly tolerance = run.tolerance,
  ) {
    this.scales = inverseDiagonal(matrix);
    this.best = this.evaluate(start);
  }

  get isSolved(): boolean {
    return this.best.measure <= this.tolerance;
  }

  get isOver(): boolean {
    return this.isSolved || this.run.isExhausted;
  }

  residual(u: Float64Array): Float64Array {
    const r = multiply(this.matrix, u);
    for (let i = 0; i < r.length; i++) r[i] = this.load[i] - r[i];
    return r;
  }

  /** Judges the point of the box nearest to u, and keeps it if it is the best. */
  offer(u: Float64Array, step?: Float64Array): BoxPoint {
    const point = this.evaluate(u, step);
    const isFirstSolution = point.measure <= this.tolerance && !this.isSolved;
    if (point.size < this.best.size || isFirstSolution) this.best = point;
    return point;
  }

  /** The correction for r that leaves the held unknowns alone. Clears r in their rows. */
  correction(r: Float64Array, held: Uint8Array, tolerance?: number): Float64Array {
    for (let i = 0; i < r.length; i++) if (held[i]) r[i] = 0;
    const delta = this.run.solve(r, tolerance);
    for (let i = 0; i < r.length; i++) if (held[i]) delta[i] = 0;
    return delta;
  }

  /** Solves the equations of the unknowns that are not held, starting from u. */
  solveFree(u: Float64Array, held: Uint8Array, tolerance?: number): Float64Array {
    this.run.use(this.matrix, held);
    const next = this.correction(this.residual(u), held, tolerance);
    for (let i = 0; i < u.length; i++) next[i] += u[i];
    return next;
  }

  /** True if the matrix is symmetric, to rounding, on the unknowns that are not held. */
  isSymmetric(): boolean {
    const { matrix, scales } = this;
    const { held } = this.box;
    const { rowCount, rowStart, columns, values } = matrix;
    for (let i = 0; i < rowCount; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1] && !held[i]; k++) {
        if (held[columns[k]]) continue;
        const skew = values[k] - valueAt(matrix, columns[k], i);
        if (Math.abs(skew) * scales[i] > 1e-12) return false;
      }
    }
    return true;
  }

  private evaluate(unclipped: Float64Array, step?: Float64Array): BoxPoint {
    const u = this.box.clip(unclipped);
    return judge(this, u, this.residual(u), step);
  }
}
