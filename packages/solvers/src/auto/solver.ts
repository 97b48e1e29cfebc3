import { FemError, reportProgress, type SparseMatrix } from '@fem/core';
import { BlockSystem } from '../blocks/block-system.js';
import { findBlocks, type Blocks } from '../blocks/blocks.js';
import { checkMatrix, checkRightHandSide, checkTolerance } from '../checks.js';
import { Iteration, notConverged, solutionOf, type Attempt } from '../iterative/iteration.js';
import { PRECONDITIONERS } from '../iterative/preconditioners.js';
import { createWorkingSystem, type WorkingSystem } from '../iterative/working-system.js';
import type { LinearOptions, LinearSolution, LinearSolver } from '../linear-solver.js';
import { DEFAULT_TOLERANCE } from '../residual.js';
import { blockChoices, iterativeChoices, type Choice } from './choices.js';
import { DirectRoute } from './direct-route.js';
import { digitsOf, watchRate, watchStall } from './patience.js';
import { estimateDimension, survey } from './survey.js';
import {
  CYCLIC_SHARE,
  GRACE,
  PERSISTENCE,
  PREPARATION_WORK,
  SETUP_WORK,
  SMALL_SIZE,
} from './tuning.js';

/** The promise is part of the name, so a failure on one kind of matrix does not count for another. */
const nameOf = ({ method, preconditioner, workPerDigit }: Choice): string =>
  `${method} ${preconditioner} ${workPerDigit}`;

/**
 * Chooses at the first solve, when the tolerance is known. It takes the first iterative choice that
 * promises to beat the direct solver, and moves on when one does not keep that promise.
 */
export class AutoSolver implements LinearSolver {
  private dimension!: 1 | 2 | 3;
  /** Absent if only iterations are allowed. */
  private direct?: DirectRoute;
  /** The choices that have been given up, for this matrix or for those before it. */
  private readonly failed = new Set<string>();
  private choices?: Choice[];
  private blocks?: Blocks;
  private system?: WorkingSystem | BlockSystem;
  private iteration?: Iteration;
  /** What the solves with this matrix have cost beyond substitutions. It buys a factorisation. */
  private rent = 0;

  constructor(
    private matrix: SparseMatrix,
    private options: LinearOptions,
  ) {
    this.start();
  }

  update(matrix: SparseMatrix): void {
    checkMatrix(matrix);
    const { rowCount, columns } = this.matrix;
    this.matrix = matrix;
    this.choices = this.system = this.iteration = undefined;
    this.rent = 0;
    if (matrix.rowCount !== rowCount) this.options = { ...this.options, positions: undefined };
    if (matrix.rowCount !== rowCount || matrix.columns.length !== columns.length) this.start();
    else this.direct?.update(matrix);
  }

  solve(b: Float64Array, tolerance = this.options.tolerance ?? DEFAULT_TOLERANCE): LinearSolution {
    checkRightHandSide(b, this.matrix.rowCount);
    checkTolerance(tolerance);
    const hadFailures = this.failed.size > 0;
    const outcome = this.tryInTurn(b, tolerance);
    if (!(outcome instanceof FemError)) return outcome;
    // What failed on another matrix or right-hand side may be the one that works now.
    this.failed.clear();
    if (hadFailures) return this.solve(b, tolerance);
    throw outcome;
  }

  private start(): void {
    const { matrix, options } = this;
    const given = options.positions?.dimension;
    this.dimension = given === 1 || given === 2 || given === 3 ? given : estimateDimension(matrix);
    this.failed.clear();
    if (options.solver !== 'iterative')
      this.direct = new DirectRoute(matrix, this.dimension, options);
  }

  private tryInTurn(b: Float64Array, tolerance: number): LinearSolution | FemError {
    const { direct } = this;
    let best: Attempt | undefined;
    for (;;) {
      const [choice, next] = this.promising(digitsOf(tolerance));
      if (choice) {
        const attempt = this.attempt(choice, next, b, tolerance);
        if (attempt?.converged) return solutionOf(attempt);
        if (attempt && !(best && best.residual <= attempt.residual)) best = attempt;
        this.failed.add(nameOf(choice));
      } else if (!direct || direct.failure) {
        const advice = direct?.failure
          ? `The direct solver failed too. ${direct.failure.message}`
          : 'Try the direct solver.';
        return best ? notConverged(best, tolerance, advice) : new FemError('not-converged', advice);
      } else if (!direct.analyse()) {
        this.system = this.iteration = undefined;
        const solution = direct.solve(b, tolerance);
        if (solution) return solution;
      }
    }
  }

