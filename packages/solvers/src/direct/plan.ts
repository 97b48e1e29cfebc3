import type { SparseMatrix } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { MONITOR_KEYS } from '../checks.js';
import type { LinearOptions, Positions } from '../linear-solver.js';
import { sharePattern, type Pattern } from '../matrices.js';
import { freeMemory } from '../node/host.js';
import { startWorkers, usableThreads } from '../threads/pool.js';
import { analyse, type Analysis } from './analysis.js';
import { demandOf, wordBytes, type Arithmetic, type Demand } from './tasks.js';
import { seatBytes } from './team.js';
import { ADDRESSABLE_BYTES } from './workspace.js';

/** The options of `createDirectSolver`. */
export interface DirectOptions extends Omit<LinearOptions, 'solver' | 'sharing'> {
  /** The most bytes that the factorisation may take. Default: what the machine has free. */
  readonly memoryLimit?: number;
  /**
   * The precision of the first factorisation. Default: single for a large one. Single gives way to
   * double where refinement needs that, so the accuracy of a solution is the same.
   */
  readonly precision?: 'single' | 'double';
}

export const DIRECT_KEYS = [
  ...MONITOR_KEYS,
  'tolerance',
  'positions',
  'threads',
  'memoryLimit',
  'precision',
];

/** The size of a factorisation, before any delayed pivots. */
export interface DirectStatistics {
  readonly algorithm: 'lu' | 'cholesky';
  /** The numbers stored for L and U, or for L alone. */
  readonly factorEntries: number;
  readonly flops: number;
  /** The peak of memory: factors, fronts and vectors. */
  readonly bytes: number;
  readonly precision: 'single' | 'double';
  readonly threads: number;
}

/** Factors that take more than this in double precision are worth making in single. */
const LEAST_SINGLE_BYTES = 2 ** 26;
const LEAST_THREADED_FLOPS = 2e8;
/** A matrix with this many entries will need workers, so they start during the ordering. */
const LEAST_THREADED_ENTRIES = 200_000;
/** The order, the scalings and the vectors of refinement. */
const BYTES_PER_UNKNOWN = 64;
/** What the jobs that one thread has in hand or in reserve may take. */
const JOB_BYTES = 2 ** 23;

/** How one factorisation is to go. */
export interface Plan {
  readonly arithmetic: Arithmetic;
  readonly demand: Demand;
  readonly statistics: DirectStatistics;
  /** What it takes in its workspace apart from the factors. */
  readonly workingBytes: number;
}

function checkPositions({ dimension, coordinates }: Positions, size: number): void {
  if (!Number.isInteger(dimension) || dimension < 1 || coordinates?.length !== dimension * size) {
    const given = `${coordinates?.length} coordinates in dimension ${dimension}`;
    throw invalidInput(
      `The positions have ${given}, which does not fit the matrix's ${size} unknowns.`,
    );
  }
  for (let i = 0; i < coordinates.length; i++) {
    if (Number.isFinite(coordinates[i])) continue;
    throw invalidInput(
      `Unknown ${Math.floor(i / dimension)} has the coordinate ${coordinates[i]}; it must be finite.`,
    );
  }
}

export function checkDirectOptions({ memoryLimit, precision }: DirectOptions): void {
  if (memoryLimit !== undefined && !(memoryLimit > 0)) {
    throw invalidInput(
      `The memory limit is ${memoryLimit}; it must be a positive number of bytes.`,
    );
  }
  if (precision !== undefined && precision !== 'single' && precision !== 'double') {
    throw invalidInput(`The precision is "${precision}"; it must be "single" or "double".`);
  }
}

/** The analysis of one pattern, and the plans that follow from it. */
export class Planner {
  readonly analysis: Analysis;
  private readonly pattern: Pattern;
  private readonly plans: Plan[] = [];

  constructor(
    matrix: SparseMatrix,
    private readonly options: DirectOptions,
    positions: Positions | undefined,
  ) {
    if (positions) checkPositions(positions, matrix.rowCount);
    this.pattern = { rowStart: matrix.rowStart, columns: matrix.columns };
    const threads = matrix.columns.length >= LEAST_THREADED_ENTRIES ? this.threads() : 1;
    if (threads > 1) startWorkers(threads - 1);
    this.analysis = analyse(matrix, { ...options, positions });
  }

  hasPatternOf(matrix: SparseMatrix): boolean {
    return sharePattern(matrix, this.pattern);
  }

  /** The plan to try first. */
  firstPlan(symmetric: boolean): Plan {
    const { precision, memoryLimit = Infinity } = this.options;
    if (precision) return this.plan(symmetric, precision === 'single');
    const double = this.plan(symmetric, false);
    const isLarge =
      double.demand.factorBytes > LEAST_SINGLE_BYTES || double.statistics.bytes > memoryLimit;
    return isLarge ? this.plan(symmetric, true) : double;
  }

  plan(symmetric: boolean, single: boolean): Plan {
    return (this.plans[2 * +symmetric + +single] ??= this.makePlan({ symmetric, single }));
  }

  /** The bytes that a factorisation may take, given that those `reused` are ours already. */
  mostBytes({ statistics }: Plan, reused: number): number {
    // Asking the system takes longer than a small factorisation.
    const free = statistics.bytes > LEAST_SINGLE_BYTES ? freeMemory() + reused : Infinity;
    return this.options.memoryLimit ?? free;
  }

  private threads(): number {
    return usableThreads(this.options.threads);
  }

  private makePlan(arithmetic: Arithmetic): Plan {
    const { tasks, fronts, order } = this.analysis;
    const demand = demandOf(tasks, fronts, arithmetic);
    const { factorEntries, flops, factorBytes, stackBytes } = demand;
    const threads = flops >= LEAST_THREADED_FLOPS ? this.threads() : 1;
    const seat = seatBytes(order.length, arithmetic).reduce((sum, bytes) => sum + bytes);
    const jobs = Math.min(JOB_BYTES, 4096 + 40 * (order.length + this.pattern.columns.length));
    const vectors = 2 * order.length * wordBytes(arithmetic);
    const workingBytes = (threads > 1 ? 1.25 : 1) * stackBytes + threads * (seat + jobs) + vectors;
    const statistics: DirectStatistics = {
      algorithm: arithmetic.symmetric ? 'cholesky' : 'lu',
      factorEntries,
      flops,
      bytes: Math.ceil(factorBytes + workingBytes + BYTES_PER_UNKNOWN * order.length),
      precision: arithmetic.single ? 'single' : 'double',
      threads,
    };
    return { arithmetic, demand, statistics, workingBytes };
  }
}

/** The bytes of factors that can stay in the workspace, leaving it room for gaps and delays. */
export function residentBytes({ workingBytes }: Plan): number {
  return ADDRESSABLE_BYTES - 3 * workingBytes;
}
