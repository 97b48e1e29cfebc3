import { ALONE, type Ranks, type Sharing, type SparseMatrix } from '@fem/core';

/** The bound on the true relative residual of a linear solve, unless another is given. */
export const DEFAULT_TOLERANCE = 1e-12;

/** A residual this many roundings of its own terms large cannot be told from zero. */
const ROUNDINGS = 2;

/**
 * A huge x has a huge rounding level, which would excuse any residual. That is how the "solution"
 * of a singular system looks, so no residual above this is put down to rounding.
 */
const HIGHEST_ROUNDING_LEVEL = 1e-6;

/** A relative residual, and the size that rounding alone would give it. */
export interface ResidualMeasure {
  /** |S(b - Ax)| / |Sb|. Infinity if x is not finite, or if b is zero and the residual is not. */
  readonly residual: number;
  /** What rounding alone may leave of `residual`. */
  readonly roundingLevel: number;
}

/** Measures the true residual of solutions, for one matrix. */
export interface ResidualCheck {
  /** S: the reciprocal of each row's largest entry, or 1 for a row of zeros; 0 for a ghost. */
  readonly rowScale: Float64Array;
  /** Writes b - Ax to `r`, which must not be `x`, and measures it. */
  measure(b: Float64Array, x: Float64Array, r: Float64Array): ResidualMeasure;
}

/** The residual at which a solver may stop. */
export function residualTarget({ roundingLevel }: ResidualMeasure, tolerance: number): number {
  return Math.max(tolerance, Math.min(roundingLevel, HIGHEST_ROUNDING_LEVEL));
}

/** 1 / `size`, kept finite; 1 for a size of zero. */
export function reciprocal(size: number): number {
  return size === 0 ? 1 : Math.min(1 / size, Number.MAX_VALUE);
}

/** The largest |scale[i] v[i]|. */
export function largestScaled(scale: Float64Array, v: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < v.length; i++) {
    const size = Math.abs(scale[i] * v[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

function rowScaleOf({ rowCount, rowStart, values }: SparseMatrix): Float64Array {
  const rowScale = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    let largest = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const size = Math.abs(values[k]);
      if (size > largest) largest = size;
    }
    rowScale[i] = reciprocal(largest);
  }
  return rowScale;
}

/** The test of the true residual that every solver ends with. */
export function createResidualCheck(matrix: SparseMatrix, sharing?: Sharing): ResidualCheck {
  const rowScale = rowScaleOf(matrix);
  sharing?.isOwned.forEach((isOwned, i) => (rowScale[i] *= isOwned));
  return { rowScale, measure: (b, x, r) => measure(matrix, rowScale, b, x, r, sharing) };
}

function measure(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  rowScale: Float64Array,
  b: Float64Array,
  x: Float64Array,
  r: Float64Array,
  ranks: Ranks = ALONE,
): ResidualMeasure {
  // Squares are taken in units of the largest entry of Sb, so they stay in range.
  const unit = reciprocal(ranks.max(largestScaled(rowScale, b)));
  let loadSquares = 0;
  let residualSquares = 0;
  let termSquares = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = 0;
    let terms = Math.abs(b[i]);
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = values[k] * x[columns[k]];
      sum -= term;
      terms += Math.abs(term);
    }
    // b comes last: huge terms that cancel would swallow it, and leave a residual of zero.
    r[i] = sum += b[i];
    const load = b[i] * rowScale[i] * unit;
    sum = sum * rowScale[i] * unit;
    terms = terms * rowScale[i] * unit;
    loadSquares += load * load;
    residualSquares += sum * sum;
    termSquares += terms * terms;
  }
  loadSquares = ranks.sum(loadSquares);
  if (loadSquares === 0) {
    return {
      residual: ranks.some(r.some((value) => value !== 0)) ? Infinity : 0,
      roundingLevel: 0,
    };
  }
  const residual = Math.sqrt(ranks.sum(residualSquares) / loadSquares);
  const roundingLevel =
    ROUNDINGS * Number.EPSILON * Math.sqrt(ranks.sum(termSquares) / loadSquares);
  if (!Number.isFinite(residual + roundingLevel)) return { residual: Infinity, roundingLevel: 0 };
  return { residual, roundingLevel };
}