  /** The choices still open that should cost less than the direct solver, in the order to try. */
  private promising(digits: number): Choice[] {
    const { direct, matrix } = this;
    if (direct && !direct.failure && (direct.isFactorised || matrix.rowCount <= SMALL_SIZE))
      return [];
    this.choices ??= this.listChoices();
    const budget = this.budget(digits);
    return this.choices.filter(
      (choice) => !this.failed.has(nameOf(choice)) && this.expectedWork(choice, digits) < budget,
    );
  }

  private listChoices(): Choice[] {
    const { matrix } = this;
    this.blocks = findBlocks(matrix, this.options.positions);
    if (this.blocks) return blockChoices(survey(this.blocks.coarse));
    return iterativeChoices(survey(matrix), matrix.rowCount ** (1 / this.dimension));
  }

  /** The work above which the direct solver is the better buy. */
  private budget(digits: number): number {
    const { direct } = this;
    return direct && !direct.failure
      ? direct.work + direct.substitutionWork(digits) - this.rent
      : Infinity;
  }

  private isSetUp({ method, preconditioner }: Choice): boolean {
    return this.iteration?.algorithm === `${method}+${preconditioner}`;
  }

  private expectedWork(choice: Choice, digits: number): number {
    const setup = this.isSetUp(choice) ? 0 : SETUP_WORK[choice.preconditioner];
    return (this.system ? 0 : PREPARATION_WORK) + setup + digits * choice.workPerDigit;
  }

  /** Runs `choice` while it promises to beat `next` and the direct solver. Nothing if it is unfit. */
  private attempt(
    choice: Choice,
    next: Choice | undefined,
    b: Float64Array,
    tolerance: number,
  ): Attempt | undefined {
    const iteration = this.setUp(choice);
    if (!iteration) return undefined;
    const digits = digitsOf(tolerance);
    const stepWork = iteration.stepWork / Math.max(1, this.matrix.columns.length);
    const nextWork =
      next && !choice.isLastResort ? PERSISTENCE * this.expectedWork(next, digits) : Infinity;
    const mostSteps = Math.min(this.budget(digits), nextWork) / stepWork;
    const share = choice.preconditioner.includes('multigrid') ? GRACE.share : GRACE.sweepShare;
    const patience =
      choice.isLastResort || mostSteps === Infinity
        ? watchStall(mostSteps)
        : watchRate(tolerance, (share * digits * choice.workPerDigit) / stepWork, mostSteps);
    const attempt = iteration.solve(b, tolerance, patience);
    if (this.direct && attempt.converged) {
      const excess = attempt.iterations * stepWork - this.direct.substitutionWork(digits);
      this.rent = Math.max(0, this.rent + excess);
    }
    return attempt;
  }

  private setUp(choice: Choice): Iteration | undefined {
    if (this.isSetUp(choice)) return this.iteration;
    reportProgress(this.options, { phase: 'preconditioning' });
    // Let go of the last preconditioner before building the next.
    this.iteration = undefined;
    const { method, preconditioner: name, needsOpenFlow } = choice;
    const prepared = this.prepare(name);
    if (!prepared || (needsOpenFlow && prepared.system.backwardShare > CYCLIC_SHARE))
      return undefined;
    return (this.iteration = new Iteration(
      prepared.system,
      method,
      name,
      prepared.make(),
      this.options,
    ));
  }

  /** The form of the matrix that a preconditioner works on, and a way to make it. */
  private prepare(name: Choice['preconditioner']) {
    const { matrix, options } = this;
    if (name === 'block-ilu' || name === 'block-multigrid') {
      const system =
        this.system instanceof BlockSystem ? this.system : blockSystem(matrix, this.blocks!);
      this.system = system;
      return system && { system, make: () => system.preconditioner(name, options) };
    }
    const kept = this.system instanceof BlockSystem ? undefined : this.system;
    const system = (this.system = kept ?? createWorkingSystem(matrix));
    return { system, make: () => PRECONDITIONERS[name](system, options) };
  }
}

/** Nothing if the equations of the means are singular, which those of the whole need not be. */
function blockSystem(matrix: SparseMatrix, blocks: Blocks): BlockSystem | undefined {
  try {
    return new BlockSystem(matrix, blocks);
  } catch (error) {
    if (error instanceof FemError && error.code === 'singular') return undefined;
    throw error;
  }
}
