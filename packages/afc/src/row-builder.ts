import type { SparseMatrix } from '@fem/core';

/** Builds a square matrix row by row, when its pattern is not known beforehand. */
export class RowBuilder {
  private readonly rowStart: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  /** The row in hand, spread over all columns, and the last row that had each column. */
  private readonly sums: Float64Array;
  private readonly lastRow: Int32Array;
  private row = 0;
  private end = 0;

  constructor(size: number, expectedEntries: number) {
    this.rowStart = new Int32Array(size + 1);
    this.columns = new Int32Array(expectedEntries + size);
    this.values = new Float64Array(expectedEntries + size);
    this.sums = new Float64Array(size);
    this.lastRow = new Int32Array(size).fill(-1);
  }

  add(column: number, value: number): void {
    if (this.lastRow[column] === this.row) {
      this.sums[column] += value;
      return;
    }
    this.lastRow[column] = this.row;
    this.sums[column] = value;
    const { columns } = this;
    let slot = this.end++;
    for (; slot > this.rowStart[this.row] && columns[slot - 1] > column; slot--)
      columns[slot] = columns[slot - 1];
    columns[slot] = column;
  }

  endRow(): void {
    const { columns, values, sums, end } = this;
    for (let k = this.rowStart[this.row]; k < end; k++) values[k] = sums[columns[k]];
    this.rowStart[++this.row] = end;
    if (end + sums.length <= columns.length) return;
    (this.columns = new Int32Array(2 * columns.length)).set(columns);
    (this.values = new Float64Array(2 * columns.length)).set(values);
  }

  finish(): SparseMatrix {
    const { row, rowStart, columns, values, end } = this;
    return {
      rowCount: row,
      columnCount: row,
      rowStart,
      columns: columns.subarray(0, end),
      values: values.subarray(0, end),
    };
  }
}
