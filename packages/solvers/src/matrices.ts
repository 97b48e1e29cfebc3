import { findEntry, type SparseMatrix } from '@fem/core';

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export type Pattern = Pick<SparseMatrix, 'rowStart' | 'columns'>;

export function sharePattern(a: Pattern, b: Pattern): boolean {
  return areEqual(a.rowStart, b.rowStart) && areEqual(a.columns, b.columns);
}

/** a_ij, which is 0 outside the pattern. */
export function valueAt(matrix: SparseMatrix, i: number, j: number): number {
  const entry = findEntry(matrix, i, j);
  return entry < 0 ? 0 : matrix.values[entry];
}

/** A diagonal below this part of its row, as Galerkin's with no diffusion, is no measure of the row. */
const LEAST_DIAGONAL = 1e-4;

/** 1 / |a_ii|, by which residuals are scaled; 0 for a row of zeros. */
export function inverseDiagonal({
  rowCount,
  rowStart,
  columns,
  values,
}: SparseMatrix): Float64Array {
  const inverse = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    let size = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      size = Math.max(size, Math.abs(values[k]) * (columns[k] === i ? 1 : LEAST_DIAGONAL));
    }
    inverse[i] = size && 1 / size;
  }
  return inverse;
}
