import { FemError, findEntry, multiply, withValues, type SparseMatrix } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { combine } from './vectors.js';

/** The sum of each row of a matrix. */
export function rowSums(matrix: SparseMatrix): Float64Array {
  return multiply(matrix, new Float64Array(matrix.columnCount).fill(1));
}

/** Adds `factor` times `diagonal` to the diagonal of `matrix`, in place, and returns that. */
export function addToDiagonal(
  matrix: SparseMatrix,
  factor: number,
  diagonal: Float64Array,
): SparseMatrix {
  for (let i = 0; i < diagonal.length; i++)
    matrix.values[findEntry(matrix, i, i)] += factor * diagonal[i];
  return matrix;
}

/** a + weight b, on the pattern of a, which must hold that of b. */
export function matrixSum(a: SparseMatrix, weight: number, b: SparseMatrix): SparseMatrix {
  if (a.columns === b.columns) return withValues(a, combine(1, a.values, weight, b.values));
  const values = a.values.slice();
  const slots = new Int32Array(a.columnCount).fill(-1);
  for (let i = 0; i < a.rowCount; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) slots[a.columns[k]] = k;
    for (let k = b.rowStart[i]; k < b.rowStart[i + 1]; k++) {
      const slot = slots[b.columns[k]];
      if (slot < a.rowStart[i])
        throw new FemError('unsupported', "The method's matrix has no room for the mass matrix.");
      values[slot] += weight * b.values[k];
    }
  }
  return withValues(a, values);
}

/** The row sums of a mass matrix, as a diagonal matrix. */
export function lumped(mass: SparseMatrix): SparseMatrix {
  const { rowCount } = mass;
  const rowStart = multiples(rowCount + 1);
  const values = rowSums(mass);
  return { rowCount, columnCount: rowCount, rowStart, columns: rowStart.subarray(0, -1), values };
}
