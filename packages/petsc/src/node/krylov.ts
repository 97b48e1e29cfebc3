import { ALONE, FemError, type Ranks, type Sharing, type SparseMatrix } from '@fem/core';
import { downstreamOrder } from '@fem/solvers';
import type { OptionList } from '../options.js';
import { wantsSteadying } from '../recipes.js';
import { renumberedRows } from '../rows.js';
import { steadied } from '../steadied.js';
import type { Binding, Handle } from './binding.js';
import { PETSC_DETERMINE } from './signatures.js';
import { createVector, startsOf } from './vectors.js';

/** From petscksp.h, and `PCFailedReason` of petscpctypes.h. */
const DIVERGED_ITS = -3;
const DIVERGED_PC_FAILED = -11;
const PC_FACTOR_OUTMEMORY = 3;
const PC_FAILURES = ['', 'a structural zero pivot', 'a zero pivot', 'too little memory'];

/** Why PETSc gave up. */
export interface Failure {
  /** In its own words. */
  readonly reason: string;
  /** What ran out, if anything did. */
  readonly cause?: 'memory' | 'iterations';
}

/** How a call of KSPSolve ended. */
export interface Attempt {
  readonly iterations: number;
  readonly failure?: Failure;
}

/** One of PETSc's solvers, with its copy of a matrix. The rows are numbered downstream, as ILU needs. */
export class Krylov {
  /** For instance "bcgs+bjacobi". */
  readonly name: string;
  /** True if the preconditioner is a complete factorisation. */
  readonly isFactorisation: boolean;
  isDestroyed = false;
  private readonly ranks: Ranks;
  private readonly order: Int32Array;
  private readonly buffer: Float64Array;
  /** The operator and, if that differs, the matrix of the preconditioner. */
  private readonly matrices: Handle[];
  private readonly objects: Record<'right' | 'solution' | 'ksp' | 'pc', Handle>;
  private readonly used = new Set<string>();
  private isSetUp = false;

  constructor(
    private readonly binding: Binding,
    matrix: SparseMatrix,
    private readonly sharing: Sharing | undefined,
    private readonly defaults: OptionList,
    private readonly given: OptionList,
  ) {
    const ranks = (this.ranks = sharing ?? ALONE);
    const order = (this.order = downstreamOrder(matrix).filter((i) => sharing?.isOwned[i] !== 0));
    this.buffer = new Float64Array(order.length);
    const first = startsOf(binding, ranks, order.length)[ranks.rank];
    const numbers = new Float64Array(matrix.rowCount);
    order.forEach((i, place) => (numbers[i] = first + place));
    sharing?.update(numbers);
    const operator = this.createMatrix(matrix, numbers);
    const cured = wantsSteadying(new Map([...defaults, ...given])) ? steadied(matrix) : matrix;
    const isCured = ranks.some(cured !== matrix);
    this.matrices = isCured ? [operator, this.createMatrix(cured, numbers)] : [operator];

    this.objects = ranks.together(() => this.createSolver());
    const { ksp, pc } = this.objects;
    const preconditioner = binding.text('PCGetType', pc);
    this.name = `${binding.text('KSPGetType', ksp)}+${preconditioner}`;
    this.isFactorisation = preconditioner === 'lu' || preconditioner === 'cholesky';
  }

  private get communicator(): Handle {
    return this.sharing ? this.binding.world : this.binding.self;
  }

  private createMatrix(source: SparseMatrix, numbers: Float64Array): Handle {
    const { binding, order } = this;
    const Indices = binding.integerBits === 32 ? Int32Array : Float64Array;
    const { start, columns, values } = renumberedRows(source, order, numbers, Indices);
    const rows = [binding.indices(start), binding.indices(columns), values];
    return this.ranks.together(() => {
      const matrix = binding.result('MatCreate', this.communicator);
      binding.call(
        'MatSetSizes',
        matrix,
        order.length,
        order.length,
        PETSC_DETERMINE,
        PETSC_DETERMINE,
      );
      binding.call('MatSetType', matrix, 'aij');
      // Each does nothing for the other's type.
      binding.call('MatSeqAIJSetPreallocationCSR', matrix, ...rows);
      binding.call('MatMPIAIJSetPreallocationCSR', matrix, ...rows);
      return matrix;
    });
  }

