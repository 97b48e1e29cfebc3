import { addMultiple, dot, weightedDot } from '../vectors.js';
import type { Groups } from './aggregation.js';
import type { Correction } from './gauss-seidel.js';
import type { Search } from './krylov.js';

/** Piecewise constants overrate the energy of a smooth error, so their correction falls short. */
const OVERCORRECTION = 1.2;

export interface CoarseLevel {
  readonly groups: Groups;
  /** What each fine residual counts for in the residual of its group. */
  readonly restriction: Float64Array;
  readonly search: Search;
  readonly steps: 1 | 2;
  /** For a symmetric matrix, the weights of the rows: steps then minimise energy, not residual. */
  readonly energyWeights?: Float64Array;
}

/**
 * Solves the coarse equation by one or two Krylov steps: the K-cycle of Notay and Vassilevski 2008,
 * "Recursive Krylov-based multigrid cycles".
 */
export function createCoarseCorrection(level: CoarseLevel): Correction {
  const { groups, restriction, search, steps, energyWeights } = level;
  const { count, groupOf } = groups;
  const [r, z1, p1, z2, p2] = Array.from({ length: 5 }, () => new Float64Array(count));
  const [test1, test2] = energyWeights ? [z1, z2] : [p1, p2];
  const inner = (x: Float64Array, y: Float64Array): number =>
    energyWeights ? weightedDot(energyWeights, x, y) : dot(x, y);

  return (residual, z) => {
    r.fill(0);
    for (let i = 0; i < groupOf.length; i++) {
      if (groupOf[i] >= 0) r[groupOf[i]] += restriction[i] * residual[i];
    }
    search(r, z1, p1);
    const pivot1 = inner(test1, p1);
    if (pivot1 === 0) return;
    let length1 = inner(test1, r) / pivot1;
    let length2 = 0;
    if (steps === 2) {
      addMultiple(r, -length1, p1);
      search(r, z2, p2);
      const overlap = inner(test2, p1) / pivot1;
      const pivot2 = inner(test2, p2) - overlap * overlap * pivot1;
      if (pivot2 > 0) length2 = inner(test2, r) / pivot2;
      length1 -= overlap * length2;
    }
    for (let i = 0; i < groupOf.length; i++) {
      const group = groupOf[i];
      if (group >= 0) z[i] += OVERCORRECTION * (length1 * z1[group] + length2 * z2[group]);
    }
  };
}
