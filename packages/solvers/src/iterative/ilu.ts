import type { Operator } from './krylov.js';
import type { SplitMatrix } from './split-matrix.js';

/** No pivot may be smaller than this, in a row whose largest entry was 1. */
const LEAST_PIVOT = 1e-6;

/**
 * The diagonal grows by this share of the row's positive entries, or of itself if that is less. It
 * steadies the factors of stabilised convection, and leaves those of an M-matrix as they are.
 */
const SHIFT = 0.15;

/** Factors smaller than this are stored as zero, since subnormal numbers are slow. */
const LEAST_FACTOR = 1e-30;

/** (D + L)(I + U), on the pattern of the matrix. Scaled rows make single precision safe. */
interface Factors {
  readonly values: Float32Array;
  readonly inversePivots: Float32Array;
}

function factorise({ size, partStart, columns, values, diagonal }: SplitMatrix): Factors {
  const factors = new Float32Array(values.length);
  const inversePivots = new Float32Array(size);
  // Fill outside the pattern lands here too, and is overwritten before anything reads it.
  const row = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const upperStart = partStart[size + i];
    const upperEnd = partStart[size + i + 1];
    let positive = 0;
    for (let part = i; part < 2 * size; part += size) {
      for (let k = partStart[part], end = partStart[part + 1]; k < end; k++) {
        row[columns[k]] = values[k];
        positive += Math.max(values[k], 0);
      }
    }
    row[i] = diagonal[i] + SHIFT * Math.min(positive, diagonal[i]);
    for (let k = partStart[i]; k < partStart[i + 1]; k++) {
      const j = columns[k];
      const factor = row[j];
      if (Math.abs(factor) < LEAST_FACTOR) continue;
      factors[k] = factor;
      for (let m = partStart[size + j], end = partStart[size + j + 1]; m < end; m++) {
        row[columns[m]] -= factor * factors[m];
      }
    }
    const inverse = Math.abs(row[i]) < LEAST_PIVOT ? 1 : 1 / row[i];
    inversePivots[i] = inverse;
    for (let k = upperStart; k < upperEnd; k++) {
      const factor = row[columns[k]] * inverse;
      if (Math.abs(factor) >= LEAST_FACTOR) factors[k] = factor;
    }
  }
  return { values: factors, inversePivots };
}

function substitute(
  size: number,
  partStart: Int32Array,
  columns: Int32Array,
  { values, inversePivots }: Factors,
  r: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0, k = 0; i < size; i++) {
    let sum = r[i];
    for (const end = partStart[i + 1]; k < end; k++) sum -= values[k] * out[columns[k]];
    out[i] = sum * inversePivots[i];
  }
  for (let i = size - 1, k = columns.length - 1; i >= 0; i--) {
    let sum = out[i];
    for (const start = partStart[size + i]; k >= start; k--) sum -= values[k] * out[columns[k]];
    out[i] = sum;
  }
}

/** Incomplete LU without fill. Its output may be its input. */
export function createIlu(matrix: SplitMatrix): Operator {
  const { size, partStart, columns } = matrix;
  const factors = factorise(matrix);
  return (r, out) => substitute(size, partStart, columns, factors, r, out);
}
