import type { SparseMatrix } from '@fem/core';

/** Adds local matrices into a global one. */
export class Scatter {
  /** For the row in hand, the entry that each column has. */
  private readonly slots: Int32Array;

  constructor(readonly matrix: SparseMatrix) {
    this.slots = new Int32Array(matrix.columnCount);
  }

  /** Adds the row-major `local`, whose rows and columns are the n dofs from `dofs[first]` on. */
  add(local: Float64Array, dofs: Int32Array, first: number, n: number): void {
    const { slots } = this;
    const { rowStart, columns, values } = this.matrix;
    for (let i = 0; i < n; i++) {
      const row = dofs[first + i];
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) slots[columns[k]] = k;
      for (let j = 0; j < n; j++) values[slots[dofs[first + j]]] += local[i * n + j];
    }
  }
}
