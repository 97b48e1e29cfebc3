import type { SparseMatrix } from '@fem/core';
import { growLevel } from '../iterative/local-order.js';
import { valueAt } from '../matrices.js';
import { REACTIVE } from './tuning.js';

const SAMPLED_ROWS = 1000;
const SAMPLED_BALLS = 3;
const BALL_SIZE = 5000;

/** Multiples of this spread evenly over [0, 1), and fall in step with no grid. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** What a sample of rows tells of a matrix. Rows with only a diagonal entry are left out. */
export interface Survey {
  /** The mean of Σ max(0, a_ji - a_ij) over the row's largest entry: about 1 for pure convection. */
  skew: number;
  /** The mean of the positive entries off the diagonal, summed, over the row's largest entry. */
  positive: number;
  /** The share of rows whose sum is a good part of their diagonal. */
  reactive: number;
  hasZeroDiagonal: boolean;
}

const sampleIndex = (sample: number, size: number): number =>
  Math.floor((((sample + 1) * GOLDEN) % 1) * size);

function surveyRow(matrix: SparseMatrix, i: number): Survey | undefined {
  const { rowStart, columns, values } = matrix;
  const diagonal = valueAt(matrix, i, i);
  const sign = diagonal < 0 ? -1 : 1;
  let [largest, sum, skew, positive] = [0, 0, 0, 0];
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
    if (columns[k] === i) continue;
    const value = sign * values[k];
    largest = Math.max(largest, Math.abs(value));
    sum += value;
    skew += Math.max(0, sign * valueAt(matrix, columns[k], i) - value);
    positive += Math.max(0, value);
  }
  if (largest === 0) return undefined;
  largest = Math.max(largest, sign * diagonal);
  return {
    skew: Math.min(skew / largest, 4),
    positive: positive / largest,
    reactive: sum >= (REACTIVE.rowSum - 1) * sign * diagonal ? 1 : 0,
    hasZeroDiagonal: diagonal === 0,
  };
}

export function survey(matrix: SparseMatrix): Survey {
  const size = matrix.rowCount;
  const sample = Array.from({ length: Math.min(size, SAMPLED_ROWS) }, (_, k) =>
    sampleIndex(k, size),
  );
  const rows = sample.flatMap((i) => surveyRow(matrix, i) ?? []);
  if (rows.length === 0) return { skew: 0, positive: 0, reactive: 1, hasZeroDiagonal: false };
  const mean = (trait: 'skew' | 'positive' | 'reactive'): number =>
    rows.reduce((sum, row) => sum + row[trait], 0) / rows.length;
  const hasZeroDiagonal = rows.some((row) => row.hasZeroDiagonal);
  return {
    skew: mean('skew'),
    positive: mean('positive'),
    reactive: mean('reactive'),
    hasZeroDiagonal,
  };
}

/** The power by which the number of unknowns near `seed` grows with the distance. */
function growthPower(matrix: SparseMatrix, seed: number): number {
  const queue = new Int32Array(matrix.rowCount);
  const isSeen = new Uint8Array(matrix.rowCount);
  isSeen[(queue[0] = seed)] = 1;
  const within = [1];
  for (let start = 0, end = 1; start < end && end < Math.min(BALL_SIZE, matrix.rowCount / 8);) {
    [start, end] = [end, growLevel(matrix, queue, isSeen, start, end)];
    within.push(end);
  }
  const far = within.length - 1;
  const near = far >> 1;
  return far === 0
    ? 0
    : Math.log(within[far] / within[near]) / Math.log((far + 0.5) / (near + 0.5));
}

/** The dimension of the mesh that the matrix seems to come from. Unmeshlike graphs count as 3. */
export function estimateDimension(matrix: SparseMatrix): 1 | 2 | 3 {
  const seeds = Array.from({ length: SAMPLED_BALLS }, (_, k) => sampleIndex(k, matrix.rowCount));
  // A boundary can only slow the growth, so the fastest ball is the one to trust.
  const power = Math.max(...seeds.map((seed) => growthPower(matrix, seed)));
  return power < 1.4 ? 1 : power < 2.4 ? 2 : 3;
}
