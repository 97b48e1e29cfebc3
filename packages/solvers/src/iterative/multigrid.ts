import { FemError, reportProgress, type Monitor } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { createDirectSolver } from '../direct/index.js';
import { createResidualCheck } from '../residual.js';
import { aggregate } from './aggregation.js';
import { createCoarseCorrection } from './coarse-correction.js';
import { coarseMatrix } from './coarse-matrix.js';
import type { Correction } from './gauss-seidel.js';
import type { Preconditioner, Search } from './krylov.js';
import { entryCount, joinedMatrix, splitMatrix, type SplitMatrix } from './split-matrix.js';

const COARSEST_SIZE = 400;

/** Pairing goes on until a level is this much smaller. Convection needs the gentler one in 2D. */
const COARSENING = { gentle: 3, bold: 5 };
const MOST_GENTLE_ROW_LENGTH = 10;

/** A level that keeps more than this share of the unknowns is not worth having. */
const MOST_KEPT = 0.7;

/** A level is visited twice only if it is this much cheaper, which bounds the cost of a cycle. */
const LEAST_SAVING = 2.3;

/** The work of restriction, Krylov steps and prolongation, in products with the fine matrix. */
const TRANSFER_WORK = 0.5;

/** Smooths before and after a coarse correction, if there is one. */
export type Smoother = (matrix: SplitMatrix, correct?: Correction) => Preconditioner;

export interface MultigridOptions extends Monitor {
  readonly smoother: Smoother;
  readonly isSymmetric: boolean;
}

function solveExactly(matrix: SplitMatrix): Preconditioner | undefined {
  try {
    const direct = createDirectSolver(joinedMatrix(matrix), { threads: 1, precision: 'double' });
    const search: Search = (r, z, product) => {
      direct.applyInverse(r, z);
      product.set(r);
    };
    return { search, work: direct.statistics.factorEntries };
  } catch (error) {
    // A coarse matrix can be singular although the fine one is not.
    if (error instanceof FemError && error.code === 'singular') return undefined;
    throw error;
  }
}

function coarsen(fine: SplitMatrix, isSymmetric: boolean) {
  const isGentle = !isSymmetric && entryCount(fine) < MOST_GENTLE_ROW_LENGTH * fine.size;
  const groups = aggregate(fine, fine.size / COARSENING[isGentle ? 'gentle' : 'bold']);
  if (groups.count === 0 || groups.count > MOST_KEPT * fine.size) return undefined;
  const unscaled = coarseMatrix(fine, groups);
  const { rowScale } = createResidualCheck(unscaled);
  const restriction = new Float64Array(fine.size);
  for (let i = 0; i < fine.size; i++) {
    if (groups.groupOf[i] >= 0) restriction[i] = fine.weights[i] * rowScale[groups.groupOf[i]];
  }
  return {
    groups,
    restriction,
    coarse: splitMatrix(unscaled, rowScale, multiples(groups.count)),
  };
}

/**
 * Algebraic multigrid by aggregation (Notay 2010, "An aggregation-based algebraic multigrid
 * method"). Aggregates are numbered by their first member, so every level stays in flow order.
 */
export function createMultigrid(fine: SplitMatrix, options: MultigridOptions): Preconditioner {
  const { smoother, isSymmetric } = options;
  reportProgress(options, { phase: 'coarsening' });
  if (fine.size <= COARSEST_SIZE) return solveExactly(fine) ?? smoother(fine);
  const level = coarsen(fine, isSymmetric);
  if (!level) return smoother(fine);
  const { groups, restriction, coarse } = level;
  const { search, work: coarseWork } = createMultigrid(coarse, options);
  const isCheap = LEAST_SAVING * entryCount(coarse) < entryCount(fine);
  const steps = isCheap && coarse.size > COARSEST_SIZE ? 2 : 1;
  const energyWeights = isSymmetric ? coarse.weights : undefined;
  const correct = createCoarseCorrection({ groups, restriction, search, steps, energyWeights });
  const cycle = smoother(fine, correct);
  return { ...cycle, work: cycle.work + TRANSFER_WORK * entryCount(fine) + steps * coarseWork };
}
