import {
  ALONE,
  reportProgress,
  maxAbs,
  withGhosts,
  type FemError,
  type Ranks,
  type Sharing,
  type SparseMatrix,
} from '@fem/core';
import { inverseDiagonal } from '../matrices.js';
import { unlessUnsolvable } from '../unsolvable.js';
import { addMultiple } from '../vectors.js';
import { Corrector } from './corrector.js';
import { NONLINEAR_DEFAULTS, type SystemOptions } from './options.js';
import type { NonlinearSystem } from './system.js';
import { pricesOf, type Prices } from './work.js';
import { openWorkspace, type Workspace } from './workspace.js';

/** An iterate with its residual, which is zero in the fixed rows and at ghosts. */
export interface Point {
  readonly u: Float64Array;
  readonly r: Float64Array;
  /** The Euclidean norm of r. */
  readonly norm: number;
  /** The root mean square of r_i / a_ii. */
  readonly scaledNorm: number;
}

/** The Euclidean norm of a step, and its largest entry. */
interface StepSize {
  readonly norm: number;
  readonly largest: number;
}

const NO_STEP: StepSize = { norm: Infinity, largest: Infinity };

function stepBetween(from: Float64Array, to: Float64Array, sharing?: Sharing): StepSize {
  const ranks = sharing ?? ALONE;
  let sum = 0;
  let largest = 0;
  for (let i = 0; i < to.length; i++) {
    const change = Math.abs(to[i] - from[i]);
    if (!sharing || sharing.isOwned[i]) sum += change * change;
    if (change > largest) largest = change;
  }
  return { norm: Math.sqrt(ranks.sum(sum)), largest: ranks.max(largest) };
}

/** Below this scaled residual rounding may be all that is left, if that many steps fail to halve it. */
const ROUNDING = { level: 1e-14, steps: 20 };

/** The state that all strategies share: the iterate, the stopping rule and the linear solver. */
export class Iteration {
  readonly ranks: Ranks;
  readonly workspace: Workspace;
  readonly corrector: Corrector;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly freeCount: number;
  readonly prices: Prices;
  /** What has been spent so far, at those prices. */
  work = 0;
  current!: Point;
  /** The point with the least residual so far. */
  best!: Point;
  count = 0;
  /** What the tolerance bounds, at the current point. */
  measure = Infinity;
  /** The size of the step that led to the current point. */
  lastStep: StepSize = NO_STEP;
  linearFailure: FemError | undefined;

  /** 1 / a_ii, and the matrix that it is from. */
  private scale: Float64Array;
  private scaleSource: SparseMatrix;
  private firstMeasure: number | undefined;
  private factorised: SparseMatrix | undefined;
  /** The residual when it was last halved, and the count at that time. */
  private halved = { scaledNorm: Infinity, count: 0 };

  constructor(
    readonly system: NonlinearSystem,
    start: Float64Array,
    readonly options: SystemOptions,
  ) {
    const { linear, nonlinear = {}, signal } = options;
    const { fixed, values } = system.constraints;
    this.ranks = system.sharing ?? ALONE;
    this.prices = pricesOf(system);
    this.tolerance = nonlinear.tolerance ?? NONLINEAR_DEFAULTS.tolerance;
    this.maxIterations = nonlinear.maxIterations ?? NONLINEAR_DEFAULTS.maxIterations;
    this.freeCount = this.ranks.sum(
      fixed.length - withGhosts(fixed, system.sharing).filter(Boolean).length,
    );
    for (let i = 0; i < fixed.length; i++) if (fixed[i]) start[i] = values[i];
    this.scaleSource = this.fixedMatrix(start);
    this.scale = inverseDiagonal(this.scaleSource);
    this.workspace = openWorkspace(options.workspace);
    this.corrector = new Corrector(system, this.scaleSource, { ...linear, signal }, this.workspace);
    this.corrector.removeMean(start);
    this.restart(this.evaluate(start));
  }

  get isConverged(): boolean {
    return this.measure <= this.tolerance;
  }

  get isOver(): boolean {
    return (
      this.isConverged ||
      this.remaining <= 0 ||
      this.isAtRounding ||
      !Number.isFinite(this.best.norm)
    );
  }

  /** The iterations that are still allowed. */
  get remaining(): number {
    return this.maxIterations - this.count;
  }

  /** Whether the residual has come to rest where only rounding is left. */
  get isAtRounding(): boolean {
    return this.count - this.halved.count >= ROUNDING.steps && this.isTiny(this.best);
  }

  /** The `scaledNorm` at which the tolerance should be met, with a little to spare. */
  get scaledGoal(): number {
    const ratio = this.measure < Infinity ? this.tolerance / this.measure : 0.1;
    return 0.9 * Math.min(1, ratio) * this.current.scaledNorm;
  }

  /** max |u| */
  sizeOf(u: Float64Array): number {
    return this.ranks.max(maxAbs(u));
  }

