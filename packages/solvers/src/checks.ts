import { checkChoice, type SparseMatrix } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { LINEAR_SOLVERS, type LinearOptions } from './linear-solver.js';

export const MONITOR_KEYS = ['onProgress', 'signal'];

function checkLayout({ rowCount, columnCount, rowStart, columns, values }: SparseMatrix): void {
  if (rowCount !== columnCount) {
    throw invalidInput(
      `The matrix has ${rowCount} rows and ${columnCount} columns; it must be square.`,
    );
  }
  if (rowStart.length !== rowCount + 1 || rowStart[0] !== 0) {
    throw invalidInput(
      `The matrix has ${rowCount} rows, so rowStart needs ${rowCount + 1} numbers, from 0.`,
    );
  }
  if (columns.length !== rowStart[rowCount] || values.length !== columns.length) {
    const lengths = `there are ${columns.length} columns and ${values.length} values`;
    throw invalidInput(
      `rowStart ends at ${rowStart[rowCount]}, but ${lengths}; these must be equal.`,
    );
  }
}

/** Throws `invalid-input` unless `matrix` is square, finite and in valid compressed rows. */
export function checkMatrix(matrix: SparseMatrix): void {
  const isTyped =
    matrix?.rowStart instanceof Int32Array &&
    matrix.columns instanceof Int32Array &&
    matrix.values instanceof Float64Array;
  if (!isTyped) {
    const needs = 'rowStart and columns as Int32Array and values as Float64Array';
    throw invalidInput(`A sparse matrix needs ${needs}. matrixFromTriplets builds one.`);
  }
  checkLayout(matrix);
  const { rowCount, rowStart, columns, values } = matrix;
  for (let i = 0; i < rowCount; i++) {
    const end = rowStart[i + 1];
    if (end < rowStart[i] || end > columns.length) {
      throw invalidInput(
        `rowStart is out of order at row ${i} of the matrix; it must never decrease.`,
      );
    }
    for (let k = rowStart[i], previous = -1; k < end; previous = columns[k++]) {
      if (columns[k] <= previous || columns[k] >= rowCount) {
        const rule = `columns must increase within a row, from 0 to ${rowCount - 1}`;
        throw invalidInput(
          `Row ${i} of the matrix has column ${columns[k]} out of place: ${rule}.`,
        );
      }
      if (!Number.isFinite(values[k])) {
        throw invalidInput(
          `Entry (${i}, ${columns[k]}) of the matrix is ${values[k]}; it must be finite.`,
        );
      }
    }
  }
}

/** Throws `invalid-input` unless `b` holds `size` finite numbers. */
export function checkRightHandSide(b: Float64Array, size: number): void {
  if (!(b instanceof Float64Array)) {
    throw invalidInput(
      'The right-hand side must be a Float64Array. Float64Array.from converts an array.',
    );
  }
  if (b.length !== size) {
    throw invalidInput(
      `The right-hand side has ${b.length} entries, but the matrix has ${size} rows.`,
    );
  }
  for (let i = 0; i < size; i++) {
    if (!Number.isFinite(b[i])) {
      throw invalidInput(`Entry ${i} of the right-hand side is ${b[i]}; it must be finite.`);
    }
  }
}

/** Throws `invalid-input` unless `tolerance` is a relative residual worth asking for. */
export function checkTolerance(tolerance: number): void {
  if (typeof tolerance !== 'number' || !(tolerance >= 0 && tolerance < 1)) {
    throw invalidInput(
      `The linear tolerance is ${tolerance}; it must be a number from 0 to below 1.`,
    );
  }
}

/** Throws `invalid-input` unless the solver is known, and the tolerance and threads are in range. */
export function checkLinearValues({ solver = 'auto', tolerance, threads }: LinearOptions): void {
  if (typeof solver !== 'function') checkChoice(solver, LINEAR_SOLVERS, 'linear solver');
  if (tolerance !== undefined) checkTolerance(tolerance);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw invalidInput(
      `The number of threads is ${threads}; it must be a whole number, at least 1.`,
    );
  }
}
