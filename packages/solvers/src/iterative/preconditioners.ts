import type { Monitor } from '@fem/core';
import { addMultiple } from '../vectors.js';
import { createGaussSeidel } from './gauss-seidel.js';
import { createIlu } from './ilu.js';
import type { Preconditioner, Search } from './krylov.js';
import { createMultigrid, type Smoother } from './multigrid.js';
import type { PreconditionerName } from './options.js';
import { entryCount, multiplySplit, type SplitMatrix } from './split-matrix.js';
import { upwinded } from './upwind.js';
import type { WorkingSystem } from './working-system.js';

/** A smoother must damp every error by itself, which the ILU of stabilised convection does not. */
const SMOOTHER_UPWINDING = 0.5;

/** Over hundreds of cells along a streamline, the factors need this much to stay stable. */
const LONG_FLOW_UPWINDING = 0.8;

const gaussSeidel: Smoother = (matrix, correct) => ({
  search: createGaussSeidel(matrix, correct),
  work: (correct ? 2.5 : 2) * entryCount(matrix),
});

function ilu(matrix: SplitMatrix, factorised = matrix): Preconditioner {
  const solve = createIlu(factorised);
  const search: Search = (r, z, product) => {
    solve(r, z);
    multiplySplit(matrix, z, product);
  };
  return { search, work: 2 * entryCount(matrix) };
}

const iluSmoother: Smoother = (matrix, correct) => {
  if (!correct) return ilu(matrix);
  const solve = createIlu(upwinded(matrix, SMOOTHER_UPWINDING));
  const residual: Search = (r, z, out) => {
    multiplySplit(matrix, z, out);
    for (let i = 0; i < out.length; i++) out[i] = r[i] - out[i];
  };
  const search: Search = (r, z, product) => {
    solve(r, z);
    residual(r, z, product);
    correct(product, z);
    residual(r, z, product);
    solve(product, product);
    addMultiple(z, 1, product);
    multiplySplit(matrix, z, product);
  };
  return { search, work: 5.5 * entryCount(matrix) };
};

type Builder = (system: WorkingSystem, monitor: Monitor) => Preconditioner;

function multigridWith(smoother: Smoother): Builder {
  return ({ split, isSymmetric }, { onProgress, signal }) =>
    createMultigrid(split, { smoother, isSymmetric, onProgress, signal });
}

export const PRECONDITIONERS: Record<PreconditionerName, Builder> = {
  'gauss-seidel': ({ split }) => gaussSeidel(split),
  ilu: ({ split }) => ilu(split),
  'upwind-ilu': ({ split }) => ilu(split, upwinded(split, LONG_FLOW_UPWINDING)),
  multigrid: multigridWith(gaussSeidel),
  'multigrid-ilu': multigridWith(iluSmoother),
};
