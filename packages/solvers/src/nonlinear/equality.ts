import type { SparseMatrix } from '@fem/core';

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
