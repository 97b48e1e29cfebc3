import { FemError, reportProgress, type SparseMatrix } from '@fem/core';
import { Corrector } from './corrector.js';
import type { SystemOptions } from './options.js';
import type { NonlinearSystem } from './system.js';

/** An iterate with its residual, which is zero in the fixed rows. */
export interface Point {
  readonly u: Float64Array;
  readonly r: Float64Array;
  /** The Euclidean norm of r. */
  readonly norm: number;
  /** The root mean square of r_i / a_ii. */
  readonly scaledNorm: number;
}

export function maxAbs(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** A diagonal below this part of its row, as Galerkin's with no diffusion, is no measure of the row. */
const LEAST_DIAGONAL = 1e-4;

function inverseDiagonal({ rowCount, rowStart, columns, values }: SparseMatrix): Float64Array {
  const inverse = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    let size = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      size = Math.max(size, Math.abs(values[k]) * (columns[k] === i ? 1 : LEAST_DIAGONAL));
    }
    inverse[i] = size && 1 / size;
  }
  return inverse;
}

/** The state that all strategies share: the iterate, the stopping rule and the linear solver. */
export class Iteration {
  readonly corrector: Corrector;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly freeCount: number;
  /** 1 / a_ii */
  scale: Float64Array;
  current: Point;
  /** The point with the least residual so far. */
  best: Point;
  count = 0;
  /** What the tolerance bounds, at the current point. */
  measure = Infinity;

  private firstMeasure: number | undefined;
  private scaleSource: SparseMatrix;

  constructor(
    readonly system: NonlinearSystem,
    start: Float64Array,
    readonly options: SystemOptions,
  ) {
    const { linear, nonlinear = {}, signal } = options;
    this.tolerance = nonlinear.tolerance ?? 1e-8;
    this.maxIterations = nonlinear.maxIterations ?? 10_000;
    this.freeCount = system.constraints.fixed.reduce((count, isFixed) => count + 1 - isFixed, 0);
    this.scaleSource = this.fixedMatrix(start);
    this.scale = inverseDiagonal(this.scaleSource);
    this.corrector = new Corrector(system, this.scaleSource, { ...linear, signal });
    this.corrector.constrain(start);
    this.best = this.current = this.evaluate(start);
    this.moveTo(this.current);
  }

  get isConverged(): boolean {
    return this.measure <= this.tolerance;
  }

  get isOver(): boolean {
    return this.isConverged || this.count >= this.maxIterations;
  }

  /** The low-order matrix, or the frozen one if the system has none. */
  fixedMatrix(u = this.current.u): SparseMatrix {
    return this.system.lowOrderMatrix?.(u) ?? this.system.frozenMatrix(u);
  }

  /** The point at `u`, which it keeps. */
  evaluate(u: Float64Array): Point {
    const r = new Float64Array(u.length);
    this.system.residual(u, r);
    this.corrector.project(r);
    return this.withNorms(u, r);
  }

  private withNorms(u: Float64Array, r: Float64Array): Point {
    const { scale } = this;
    let plain = 0;
    let scaled = 0;
    for (let i = 0; i < r.length; i++) {
      plain += r[i] * r[i];
      scaled += (r[i] * scale[i]) ** 2;
    }
    return { u, r, norm: Math.sqrt(plain), scaledNorm: Math.sqrt(scaled / (this.freeCount || 1)) };
  }

  /** The point at the current one plus `length` times `direction`. */
  along(direction: Float64Array, length: number): Point {
    const u = this.current.u.slice();
    for (let i = 0; i < u.length; i++) u[i] += length * direction[i];
    return this.evaluate(u);
  }

  /** The correction that `matrix` gives for the current residual; undefined if it is singular. */
  tryCorrection(matrix: SparseMatrix, tolerance?: number): Float64Array | undefined {
    try {
      this.corrector.use(matrix);
      return this.corrector.correction(this.current.r, tolerance);
    } catch (error) {
      if (error instanceof FemError && ['singular', 'not-converged'].includes(error.code))
        return undefined;
      throw error;
    }
  }

  /** Takes a point as the next iterate, and counts the step. */
  accept(point: Point, steps = 1): void {
    const previous = this.current;
    this.count += steps;
    this.moveTo(point, previous);
    this.report(this.measure);
  }

  /** Continues from a point without counting a step. */
  moveTo(point: Point, previous?: Point): void {
    this.current = point;
    if (!(this.best.scaledNorm <= point.scaledNorm) && point.scaledNorm >= 0) this.best = point;
    this.measure = this.measureAt(point, previous);
    // The diagonal may have moved with the iterate, so confirm with the one that holds now.
    if (this.isConverged && this.rescale()) this.measure = this.measureAt(this.current, previous);
  }

  /** Takes the diagonal at the current iterate. Returns false if the matrix is still the same. */
  rescale(): boolean {
    const matrix = this.fixedMatrix();
    if (matrix === this.scaleSource) return false;
    this.scale = inverseDiagonal((this.scaleSource = matrix));
    this.current = this.withNorms(this.current.u, this.current.r);
    this.best = this.withNorms(this.best.u, this.best.r);
    return true;
  }

  /** Tells the monitor how far the measure has come, on a logarithmic scale. */
  report(measure: number, iteration = this.count): void {
    const first = (this.firstMeasure ??= measure);
    const fraction = Math.log(first / measure) / Math.log(first / this.tolerance);
    reportProgress(this.options, {
      phase: 'iterating',
      iteration,
      residual: measure,
      fraction: Math.min(1, Math.max(0, fraction || 0)),
    });
  }

  private measureAt({ u, norm, scaledNorm }: Point, previous?: Point): number {
    const { criterion = 'scaled' } = this.options.nonlinear ?? {};
    if (norm === 0 || criterion === 'residual') return norm;
    if (criterion === 'scaled') return scaledNorm / maxAbs(u);
    if (!previous || Number.isNaN(norm)) return Infinity;
    return Math.sqrt(u.reduce((sum, value, i) => sum + (value - previous.u[i]) ** 2, 0));
  }
}
