import type { Monitor, SparseMatrix } from '@fem/core';
import { multiples } from '@fem/core/parts';
import type { ScaledSystem } from '../iterative/iteration.js';
import type { Preconditioner, Search } from '../iterative/krylov.js';
import { PRECONDITIONERS } from '../iterative/preconditioners.js';
import { createWorkingSystem, type WorkingSystem } from '../iterative/working-system.js';
import { createResidualCheck } from '../residual.js';
import { BlockIlu } from './block-ilu.js';
import type { Blocks } from './blocks.js';

/** Incomplete LU by blocks, alone or after multigrid for their means. */
export type BlockPreconditionerName = 'block-ilu' | 'block-multigrid';

/**
 * A matrix of blocks as iterations see it. The equations of the blocks' means are a finite volume
 * scheme, which says which way the flow goes, and which is the coarse level of the multigrid.
 */
export class BlockSystem implements ScaledSystem {
  readonly check: ScaledSystem['check'];
  readonly scale: Float64Array;
  readonly rank: Int32Array;
  readonly backwardShare: number;
  private readonly means: WorkingSystem;
  private readonly factors: BlockIlu;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly blocks: Blocks,
  ) {
    this.check = createResidualCheck(matrix);
    this.scale = this.check.rowScale;
    this.rank = multiples(matrix.rowCount);
    this.means = createWorkingSystem(blocks.coarse);
    this.backwardShare = this.means.backwardShare;
    this.factors = new BlockIlu(matrix, this.scale, blocks, this.means.rank);
  }

  preconditioner(name: BlockPreconditionerName, monitor: Monitor): Preconditioner {
    if (name === 'block-multigrid') return this.twoLevel(monitor);
    const search: Search = (r, z, product) => {
      this.factors.solve(r, z);
      this.factors.multiply(z, product);
    };
    return { search, work: 2 * this.matrix.values.length };
  }

  /** One multigrid cycle on the means, and then the factors on what that leaves. */
  private twoLevel(monitor: Monitor): Preconditioner {
    const { factors, scale, means } = this;
    const { count, start } = this.blocks;
    const cycle = PRECONDITIONERS.multigrid(means, monitor);
    const [load, change, unused] = [0, 1, 2].map(() => new Float64Array(count));
    const search: Search = (r, z, product) => {
      for (let b = 0; b < count; b++)
        load[means.rank[b]] = (r[start[b]] * means.scale[b]) / scale[start[b]];
      cycle.search(load, change, unused);
      factors.residualOfMeans(r, change, z);
      factors.solve(z, z);
      for (let b = 0; b < count; b++) z[start[b]] += change[means.rank[b]];
      factors.multiply(z, product);
    };
    return { search, work: 2.5 * this.matrix.values.length + cycle.work };
  }
}
