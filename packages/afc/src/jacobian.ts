import { patternOfSets, type Pattern } from '@fem/assembly';
import { withValues, type SparseMatrix } from '@fem/core';
import type { EdgeScheme } from './scheme.js';

const widePatterns = new WeakMap<Int32Array, Pattern>();

/** The pattern of second neighbours: an edge's weight depends on the neighbours of both its ends. */
function widePattern({ rowCount, rowStart, columns }: SparseMatrix): Pattern {
  let pattern = widePatterns.get(columns);
  if (!pattern) widePatterns.set(columns, (pattern = patternOfSets(rowCount, rowStart, columns)));
  return pattern;
}

/** ∂β_i/∂u_j for both signs, stored like the entries of the matrix; zero where β is. */
function betaSlopes({ matrix, limiter, beta }: EdgeScheme, u: Float64Array): Float64Array[] {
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

/** `base` plus the derivative of Σ_j w_ij(u) (u_i − u_j), on the pattern of second neighbours. */
export function limiterJacobian(
  scheme: EdgeScheme,
  u: Float64Array,
  base: SparseMatrix,
): SparseMatrix {
  const { rowStart, columns } = scheme.matrix;
  const { beta, counterCapacity } = scheme;
  const { capacity } = scheme.limiter;
  scheme.detectAll(u);
  const slopes = betaSlopes(scheme, u);
  const jacobian = withValues(widePattern(scheme.matrix));
  const { values } = jacobian;
  const slots = new Int32Array(u.length);
  for (let i = 0; i < u.length; i++) {
    for (let k = jacobian.rowStart[i]; k < jacobian.rowStart[i + 1]; k++)
      slots[jacobian.columns[k]] = k;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const rises = +(u[j] > u[i]);
      const own = beta[2 * i + rises] * capacity[k];
      const other = beta[2 * j + 1 - rises] * counterCapacity[k];
      // Where u is flat the limiter has no derivative; the full diffusion is the stable choice.
      const weight = u[j] === u[i] ? scheme.limiter.diffusion[k] : Math.max(own, other);
      values[slots[j]] += base.values[k] - weight;
      values[slots[i]] += weight;
      if (weight === 0 || u[j] === u[i]) continue;
      const owner = own > other ? i : j;
      const slope = slopes[own > other ? rises : 1 - rises];
      const factor = (own > other ? capacity[k] : counterCapacity[k]) * (u[i] - u[j]);
      for (let m = rowStart[owner]; m < rowStart[owner + 1]; m++)
        values[slots[columns[m]]] += factor * slope[m];
    }
  }
  return jacobian;
}
