// The integrals that couple fields, from coefficients at all points of a table.
import type { Block, PointTable } from './point-table.js';

/** Adds (source, φ_i) to `load`. */
export function addSource(
  { blocks, dx }: PointTable,
  source: Float64Array,
  load: Float64Array,
): void {
  for (const { offset, cellCount, pointCount, dofCount: n, phi, dofs } of blocks) {
    for (let c = 0, p = offset; c < cellCount; c++, p += pointCount) {
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let q = 0; q < pointCount; q++) sum += source[p + q] * dx[p + q] * phi[q * n + i];
        load[dofs[c * n + i]] += sum;
      }
    }
  }
}

/** The field r that another one follows, and the sensitivity at each point. */
export interface Signal {
  readonly values: Float64Array;
  readonly sensitivity: Float64Array;
}

/** Adds −sensitivity ∇r·∇φ_i dx, at each point of cell c, to `tests`. */
function addTaxisTests(
  block: Block,
  c: number,
  dx: Float64Array,
  { values, sensitivity }: Signal,
  rises: Float64Array,
  tests: Float64Array,
): void {
  const { pointCount, dofCount: n, dofs, gradients, metric, isStraight } = block;
  // The gradients sum to zero, so differences serve, and a constant has exactly none.
  const base = values[dofs[c * n]];
  for (let i = 1; i < n; i++) rises[i] = values[dofs[c * n + i]] - base;
  for (let q = 0, p = block.offset + c * pointCount; q < pointCount; q++, p++) {
    let a = 0;
    let b = 0;
    let d = 0;
    for (let i = 1, g = 3 * (q * n + 1); i < n; i++, g += 3) {
      a += rises[i] * gradients[g];
      b += rises[i] * gradients[g + 1];
      d += rises[i] * gradients[g + 2];
    }
    const m = 6 * (isStraight ? c : c * pointCount + q);
    const weight = sensitivity[p] * dx[p];
    const fa = weight * (metric[m] * a + metric[m + 3] * b + metric[m + 4] * d);
    const fb = weight * (metric[m + 3] * a + metric[m + 1] * b + metric[m + 5] * d);
    const fd = weight * (metric[m + 4] * a + metric[m + 5] * b + metric[m + 2] * d);
    for (let k = q * n, g = 3 * k; k < q * n + n; k++, g += 3)
      tests[k] -= fa * gradients[g] + fb * gradients[g + 1] + fd * gradients[g + 2];
  }
}

/** Adds Σ_q tests_qi φ_qj to the entries of cell c. Four columns at a time halve the work of the loops. */
function addProducts(
  { dofCount: n, phi, slots }: Block,
  c: number,
  tests: Float64Array,
  entries: Float64Array,
): void {
  for (let i = 0, slot = c * n * n; i < n; i++) {
    let j = 0;
    for (; j + 4 <= n; j += 4) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let k = 0; k < tests.length; k += n) {
        const test = tests[k + i];
        first += test * phi[k + j];
        second += test * phi[k + j + 1];
        third += test * phi[k + j + 2];
        fourth += test * phi[k + j + 3];
      }
      entries[slots[slot++]] += first;
      entries[slots[slot++]] += second;
      entries[slots[slot++]] += third;
      entries[slots[slot++]] += fourth;
    }
    for (; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < tests.length; k += n) sum += tests[k + i] * phi[k + j];
      entries[slots[slot++]] += sum;
    }
  }
}

/** Adds (reaction φ_j, φ_i) − Σ (sensitivity φ_j ∇r, ∇φ_i) to the entries of a matrix. */
export function addReactionAndTaxis(
  { blocks, dx }: PointTable,
  reaction: Float64Array | undefined,
  signals: readonly Signal[],
  entries: Float64Array,
): void {
  for (const block of blocks) {
    const { offset, cellCount, pointCount, dofCount: n, phi } = block;
    /** What multiplies the trial function, for each point and test function. */
    const tests = new Float64Array(pointCount * n);
    const rises = new Float64Array(n);
    for (let c = 0, p = offset; c < cellCount; c++) {
      for (let q = 0; q < pointCount; q++, p++) {
        const weight = reaction ? reaction[p] * dx[p] : 0;
        for (let k = q * n; k < q * n + n; k++) tests[k] = weight * phi[k];
      }
      for (let s = 0; s < signals.length; s++)
        addTaxisTests(block, c, dx, signals[s], rises, tests);
      addProducts(block, c, tests, entries);
    }
  }
}
