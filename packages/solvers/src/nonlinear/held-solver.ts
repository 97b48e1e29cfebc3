import { ALONE, withValues, type Monitor, type SparseMatrix } from '@fem/core';
import type { LinearOptions, LinearSolver } from '../linear-solver.js';
import { areEqual, sharePattern } from '../matrices.js';
import { createLinearSolver } from '../solve.js';

/** A copy with the rows and columns of the held unknowns cleared, so symmetry is kept. */
function withoutHeld(matrix: SparseMatrix, held: Uint8Array): SparseMatrix {
  const { rowCount, rowStart, columns } = matrix;
  const values = matrix.values.slice();
  for (let i = 0; i < rowCount; i++) {
    if (!held[i]) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (held[columns[k]]) values[k] = 0;
      continue;
    }
    // A diagonal of the row's own size keeps the scaling even.
    let size = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) size = Math.max(size, Math.abs(values[k]));
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      values[k] = columns[k] === i ? size || 1 : 0;
  }
  return withValues(matrix, values);
}

/** Whether `withoutHeld` would turn `matrix` into `reduced`, but for the diagonal of held rows. */
function reducesTo(matrix: SparseMatrix, held: Uint8Array, reduced: SparseMatrix): boolean {
  if (!sharePattern(matrix, reduced)) return false;
  const { rowCount, rowStart, columns, values } = matrix;
  const kept = reduced.values;
  for (let i = 0; i < rowCount; i++) {
    if (held[i]) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (values[k] !== kept[k] && !held[columns[k]]) return false;
  }
  return true;
}

/** A linear solver for matrices with held unknowns, which redoes only what a new one requires. */
export class HeldSolver {
  private solver: LinearSolver | undefined;
  private options: LinearOptions = {};
  /** What the solver is ready for. Absent after a failure. */
  private ready: { source: SparseMatrix; held: Uint8Array; reduced: SparseMatrix } | undefined;

  /** The solver outlives the calls that it serves, so it reports to whichever is the latest. */
  private readonly relay: Monitor = {
    onProgress: (progress) => this.options.onProgress?.(progress),
    signal: Object.defineProperty({ aborted: false }, 'aborted', {
      get: () => this.options.signal?.aborted ?? false,
    }),
  };

  /** The solver for `matrix`. It compares values once for each new `held` array that it is given. */
  for(matrix: SparseMatrix, held: Uint8Array, options: LinearOptions): LinearSolver {
    const settings = ['solver', 'tolerance', 'threads', 'sharing'] as const;
    const fits =
      this.ready?.held.length === held.length &&
      settings.every((key) => options[key] === this.options[key]);
    const ready = fits ? this.ready : undefined;
    this.options = options;
    if (ready?.source === matrix && ready.held === held) return this.solver!;

    const isSameHere =
      ready && areEqual(ready.held, held) && reducesTo(matrix, held, ready.reduced);
    const isSame = ready && !(options.sharing ?? ALONE).some(!isSameHere);
    const reduced = isSame ? ready.reduced : withoutHeld(matrix, held);
    this.ready = undefined;
    if (!ready) this.solver = createLinearSolver(reduced, { ...options, ...this.relay });
    else if (!isSame) this.solver!.update(reduced);
    this.ready = { source: matrix, held, reduced };
    return this.solver!;
  }
}