  private createSolver(): Krylov['objects'] {
    const { binding, communicator, matrices } = this;
    const size = this.order.length;
    const ksp = binding.result('KSPCreate', communicator);
    binding.call('KSPSetOperators', ksp, matrices[0], matrices.at(-1));
    this.withOptions(() => binding.call('KSPSetFromOptions', ksp));
    const [right, solution] = [0, 1].map(() => createVector(binding, communicator, size));
    return { right, solution, ksp, pc: binding.result('KSPGetPC', ksp) };
  }

  /** Puts the options into PETSc's one database for the time of `work`, and notes those that it read. */
  private withOptions(work: () => void): void {
    const { binding, given, used } = this;
    const options = new Map([...this.defaults, ...given]);
    for (const [name, value] of options) binding.call('PetscOptionsSetValue', null, name, value);
    try {
      work();
    } finally {
      for (const name of given.keys())
        if (binding.result('PetscOptionsUsed', null, name.slice(1))) used.add(name);
      for (const name of options.keys()) binding.call('PetscOptionsClearValue', null, name);
    }
  }

  /** Blocks and factorisations read their options only in the first solve. */
  private checkAllUsed(): void {
    const used = new Set(this.ranks.gather([...this.used]).flat());
    const unused = [...this.given.keys()].filter((name) => !used.has(name));
    if (unused.length === 0) return;
    throw new FemError(
      'invalid-input',
      `PETSc did not use ${unused.join(', ')} with the solver ${this.name}. Check the spelling; options for the whole program go in the variable PETSC_OPTIONS.`,
    );
  }

  private setTolerance(relative: number): void {
    const { binding, objects } = this;
    const [absolute, divergence] = [new Float64Array(1), new Float64Array(1)];
    const most = binding.result('KSPGetTolerances', objects.ksp, null, absolute, divergence);
    binding.call('KSPSetTolerances', objects.ksp, relative, absolute[0], divergence[0], most);
  }

  private failure(): Failure | undefined {
    const { binding } = this;
    const { ksp, pc } = this.objects;
    const reason = binding.integer('KSPGetConvergedReason', ksp);
    if (reason > 0) return undefined;
    const name = binding.text('KSPGetConvergedReasonString', ksp);
    if (reason === DIVERGED_ITS) return { reason: name, cause: 'iterations' };
    if (reason !== DIVERGED_PC_FAILED) return { reason: name };
    const code = binding.integer('PCGetFailedReason', pc);
    return {
      reason: PC_FAILURES[code] ? `${name}, from ${PC_FAILURES[code]}` : name,
      cause: code === PC_FACTOR_OUTMEMORY ? 'memory' : undefined,
    };
  }

  /** Adds to `x` the solution for the right side `r`, which PETSc gets in units of `size`. */
  correct(x: Float64Array, r: Float64Array, size: number, tolerance: number): Attempt {
    const { binding, order, buffer } = this;
    const { ksp, right, solution } = this.objects;
    for (let p = 0; p < order.length; p++) buffer[p] = r[order[p]] / size;
    this.ranks.together(() => {
      binding.copy(buffer, 'to', right);
      if (!this.given.has('-ksp_rtol')) this.setTolerance(tolerance);
      const solve = (): void => binding.call('KSPSolve', ksp, right, solution);
      if (this.isSetUp) solve();
      else this.withOptions(solve);
      binding.copy(buffer, 'from', solution);
    });
    // A factorisation may have failed on only some ranks.
    const failure = this.ranks.gather(this.failure()).find(Boolean);
    if (!this.isSetUp && !failure) this.checkAllUsed();
    this.isSetUp = true;
    for (let p = 0; p < order.length; p++) x[order[p]] += size * buffer[p];
    this.sharing?.update(x);
    return { iterations: binding.integer('KSPGetIterationNumber', ksp), failure };
  }

  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    const { binding, objects } = this;
    binding.destroy('KSPDestroy', objects.ksp);
    for (const matrix of this.matrices) binding.destroy('MatDestroy', matrix);
    for (const vector of [objects.right, objects.solution]) binding.destroy('VecDestroy', vector);
  }
}
