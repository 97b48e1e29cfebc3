import { checkKeys, FemError, type SparseMatrix } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { checkLinearValues, checkMatrix, checkRightHandSide, checkTolerance } from '../checks.js';
import { gmres } from '../iterative/gmres.js';
import type { LinearSolution, LinearSolver } from '../linear-solver.js';
import {
  createResidualCheck,
  DEFAULT_TOLERANCE,
  largestScaled,
  residualTarget,
} from '../residual.js';
import type { ResidualCheck, ResidualMeasure } from '../residual.js';
import { addMultiple } from '../vectors.js';
import { columnSpread, generalScaling, mayBeDefinite, symmetricScaling } from './equilibrate.js';
import type { Scaling } from './equilibrate.js';
import { outOfMemory, singular } from './errors.js';
import { Factors } from './factors.js';
import { checkDirectOptions, DIRECT_KEYS, Planner, residentBytes } from './plan.js';
import type { DirectOptions, DirectStatistics, Plan } from './plan.js';
import { findUndetermined } from './probe.js';
import { Scheduler } from './scheduler.js';
import { Team } from './team.js';
import { ADDRESSABLE_BYTES, workspaceFor, type Workspace } from './workspace.js';

/** A factorised matrix. */
export interface DirectSolver extends LinearSolver {
  /**
   * One forward and back substitution, unchecked and good to about five digits if
   * `statistics.precision` is single. `out` may be `b`.
   */
  applyInverse(b: Float64Array, out: Float64Array): void;
  /** Those of the latest factorisation. */
  readonly statistics: DirectStatistics;
}

/** An analysed matrix, of which the cost of a factorisation is known. */
export interface DirectForecast extends DirectStatistics {
  /** False if `factorise` would be refused for want of memory. */
  readonly fits: boolean;
  /** Goes on to factorise, without a second analysis. */
  factorise(): DirectSolver;
}

/** Plain refinement goes on while a step leaves less than this. Then GMRES takes over. */
const FAST_CONTRACTION = 0.05;
/** How far the largest entry of a residual may lag behind its norm. */
const NORM_ALLOWANCE = 100;
/** Where columns differ more than this, no residual shows the errors of single precision. */
const WIDEST_SINGLE_SPREAD = 2 ** 20;
const MOST_GMRES_STEPS = { single: 10, double: 60 };
/** The residual that rounding may excuse, in a matrix that has proved regular. */
const HIGHEST_EXCUSED_RESIDUAL = 0.05;

interface Refined extends ResidualMeasure {
  readonly x: Float64Array;
  readonly iterations: number;
  readonly converged: boolean;
}

function refusal(plan: Plan, mostBytes: number): FemError | undefined {
  if (plan.statistics.bytes > mostBytes) return outOfMemory(plan.statistics.bytes, mostBytes);
  if (plan.workingBytes <= ADDRESSABLE_BYTES) return undefined;
  return outOfMemory(plan.workingBytes, ADDRESSABLE_BYTES, ' for its fronts');
}

class Multifrontal implements DirectSolver {
  statistics!: DirectStatistics;
  private check!: ResidualCheck;
  private scratch = new Float64Array(0);
  private workspace?: Workspace;
  private team?: Team;
  /** Absent after a factorisation that failed or was cancelled. */
  private factors?: Factors;
  /** Set once single precision has failed, since the next matrix will be much the same. */
  private needsDouble = false;

  constructor(
    private matrix: SparseMatrix,
    private readonly options: DirectOptions,
    private planner: Planner,
    symmetric: boolean,
  ) {
    this.factorise(symmetric);
  }

  update(matrix: SparseMatrix): void {
    checkMatrix(matrix);
    if (!this.planner.hasPatternOf(matrix)) {
      const { positions } = this.options;
      const isPlaced =
        positions && positions.coordinates.length === positions.dimension * matrix.rowCount;
      this.planner = new Planner(matrix, this.options, isPlaced ? positions : undefined);
    }
    this.matrix = matrix;
    this.factorise();
  }

  applyInverse(b: Float64Array, out: Float64Array): void {
    const size = this.matrix.rowCount;
    if (b.length !== size || out.length !== size) {
      const lengths = `The vectors have ${b.length} and ${out.length} entries`;
      throw invalidInput(`${lengths}, but the matrix has ${size} rows.`);
    }
    (this.factors ?? this.factorise()).substitute(b, out);
  }

  solve(b: Float64Array, tolerance = this.options.tolerance ?? DEFAULT_TOLERANCE): LinearSolution {
    checkRightHandSide(b, this.matrix.rowCount);
    checkTolerance(tolerance);
    const refined = this.refine(b, tolerance);
    const { x, residual, iterations } = refined;
    const { algorithm, precision } = this.statistics;
    if (!refined.converged && precision === 'single') {
      this.needsDouble = true;
      this.factorise();
      return this.solve(b, tolerance);
    }
    if (
      refined.converged ||
      residual <= Math.min(refined.roundingLevel, HIGHEST_EXCUSED_RESIDUAL)
    ) {
      return { x, residual, iterations, algorithm };
    }
    if (residual <= refined.roundingLevel || residual === Infinity) {
      const largest = x.reduce(
        (most, value, i) => (Math.abs(value) <= Math.abs(x[most]) ? most : i),
        0,
      );
      throw singular(largest, 'its value is so large that rounding swamps the right-hand side');
    }
    throw new FemError(
      'not-converged',
      `The direct solver stalled at a relative residual of ${residual.toExponential(1)}, because ` +
        'its factors are unstable for this matrix. Raise the tolerance, or use the iterative solver.',
    );
  }

