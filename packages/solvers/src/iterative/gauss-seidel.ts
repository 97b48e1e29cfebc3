import type { Search } from './krylov.js';
import type { SplitMatrix } from './split-matrix.js';

/** Improves `z`, given its residual. */
export type Correction = (residual: Float64Array, z: Float64Array) => void;

function sweepForward(
  { size, partStart, columns, values }: SplitMatrix,
  inverse: Float64Array,
  r: Float64Array,
  z: Float64Array,
): void {
  for (let i = 0, k = 0; i < size; i++) {
    let sum = r[i];
    for (const end = partStart[i + 1]; k < end; k++) sum -= values[k] * z[columns[k]];
    z[i] = sum * inverse[i];
  }
}

/** After a forward sweep from zero, the residual is -Uz. */
function sweptResidual(matrix: SplitMatrix, z: Float64Array, out: Float64Array): void {
  const { size, partStart, columns, values } = matrix;
  for (let i = 0, k = partStart[size]; i < size; i++) {
    let sum = 0;
    for (const end = partStart[size + i + 1]; k < end; k++) sum -= values[k] * z[columns[k]];
    out[i] = sum;
  }
}

/** Leaves (D + U)z in `product`. */
function sweepBackward(
  { size, partStart, columns, values }: SplitMatrix,
  inverse: Float64Array,
  r: Float64Array,
  z: Float64Array,
  product: Float64Array,
): void {
  for (let i = size - 1, k = partStart[size] - 1, m = columns.length - 1; i >= 0; i--) {
    let sum = r[i];
    for (const start = partStart[i]; k >= start; k--) sum -= values[k] * z[columns[k]];
    product[i] = sum;
    for (const start = partStart[size + i]; m >= start; m--) sum -= values[m] * z[columns[m]];
    z[i] = sum * inverse[i];
  }
}

function addLowerProduct(matrix: SplitMatrix, z: Float64Array, product: Float64Array): void {
  const { size, partStart, columns, values } = matrix;
  for (let i = 0, k = 0; i < size; i++) {
    let sum = product[i];
    for (const end = partStart[i + 1]; k < end; k++) sum += values[k] * z[columns[k]];
    product[i] = sum;
  }
}

/** A forward and a backward Gauss-Seidel sweep, with an optional correction between them. */
export function createGaussSeidel(matrix: SplitMatrix, correct?: Correction): Search {
  const inverse = matrix.diagonal.map((value) => 1 / value);
  return (r, z, product) => {
    sweepForward(matrix, inverse, r, z);
    if (correct) {
      sweptResidual(matrix, z, product);
      correct(product, z);
    }
    sweepBackward(matrix, inverse, r, z, product);
    addLowerProduct(matrix, z, product);
  };
}