  private isTiny({ scaledNorm, u }: Point): boolean {
    return scaledNorm <= ROUNDING.level * this.sizeOf(u);
  }

  /** The low-order matrix, or the frozen one if the system has none. */
  fixedMatrix(u = this.current.u): SparseMatrix {
    return this.system.lowOrderMatrix?.() ?? this.system.frozenMatrix(u);
  }

  /** The point at `u`, which it keeps. */
  evaluate(u: Float64Array): Point {
    const r = new Float64Array(u.length);
    this.system.residual(u, r);
    this.work += this.prices.residual;
    this.corrector.project(r);
    return this.withNorms(u, r);
  }

  withNorms(u: Float64Array, r: Float64Array): Point {
    const { scale } = this;
    let plain = 0;
    let scaled = 0;
    for (let i = 0; i < r.length; i++) {
      plain += r[i] * r[i];
      scaled += r[i] * scale[i] * (r[i] * scale[i]);
    }
    [plain, scaled] = [this.ranks.sum(plain), this.ranks.sum(scaled)];
    return { u, r, norm: Math.sqrt(plain), scaledNorm: Math.sqrt(scaled / (this.freeCount || 1)) };
  }

  /** How far log(residual) has fallen from an earlier point to the best one. */
  gainSince({ u, r }: Point): number {
    return Math.log(this.withNorms(u, r).scaledNorm / this.best.scaledNorm);
  }

  /** The point at the current one plus `length` times `direction`. */
  along(direction: Float64Array, length: number): Point {
    const u = this.current.u.slice();
    addMultiple(u, length, direction);
    return this.evaluate(u);
  }

  /** The correction that `matrix` gives for the current residual; undefined if it is singular. */
  tryCorrection(matrix: SparseMatrix, tolerance?: number): Float64Array | undefined {
    const solve = (): Float64Array => {
      const { corrector, prices } = this;
      if (matrix !== this.factorised) this.work += prices.factorisation;
      corrector.use((this.factorised = matrix));
      const correction = corrector.correction(this.current.r, tolerance);
      this.work += prices.solve + corrector.last!.iterations;
      return correction;
    };
    if (!Number.isFinite(this.current.norm)) return undefined;
    return unlessUnsolvable(solve, (error) => (this.linearFailure = error));
  }

  /** Takes a point as the next iterate, and counts the steps that led to it: at least one. */
  accept(point: Point, steps = 1): void {
    this.count += Math.min(this.remaining, Math.max(1, steps));
    this.moveTo(point, stepBetween(this.current.u, point.u, this.system.sharing));
    if (point.scaledNorm < this.halved.scaledNorm / 2)
      this.halved = { scaledNorm: point.scaledNorm, count: this.count };
    this.firstMeasure ??= this.measure;
    this.report();
  }

  /** Tells the caller how things stand, which is also its chance to cancel. */
  report(): void {
    const first = this.firstMeasure ?? this.measure;
    const fraction = Math.log(first / this.measure) / Math.log(first / this.tolerance);
    reportProgress(this.options, {
      phase: 'iterating',
      iteration: this.count,
      residual: this.measure,
      fraction: Math.min(1, Math.max(0, fraction || 0)),
    });
  }

  /** Continues from a point, without counting a step. */
  moveTo(point: Point, step = NO_STEP): void {
    this.current = point;
    this.lastStep = step;
    if (point.scaledNorm < this.best.scaledNorm) this.best = point;
    this.measure = this.measureNow();
    // The diagonal may have moved with the iterate, so confirm with the one that holds now.
    if (this.isConverged) this.rescale();
  }

  /** The same, forgetting all earlier points. */
  restart(point: Point): void {
    this.best = point;
    this.moveTo(point);
  }

  /** Takes the diagonal at the current iterate. */
  rescale(): void {
    const matrix = this.fixedMatrix();
    if (matrix === this.scaleSource) return;
    this.scale = inverseDiagonal((this.scaleSource = matrix));
    this.current = this.withNorms(this.current.u, this.current.r);
    this.best = this.withNorms(this.best.u, this.best.r);
    this.measure = this.measureNow();
  }

  private measureNow(): number {
    const { u, norm, scaledNorm } = this.current;
    const { criterion = 'scaled', solver = 'auto' } = this.options.nonlinear ?? {};
    if (!(norm > 0) || criterion === 'residual') return norm;
    if (criterion === 'scaled') return scaledNorm / this.sizeOf(u);
    if (solver === 'fixed-point' || solver === 'anderson') return this.lastStep.norm;
    // The other solvers choose their own steps, which may be short or local far from the solution.
    const jacobiStep = scaledNorm * Math.sqrt(this.freeCount);
    return this.isTiny(this.current) ? jacobiStep : Math.max(jacobiStep, this.lastStep.norm);
  }
}
