import type { Assembled, Patches } from '@fem/assembly';
import { setsAroundDofs } from '@fem/assembly/parts';
import { findEntry, withValues, type SparseMatrix } from '@fem/core';
import type { EdgeScheme } from './edge-scheme.js';
import { betaSlopes } from './jacobian.js';
import { RowBuilder } from './row-builder.js';
import { Scheme } from './scheme.js';

/** What is added to a system on each patch in proportion to its switch α. */
export interface Blend {
  readonly patches: Patches;
  /** The matrix of each patch at α = 1. */
  readonly blocks: { readonly start: Int32Array; readonly values: Float64Array };
  /** Its β is what the nodes ask for. */
  readonly detector: EdgeScheme;
  /**
   * If given, α is the largest request along these edges, not at all vertices. For each patch, bit
   * 5a + b says that its dof a limits the edge to its dof b.
   */
  readonly limitedEdges?: Int32Array;
}

/** The equations A u + Σ_F α_F(u) B_F u = g. */
export class BlendedScheme extends Scheme {
  private readonly around: ReturnType<typeof setsAroundDofs>;

  constructor(
    system: Assembled,
    fixed: Uint8Array,
    private readonly blend: Blend,
  ) {
    super(system, fixed);
    this.preservesLinears = true;
    this.around = setsAroundDofs(fixed.length, blend.patches.dofStart, blend.patches.dofs);
  }

  on(system: Assembled): Scheme {
    return new BlendedScheme(system, this.fixed, this.blend);
  }

  detect(i: number, u: Float64Array): void {
    this.blend.detector.detect(i, u);
  }

  /** The entry of β that is the switch of a patch, or -1 if that is 0. */
  private switchOf(patch: number, u: Float64Array): number {
    const { patches, detector, limitedEdges } = this.blend;
    const { dofStart, dofs } = patches;
    const { beta } = detector;
    const first = dofStart[patch];
    const n = dofStart[patch + 1] - first;
    let best = -1;
    let alpha = 0;
    for (let a = 0; a < n; a++) {
      const i = dofs[first + a];
      for (let b = 0; b < (limitedEdges ? n : 1); b++) {
        let entry = 2 * i;
        if (limitedEdges) {
          const rise = u[dofs[first + b]] - u[i];
          if (rise === 0 || !((limitedEdges[patch] >> (5 * a + b)) & 1)) continue;
          entry += +(rise > 0);
        }
        if (beta[entry] > alpha) alpha = beta[(best = entry)];
      }
    }
    return best;
  }

  /** Where the row of dof i starts in the block of a patch. */
  private rowIn(patch: number, i: number): number {
    const { dofStart, dofs } = this.blend.patches;
    let place = 0;
    while (dofs[dofStart[patch] + place] !== i) place++;
    return this.blend.blocks.start[patch] + place * (dofStart[patch + 1] - dofStart[patch]);
  }

  /** (B_F u)_i. The rows of B sum to zero, so differences serve, and a constant gives exactly 0. */
  private action(patch: number, i: number, u: Float64Array): number {
    const { dofStart, dofs } = this.blend.patches;
    const { values } = this.blend.blocks;
    let sum = 0;
    for (let k = dofStart[patch], at = this.rowIn(patch, i); k < dofStart[patch + 1]; k++, at++)
      sum += values[at] * (u[dofs[k]] - u[i]);
    return sum;
  }

  protected rowResidual(i: number, u: Float64Array): number {
    const { rowStart, columns, values } = this.matrix;
    const { start, sets } = this.around;
    const { beta } = this.blend.detector;
    let sum = this.load[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum -= values[k] * u[columns[k]];
    for (let s = start[i]; s < start[i + 1]; s++) {
      const entry = this.switchOf(sets[s], u);
      if (entry >= 0) sum -= beta[entry] * this.action(sets[s], i, u);
    }
    return sum;
  }

  private blended(alphaOf: (patch: number) => number): SparseMatrix {
    const { patches, blocks } = this.blend;
    const { dofStart, dofs } = patches;
    const matrix = withValues(this.matrix, this.matrix.values.slice());
    for (let patch = 0; patch < patches.count; patch++) {
      const alpha = alphaOf(patch);
      if (alpha === 0) continue;
      for (let a = dofStart[patch], at = blocks.start[patch]; a < dofStart[patch + 1]; a++) {
        for (let b = dofStart[patch]; b < dofStart[patch + 1]; b++)
          matrix.values[findEntry(matrix, dofs[a], dofs[b])] += alpha * blocks.values[at++];
      }
    }
    return matrix;
  }

  protected withAllDiffusion(): SparseMatrix {
    return this.blended(() => 1);
  }

  frozenMatrix(u: Float64Array): SparseMatrix {
    this.detectAll(u);
    return this.blended((patch) => {
      const entry = this.switchOf(patch, u);
      return entry < 0 ? 0 : this.blend.detector.beta[entry];
    });
  }

  jacobian(u: Float64Array): SparseMatrix {
    const { rowStart, columns, values } = this.frozenMatrix(u);
    const { start, sets } = this.around;
    const edges = this.blend.detector.matrix;
    const slopes = betaSlopes(this.blend.detector, u);
    const rows = new RowBuilder(u.length, 2 * columns.length);
    for (let i = 0; i < u.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) rows.add(columns[k], values[k]);
      for (let s = start[i]; s < start[i + 1]; s++) {
        const owner = this.switchOf(sets[s], u);
        if (owner < 0) continue;
        const action = this.action(sets[s], i, u);
        for (let m = edges.rowStart[owner >> 1]; m < edges.rowStart[(owner >> 1) + 1]; m++) {
          const entry = action * slopes[owner & 1][m];
          if (entry !== 0 && Number.isFinite(entry)) rows.add(edges.columns[m], entry);
        }
      }
      rows.endRow();
    }
    return rows.finish();
  }
}
