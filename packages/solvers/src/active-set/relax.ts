import { maxAbs } from '@fem/core';
import type { BoxProblem } from './box-problem.js';

/** A change below this part of max |u| is not passed on to the neighbours. */
const NEGLIGIBLE = 1e-13;
/** Sweeping ends when `WINDOW` sweeps fail to cut the change to `LEAST_GAIN`. */
const WINDOW = 6;
const LEAST_GAIN = 0.3;

/** One sweep of projected Gauss–Seidel over the rows that are due. Returns the norm of the change. */
function sweep(problem: BoxProblem, u: Float64Array, isDue: Uint8Array, least: number): number {
  const { load, scales } = problem;
  const { rowStart, columns, values } = problem.matrix;
  const { lower, upper } = problem.box;
  let sum = 0;
  for (let i = 0; i < u.length; i++) {
    if (!isDue[i]) continue;
    let r = load[i];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) r -= values[k] * u[columns[k]];
    const next = Math.max(lower[i], Math.min(upper[i], u[i] + r * scales[i]));
    const change = Math.abs(next - u[i]);
    u[i] = next;
    if (change > least) {
      sum += change * change;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) isDue[columns[k]] = 1;
    }
    isDue[i] = 0;
  }
  return Math.sqrt(sum);
}

/**
 * Projected Gauss–Seidel from a point of the box, only where something still moves, and only while
 * it converges fast. Where reaction dominates it finishes the problem at the cost of a few products
 * with the matrix. For a symmetric positive definite matrix every change lowers the energy.
 */
export function relax(problem: BoxProblem, start: Float64Array): Float64Array {
  const u = start.slice();
  const isDue = new Uint8Array(u.length).fill(1);
  const least = NEGLIGIBLE * maxAbs(u);
  const changes: number[] = [];
  for (;;) {
    const change = sweep(problem, u, isDue, least);
    if (!(change > 0 && change < Infinity)) return u;
    if (change > LEAST_GAIN * (changes.at(-WINDOW) ?? Infinity)) return u;
    changes.push(change);
  }
}
