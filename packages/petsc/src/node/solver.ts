import { ALONE, FemError, reportProgress, type Ranks, type SparseMatrix } from '@fem/core';
import type { LinearOptions, LinearSolution, LinearSolver } from '@fem/solvers';
import {
  checkTolerance,
  createResidualCheck,
  DEFAULT_TOLERANCE,
  residualTarget,
  type ResidualCheck,
} from '@fem/solvers/parts';
import type { OptionList } from '../options.js';
import { isDiffusive, recipesFor, type PetscSolverOptions } from '../recipes.js';
import type { Binding } from './binding.js';
import { Krylov, type Failure } from './krylov.js';

/** PETSc's own residual drifts from the true one, so a pass is asked for no more than this. */
const FINEST_PASS = 1e-13;
/** A pass that leaves more than this part of the true residual is the last. */
const LEAST_PROGRESS = 0.9;
const MOST_PASSES = 50;
/** A recipe that has failed on this many matrices is not tried again. */
const MOST_FAILURES = 2;

/**
 * Nothing tells when a solver is no longer needed, and PETSc's objects must be freed on all ranks at
 * once. So only the last few are kept, and an older one is made again if it is used.
 */
const MOST_KEPT = 4;
const kept = { shared: [] as Krylov[], alone: [] as Krylov[] };

function keep(krylov: Krylov, among: keyof typeof kept): Krylov {
  kept[among] = [...kept[among].filter(({ isDestroyed }) => !isDestroyed), krylov];
  if (kept[among].length > MOST_KEPT) kept[among].shift()!.destroy();
  return krylov;
}

/** What the user has asked for. */
interface Choice extends Pick<PetscSolverOptions, 'solver'> {
  readonly given: OptionList;
  /** From the variable PETSC_OPTIONS, which other programs read too. So these may go unused. */
  readonly inherited: OptionList;
}

/** Solves with PETSc until the true residual meets the tolerance, trying one recipe after another. */
export class PetscSolver implements LinearSolver {
  private readonly ranks: Ranks;
  private check!: ResidualCheck;
  private recipes: OptionList[] = [];
  private krylov: Krylov | undefined;
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly binding: Binding,
    private readonly choice: Choice,
    private matrix: SparseMatrix,
    private readonly options: LinearOptions,
  ) {
    this.ranks = options.sharing ?? ALONE;
    this.update(matrix);
  }

  update(matrix: SparseMatrix): void {
    const { binding, choice, ranks, failures } = this;
    const { sharing } = this.options;
    this.matrix = matrix;
    this.check = createResidualCheck(matrix, sharing);
    const all = recipesFor(new Map([...choice.inherited, ...choice.given]), choice.solver, {
      isDiffusive: isDiffusive(matrix, sharing),
      unknowns: ranks.sum(matrix.rowCount),
      hasPackage: (name) => binding.result('PetscHasExternalPackage', name) !== 0n,
    });
    const isWorthTrying = (recipe: OptionList): boolean =>
      (failures.get(recipe.get('-pc_type')!) ?? 0) < MOST_FAILURES;
    this.recipes = all.filter((recipe) => recipe === all.at(-1) || isWorthTrying(recipe));
    this.krylov?.destroy();
  }

  solve(b: Float64Array, tolerance = this.options.tolerance ?? DEFAULT_TOLERANCE): LinearSolution {
    const { sharing } = this.options;
    checkTolerance(tolerance);
    if (b.length !== this.matrix.rowCount || this.ranks.some(!b.every(Number.isFinite))) {
      const wanted = `${this.matrix.rowCount} finite numbers`;
      throw new FemError('invalid-input', `The right-hand side must have ${wanted}.`);
    }
    for (;;) {
      if (this.krylov?.isDestroyed !== false) {
        const { given, inherited } = this.choice;
        const defaults = new Map([...this.recipes[0], ...inherited]);
        const made = new Krylov(this.binding, this.matrix, sharing, defaults, given);
        this.krylov = keep(made, sharing ? 'shared' : 'alone');
      }
      const outcome = this.refine(this.krylov, b, tolerance);
      if (!(outcome instanceof FemError)) return outcome;
      if (this.recipes.length === 1) throw outcome;
      const failed = this.recipes.shift()!.get('-pc_type')!;
      this.failures.set(failed, (this.failures.get(failed) ?? 0) + 1);
      this.krylov.destroy();
    }
  }

  /** The largest entry of a residual on any rank. */
  private sizeOf(r: Float64Array): number {
    const { rowScale } = this.check;
    let size = 0;
    for (let i = 0; i < r.length; i++) if (rowScale[i] > 0) size = Math.max(size, Math.abs(r[i]));
    return this.ranks.max(size);
  }

  /** PETSc stops by a residual of its own, so it is called again on the true one until that is small. */
  private refine(krylov: Krylov, b: Float64Array, tolerance: number): LinearSolution | FemError {
    const x = new Float64Array(b.length);
    const r = b.slice();
    const algorithm = `petsc ${krylov.name}`;
    let [residual, target, iterations] = [1, tolerance, 0];
    for (let pass = 1; ; pass++) {
      const size = this.sizeOf(r);
      if (size === 0) return { x, residual: 0, iterations, algorithm };
      reportProgress(this.options, { phase: 'solving', iteration: iterations, residual });
      const attempt = krylov.correct(x, r, size, Math.max(FINEST_PASS, (0.3 * target) / residual));
      const measure = this.check.measure(b, x, r);
      const isStuck = !(measure.residual < LEAST_PROGRESS * residual) && pass > 1;
      iterations += attempt.iterations;
      [residual, target] = [measure.residual, residualTarget(measure, tolerance)];
      if (residual <= target) return { x, residual, iterations, algorithm };
      if (attempt.failure || isStuck || residual === Infinity || pass === MOST_PASSES)
        return refusal(krylov, attempt.failure, { residual, target, iterations });
    }
  }
}

function refusal(
  { name, isFactorisation }: Krylov,
  { reason, cause }: Failure = { reason: 'the true residual no longer falls' },
  { residual, target, iterations }: Record<'residual' | 'target' | 'iterations', number>,
): FemError {
  if (cause === 'memory')
    return new FemError(
      'out-of-memory',
      `PETSc's solver ${name} stopped: ${reason}. Use more ranks, or an iterative solver.`,
    );
  if (isFactorisation && cause !== 'iterations')
    return new FemError(
      'singular',
      `The matrix is singular for PETSc's solver ${name}: ${reason}.`,
    );
  return new FemError(
    'not-converged',
    `PETSc's solver ${name} did not converge (${reason}): after ${iterations} iterations the residual is ${residual.toExponential(1)}, and the tolerance is ${+target.toPrecision(2)}. ` +
      'Try other options, such as "-pc_type asm -sub_pc_type lu" or "-pc_type lu".',
  );
}
