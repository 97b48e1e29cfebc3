import { FemError, multiply, transpose, withValues, type SparseMatrix } from '@fem/core';
import { multiples, withRoom } from '@fem/core/parts';

/** Twelve bytes each, before any solver has made its copies. */
const MAX_ENTRIES = 3e8;

/** One product of a sum. */
type Factors = readonly [SparseMatrix, SparseMatrix];

/** Calls `visit` for each row with the columns that the sum of products has there, in no order. */
function forEachRow(terms: readonly Factors[], visit: (row: number, found: Int32Array) => void) {
  const { columnCount } = terms[0][1];
  const seenIn = new Int32Array(columnCount).fill(-1);
  const found = new Int32Array(columnCount);
  for (let row = 0; row < terms[0][0].rowCount; row++) {
    let count = 0;
    for (const [left, { rowStart, columns }] of terms) {
      for (let k = left.rowStart[row]; k < left.rowStart[row + 1]; k++) {
        const middle = left.columns[k];
        for (let l = rowStart[middle], end = rowStart[middle + 1]; l < end; l++) {
          if (seenIn[columns[l]] !== row) seenIn[(found[count++] = columns[l])] = row;
        }
      }
    }
    visit(row, found.subarray(0, count));
  }
}

function patternOf(terms: readonly Factors[]): Omit<SparseMatrix, 'values'> {
  const { rowCount } = terms[0][0];
  const rowStart = new Int32Array(rowCount + 1);
  let columns = new Int32Array(terms[0][1].columnCount);
  forEachRow(terms, (row, found) => {
    const end = (rowStart[row + 1] = rowStart[row] + found.length);
    if (end > MAX_ENTRIES) {
      const advice = 'Use a coarser mesh, a lower degree or fewer subdivisions.';
      throw new FemError(
        'limit-exceeded',
        `A matrix would have more than ${MAX_ENTRIES} entries. ${advice}`,
      );
    }
    columns = withRoom(columns, end);
    columns.set(found.sort(), rowStart[row]);
  });
  const { columnCount } = terms[0][1];
  return { rowCount, columnCount, rowStart, columns: columns.slice(0, rowStart[rowCount]) };
}

/**
 * The sum of some products of matrices, row by row as in Gustavson (1978), "Two fast algorithms for
 * sparse matrices". `pattern` is that of an earlier result whose factors had the same patterns.
 */
export function sumOfProducts(terms: readonly Factors[], pattern = patternOf(terms)): SparseMatrix {
  const result = withValues(pattern);
  const sums = new Float64Array(result.columnCount);
  for (let row = 0; row < result.rowCount; row++) {
    for (const [left, { rowStart, columns, values }] of terms) {
      for (let k = left.rowStart[row]; k < left.rowStart[row + 1]; k++) {
        const factor = left.values[k];
        const middle = left.columns[k];
        for (let l = rowStart[middle], end = rowStart[middle + 1]; l < end; l++) {
          sums[columns[l]] += factor * values[l];
        }
      }
    }
    for (let k = result.rowStart[row]; k < result.rowStart[row + 1]; k++) {
      result.values[k] = sums[result.columns[k]];
      sums[result.columns[k]] = 0;
    }
  }
  return result;
}

export const product = (left: SparseMatrix, right: SparseMatrix): SparseMatrix =>
  sumOfProducts([[left, right]]);

/** The matrix whose row i has the one entry `weight`, in the column `picks[i]`. */
export function picking(picks: Int32Array, columnCount: number, weight = 1): SparseMatrix {
  const rowCount = picks.length;
  const rowStart = multiples(rowCount + 1);
  const values = new Float64Array(rowCount).fill(weight);
  return { rowCount, columnCount, rowStart, columns: picks, values };
}

export const identity = (size: number): SparseMatrix => picking(multiples(size), size);

/** A linear map P from few unknowns to many, which turns equations for the many into ones for the few. */
export class Embedding {
  readonly transposed: SparseMatrix;

  constructor(readonly matrix: SparseMatrix) {
    this.transposed = transpose(matrix);
  }

  /** P u */
  apply(u: Float64Array): Float64Array {
    return multiply(this.matrix, u);
  }

  /** Pᵀ r */
  test(residual: Float64Array, out?: Float64Array): Float64Array {
    return multiply(this.transposed, residual, out);
  }

  /** The map from A to Pᵀ A P + `rest`, for matrices A of one pattern. Its results share theirs too. */
  restrictor(rest?: SparseMatrix): (matrix: SparseMatrix) => SparseMatrix {
    const more: Factors[] = rest ? [[identity(rest.rowCount), rest]] : [];
    let inner: SparseMatrix | undefined;
    let outer: SparseMatrix | undefined;
    return (matrix) => {
      inner = sumOfProducts([[matrix, this.matrix]], inner);
      return (outer = sumOfProducts([[this.transposed, inner], ...more], outer));
    };
  }
}
