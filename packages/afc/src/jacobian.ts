import type { SparseMatrix } from '@fem/core';
import { RowBuilder } from './row-builder.js';
import type { EdgeScheme } from './edge-scheme.js';

/** ∂β_i/∂u_j for both signs, stored like the entries of the matrix; zero where β is. */
export function betaSlopes({ matrix, limiter, beta }: EdgeScheme, u: Float64Array): Float64Array[] {
  const { rowStart, columns } = matrix;
  let row = new Float64Array(0);
  return [1, -1].map((sign, side) => {
    const slopes = new Float64Array(columns.length);
    for (let i = 0; i < u.length; i++) {
      if (beta[2 * i + side] === 0) continue;
      const first = rowStart[i];
      const length = rowStart[i + 1] - first;
      if (row.length < length) row = new Float64Array(2 * length);
      limiter.differentiate!(i, sign, u, row);
      let diagonal = first;
      let sum = 0;
      for (let m = 0; m < length; m++) {
        if (columns[first + m] === i) diagonal = first + m;
        else sum += slopes[first + m] = row[m];
      }
      slopes[diagonal] = -sum;
    }
    return slopes;
  });
}

/**
 * The derivative of the scheme's equations. An edge's weight depends on the neighbours of the end
 * that sets it, so rows grow to second neighbours, but only where the limiter acts.
 */
export function limiterJacobian(scheme: EdgeScheme, u: Float64Array): SparseMatrix {
  const { rowStart, columns, values } = scheme.matrix;
  const { beta, counterCapacity } = scheme;
  const { capacity, diffusion } = scheme.limiter;
  scheme.detectAll(u);
  const slopes = betaSlopes(scheme, u);
  const rows = new RowBuilder(u.length, 2 * columns.length);
  for (let i = 0; i < u.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const rises = +(u[j] > u[i]);
      const own = beta[2 * i + rises] * capacity[k];
      const other = beta[2 * j + 1 - rises] * counterCapacity[k];
      // Where u is flat the limiter has no derivative; the full diffusion is the stable choice.
      const weight = u[j] === u[i] ? diffusion[k] : Math.max(own, other);
      rows.add(j, values[k] - weight);
      rows.add(i, weight);
      if (weight === 0 || u[j] === u[i]) continue;
      const owner = own > other ? i : j;
      const slope = slopes[own > other ? rises : 1 - rises];
      const factor = (own > other ? capacity[k] : counterCapacity[k]) * (u[i] - u[j]);
      for (let m = rowStart[owner]; m < rowStart[owner + 1]; m++) {
        const entry = factor * slope[m];
        // Differences that are subnormal can overflow a slope; they are flat for every purpose.
        if (entry !== 0 && Number.isFinite(entry)) rows.add(columns[m], entry);
      }
    }
    rows.endRow();
  }
  return rows.finish();
}
