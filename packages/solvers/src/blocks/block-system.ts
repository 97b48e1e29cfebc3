import type { Monitor, SparseMatrix } from '@fem/core';
import type { ScaledSystem } from '../iterative/iteration.js';
import type { Preconditioner, Search } from '../iterative/krylov.js';
import { naturalOrder } from '../iterative/local-order.js';
import { PRECONDITIONERS } from '../iterative/preconditioners.js';
import { createWorkingSystem, type WorkingSystem } from '../iterative/working-system.js';
import { createResidualCheck } from '../residual.js';
import type { Blocks } from './blocks.js';
import { BlockSweeps } from './sweeps.js';

/** Sweeps over the blocks, alone or with multigrid for their means in between. */
export type BlockPreconditionerName = 'block-gauss-seidel' | 'block-multigrid';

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
  private readonly order: Int32Array;
  private readonly sweeps: BlockSweeps;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly blocks: Blocks,
  ) {
    this.check = createResidualCheck(matrix);
    this.scale = this.check.rowScale;
    this.rank = naturalOrder(matrix.rowCount);
    this.means = createWorkingSystem(blocks.coarse);
    this.backwardShare = this.means.backwardShare;
    this.order = new Int32Array(blocks.count);
    this.means.rank.forEach((place, block) => (this.order[place] = block));
    this.sweeps = new BlockSweeps(matrix, this.scale, blocks);
  }

  preconditioner(name: BlockPreconditionerName, monitor: Monitor): Preconditioner {
    const { sweeps, order } = this;
    const coarse = name === 'block-multigrid' ? this.meanCorrection(monitor) : undefined;
    const search: Search = (r, z, product) => {
      sweeps.sweep(order, false, r, z.fill(0));
      coarse?.correct(r, z);
      sweeps.sweep(order, true, r, z);
      sweeps.multiply(z, product);
    };
    return { search, work: 3 * this.matrix.values.length + (coarse?.work ?? 0) };
  }

  /** One multigrid cycle on the residual of the means. */
  private meanCorrection(monitor: Monitor) {
    const { sweeps, scale, means } = this;
    const { count, start } = this.blocks;
    const cycle = PRECONDITIONERS.multigrid(means, monitor);
    const [load, change, product] = [0, 1, 2].map(() => new Float64Array(count));
    return {
      work: cycle.work + (this.matrix.values.length * count) / this.matrix.rowCount,
      correct(r: Float64Array, z: Float64Array): void {
        for (let b = 0; b < count; b++) {
          const residual = r[start[b]] - sweeps.firstRowTimes(b, z);
          load[means.rank[b]] = (residual * means.scale[b]) / scale[start[b]];
        }
        cycle.search(load, change, product);
        for (let b = 0; b < count; b++) z[start[b]] += change[means.rank[b]];
      },
    };
  }
}
