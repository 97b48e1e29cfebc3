import { reportProgress, maxAbs, type SparseMatrix } from '@fem/core';
import type { LinearSolver } from '../linear-solver.js';
import { NONLINEAR_DEFAULTS, type SystemOptions } from '../nonlinear/options.js';
import type { SystemSolution } from '../nonlinear/solve-equations.js';
import type { DiscreteSystem } from '../nonlinear/system.js';
import { openWorkspace, type Workspace } from '../nonlinear/workspace.js';
import { euclidean } from '../vectors.js';
import type { Inequalities } from './bounded-system.js';

/** One solve with inequalities: its stopping rule, its count, and the one linear solver it uses. */
export class Run {
  readonly tolerance: number;
  readonly criterion: 'scaled' | 'residual' | 'increment';
  /** Linear solves after the first. */
  count = -1;
  /** The names of what has done work. */
  readonly stages = new Set<string>();
  readonly workspace: Workspace;

  private readonly freeCount: number;
  private solver: LinearSolver | undefined;

  constructor(
    readonly system: DiscreteSystem & Inequalities,
    readonly options: SystemOptions,
  ) {
    this.workspace = openWorkspace(options.workspace);
    this.tolerance = options.nonlinear?.tolerance ?? NONLINEAR_DEFAULTS.tolerance;
    this.criterion = options.nonlinear?.criterion ?? 'scaled';
    this.freeCount = system.constraints.fixed.reduce((sum, isFixed) => sum + 1 - isFixed, 0);
  }

  get isExhausted(): boolean {
    return (
      this.count >= (this.options.nonlinear?.maxIterations ?? NONLINEAR_DEFAULTS.maxIterations)
    );
  }

  /** Takes the matrix for `solve`. Held rows are cleared, not removed, so the analysis is reused. */
  use(matrix: SparseMatrix, held: Uint8Array): void {
    const { linear, signal } = this.options;
    const { positions } = this.system;
    this.solver = this.workspace.solver.for(matrix, held, { positions, ...linear, signal });
  }

  /** The correction for a residual that is zero in the held rows. */
  solve(residual: Float64Array, tolerance?: number): Float64Array {
    return this.solver!.solve(residual, tolerance).x;
  }

  /** Counts a step that starts from an iterate with this measure. */
  step(stage: string, measure: number): void {
    this.stages.add(stage);
    const iteration = ++this.count;
    reportProgress(this.options, { phase: 'iterating', iteration, residual: measure });
  }

  /** What the tolerance bounds, for the residual `scaled`/`scales` at u, reached by `step`. */
  measure(
    u: Float64Array,
    scaled: Float64Array,
    scales: Float64Array,
    step?: Float64Array,
  ): number {
    if (this.criterion === 'residual')
      return euclidean(scaled.map((value, i) => value && value / scales[i]));
    if (this.criterion === 'increment' && step)
      return (this.system.incrementNorm ?? euclidean)(step);
    const size = euclidean(scaled);
    if (size === 0) return 0;
    if (this.criterion === 'increment') return Infinity;
    return size / Math.sqrt(this.freeCount) / Math.max(maxAbs(u), maxAbs(scaled));
  }

  /** The outcome, if u is the last word. `advice` ends the warning about a failure. */
  solution(u: Float64Array, measure: number, advice: string): SystemSolution {
    const converged = measure <= this.tolerance;
    const iterations = Math.max(0, this.count);
    const warnings = [...(this.system.warnings ?? [])];
    if (!converged) {
      warnings.push(
        `The iteration for the bounds did not converge in ${iterations} iterations: its residual is ${measure.toExponential(1)}, and the tolerance is ${this.tolerance}. ${advice}`,
      );
    }
    const algorithm = [...this.stages].join(' + ') || 'active-set';
    return { u, converged, iterations, residual: measure, algorithm, warnings };
  }
}
