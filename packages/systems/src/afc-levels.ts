import { upwindDiffusion, withDiffusion } from '@fem/afc';
import type { Correction } from '@fem/afc/parts';
import type { Model } from '@fem/assembly';
import type { TimeLevels } from '@fem/assembly/parts';
import { multiply, type SparseMatrix } from '@fem/core';
import { residualOf, type DiscreteSystem } from '@fem/solvers';
import { combine } from '@fem/time/parts';

interface Corrected {
  readonly system: DiscreteSystem;
  readonly lowOrder: SparseMatrix;
}

/**
 * The equations (A + B(q)) q = g of a steady limiter, as L q = g + (D − B(q)) q with the low-order
 * matrix L = A + D. A low-order step on these levels is then the θ-scheme with lumped mass.
 */
export function afcLevels(
  { constraints }: Model,
  levels: TimeLevels,
  correct: Correction,
): TimeLevels {
  const known = new WeakMap<SparseMatrix, Corrected>();
  const none = new Float64Array(constraints.fixed.length);
  const correctedAt = (time: number, u: Float64Array): Corrected => {
    const matrix = levels.matrix(time, u);
    if (known.has(matrix)) return known.get(matrix)!;
    const system = correct({ matrix, load: none, constraints }, () => levels.convection(time, u));
    const own = system.kind === 'linear' ? system.matrix : system.lowOrderMatrix!();
    // Some limiters leave positive entries, which the step would otherwise cure on the left alone.
    known.set(matrix, { system, lowOrder: withDiffusion(own, upwindDiffusion(own)) });
    return known.get(matrix)!;
  };
  const matrix = (time: number, u: Float64Array): SparseMatrix => correctedAt(time, u).lowOrder;
  const load = (time: number, u: Float64Array): Float64Array => {
    const { system, lowOrder } = correctedAt(time, u);
    const antidiffusion = combine(1, residualOf(system, u), 1, multiply(lowOrder, u));
    return combine(1, levels.load(time, u), 1, antidiffusion);
  };
  return {
    ...levels,
    matrix: Object.assign(matrix, levels.matrix),
    load: Object.assign(load, { fields: [], isConstant: false }),
  };
}