  private refine(b: Float64Array, tolerance: number): Refined {
    const x = new Float64Array(b.length);
    this.applyInverse(b, x);
    const { check, scratch: r } = this;
    const { rows } = this.factors!.scaling;
    const load = largestScaled(rows, b);
    let steps = 0;
    for (let previous = Infinity; ; steps++) {
      const measured = check.measure(b, x, r);
      const target = residualTarget(measured, tolerance);
      // Badly scaled columns hide errors from that measure, but not from the equilibrated one.
      const hidden = largestScaled(rows, r) / load / NORM_ALLOWANCE || 0;
      const error = Math.max(measured.residual, hidden);
      if (error <= target) return { ...measured, x, iterations: steps, converged: true };
      if (!(error < FAST_CONTRACTION * previous)) break;
      previous = error;
      this.applyInverse(r, r);
      addMultiple(x, 1, r);
    }
    const maxIterations = MOST_GMRES_STEPS[this.statistics.precision];
    const settings = { ...this.options, check, tolerance, maxIterations };
    const outcome = gmres(this.matrix, (v, out) => this.applyInverse(v, out), b, x, settings);
    return { ...outcome, x, iterations: steps + outcome.iterations };
  }

  /** Tries the cheapest kind of factorisation first, and dearer ones as they prove necessary. */
  private factorise(symmetric = mayBeDefinite(this.matrix)): Factors {
    const { matrix, planner } = this;
    this.factors = undefined;
    this.check = createResidualCheck(matrix);
    if (this.scratch.length !== matrix.rowCount) this.scratch = new Float64Array(matrix.rowCount);
    let plan = this.needsDouble ? planner.plan(symmetric, false) : planner.firstPlan(symmetric);
    for (;;) {
      const { single, symmetric: isCholesky } = plan.arithmetic;
      const scaling = isCholesky ? symmetricScaling(matrix) : generalScaling(matrix);
      if (single && !isCholesky && columnSpread(scaling) > WIDEST_SINGLE_SPREAD) {
        plan = planner.plan(false, false);
        continue;
      }
      const outcome = this.attempt(plan, scaling);
      if (outcome instanceof Factors) {
        const unknown = findUndetermined(matrix, outcome, this.scratch);
        if (unknown < 0) return (this.factors = outcome);
        if (!single) throw singular(unknown, 'its value is not determined, to rounding');
      } else if (isCholesky) {
        plan = planner.plan(false, single);
        continue;
      } else if (!single) {
        throw singular(outcome, 'no equation is left to determine it');
      }
      this.needsDouble = true;
      plan = planner.plan(symmetric, false);
    }
  }

  /** The factors, or the unknown at which the elimination broke down. */
  private attempt(plan: Plan, scaling: Scaling): Factors | number {
    const { matrix } = this;
    const { analysis } = this.planner;
    const { arithmetic, statistics, demand } = plan;
    const mostBytes = this.planner.mostBytes(plan, this.team?.heldBytes ?? 0);
    const error = refusal(plan, mostBytes);
    if (error) throw error;

    this.team?.disband();
    const { threads } = statistics;
    this.workspace = workspaceFor(
      demand.factorBytes + plan.workingBytes,
      threads > 1,
      this.workspace,
    );
    this.team = new Team(this.workspace, arithmetic, matrix.rowCount, threads, mostBytes);
    this.statistics = statistics;
    const factors = new Factors(
      this.team,
      analysis.tasks,
      analysis.rank,
      scaling,
      residentBytes(plan),
    );
    const culprit = new Scheduler(analysis, demand, { matrix, scaling }, factors).run(this.options);
    return culprit < 0 ? factors : culprit;
  }
}

/** Orders and analyses a matrix, and tells what its factorisation would cost. */
export function forecastDirectSolver(
  matrix: SparseMatrix,
  options: DirectOptions = {},
): DirectForecast {
  checkMatrix(matrix);
  checkLinearValues(options);
  checkDirectOptions(options);
  const planner = new Planner(matrix, options, options.positions);
  const symmetric = mayBeDefinite(matrix);
  const plan = planner.firstPlan(symmetric);
  return {
    ...plan.statistics,
    fits: !refusal(plan, planner.mostBytes(plan, 0)),
    factorise: () => new Multifrontal(matrix, options, planner, symmetric),
  };
}

/**
 * Factorises a square matrix by multifrontal Cholesky or LU. Throws `singular` or `out-of-memory`
 * if it cannot. The solver reads the matrix again in each solve: after changing it, call `update`.
 */
export function createDirectSolver(
  matrix: SparseMatrix,
  options: DirectOptions = {},
): DirectSolver {
  checkKeys(options, DIRECT_KEYS, 'the options of the direct solver');
  return forecastDirectSolver(matrix, options).factorise();
}
