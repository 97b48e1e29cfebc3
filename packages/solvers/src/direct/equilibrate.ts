import { diagonalOf, type SparseMatrix } from '@fem/core';
import { reciprocal } from '../residual.js';
import { singular } from './errors.js';

/** Powers of two, so that scaling rounds nothing. The scaled entries are at most about 1. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** Mirror entries this close, against their diagonals, differ by rounding alone. */
const ASYMMETRY = 16 * Number.EPSILON;
/** Columns this uneven, after the rows are scaled, are a sign of bad scaling. */
const SUSPECT_SPREAD = 256;
const GEOMETRIC_SWEEPS = 12;

/** Rounds positive numbers down to powers of two, by clearing their mantissas. */
function roundToPowers(scales: Float64Array): Float64Array {
  const bits = new DataView(scales.buffer, scales.byteOffset, scales.byteLength);
  for (let i = 0; i < scales.length; i++) {
    bits.setFloat64(8 * i, Math.max(scales[i], 2 ** -1022), true);
    bits.setUint32(8 * i, 0, true);
    bits.setUint32(8 * i + 4, bits.getUint32(8 * i + 4, true) & 0x7ff00000, true);
  }
  return scales;
}

/** True if the matrix is symmetric to rounding and its diagonal is positive. */
export function mayBeDefinite(matrix: SparseMatrix): boolean {
  const { rowCount, rowStart, columns, values } = matrix;
  const roots = new Float64Array(rowCount);
  // For each row above, the first entry right of the diagonal that has not met its mirror image.
  const next = new Int32Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    let diagonal = rowStart[i];
    while (diagonal < rowStart[i + 1] && columns[diagonal] < i) diagonal++;
    if (diagonal === rowStart[i + 1] || columns[diagonal] !== i || values[diagonal] <= 0)
      return false;
    roots[i] = Math.sqrt(values[diagonal]);
    next[i] = diagonal + 1;
    for (let k = rowStart[i]; k < diagonal; k++) {
      const j = columns[k];
      const mirror = next[j]++;
      if (mirror === rowStart[j + 1] || columns[mirror] !== i) return false;
      if (Math.abs(values[k] - values[mirror]) > ASYMMETRY * roots[i] * roots[j]) return false;
    }
  }
  return next.every((entry, i) => entry === rowStart[i + 1]);
}

/** The scaling of a definite matrix: to a diagonal near 1. */
export function symmetricScaling(matrix: SparseMatrix): Scaling {
  const scales = diagonalOf(matrix);
  for (let i = 0; i < scales.length; i++) scales[i] = 1 / Math.sqrt(scales[i]);
  return { rows: roundToPowers(scales), columns: scales };
}

/** Scales the rows by their largest entries and then the columns, starting from column scales. */
function scaleByLargest(matrix: SparseMatrix, start?: Float64Array): Scaling {
  const { rowCount, rowStart, columns, values } = matrix;
  const rows = new Float64Array(rowCount);
  const largest = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    let most = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const size = Math.abs(start ? values[k] * start[columns[k]] : values[k]);
      if (size > most) most = size;
    }
    if (most === 0 && !start) throw singular(i, 'its row is all zeros');
    const scale = (rows[i] = reciprocal(most));
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const size = Math.abs(values[k] * scale);
      if (size > largest[columns[k]]) largest[columns[k]] = size;
    }
  }
  for (let j = 0; j < rowCount; j++) largest[j] = reciprocal(largest[j]);
  return { rows: roundToPowers(rows), columns: roundToPowers(largest) };
}

/**
 * Column scales that bring the entries near 1 in the geometric mean: a few sweeps on the problem of
 * Curtis and Reid (1972), "On the automatic scaling of matrices for Gaussian elimination".
 */
function geometricColumnScales({
  rowCount,
  rowStart,
  columns,
  values,
}: SparseMatrix): Float64Array {
  const logs = new Float32Array(values.length);
  const counts = new Int32Array(rowCount);
  for (let k = 0; k < values.length; k++) {
    logs[k] = Math.log2(Math.abs(values[k]));
    if (values[k] !== 0) counts[columns[k]]++;
  }
  const exponents = new Float64Array(rowCount);
  const sums = new Float64Array(rowCount);
  for (let sweep = 0; sweep < GEOMETRIC_SWEEPS; sweep++) {
    sums.fill(0);
    for (let i = 0; i < rowCount; i++) {
      let sum = 0;
      let count = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (values[k] === 0) continue;
        sum += logs[k] + exponents[columns[k]];
        count++;
      }
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (values[k] !== 0) sums[columns[k]] += sum / count - logs[k];
      }
    }
    for (let j = 0; j < rowCount; j++) exponents[j] = sums[j] / (counts[j] || 1);
  }
  return exponents.map((exponent) => 2 ** exponent);
}

/** Of two scalings with entries at most 1, the better has the larger determinant. */
function logDeterminant({ rows, columns }: Scaling): number {
  return rows.reduce((sum, scale, i) => sum + Math.log2(scale) + Math.log2(columns[i]), 0);
}

/** The ratio of the largest column scale to the smallest. */
export function columnSpread({ columns }: Scaling): number {
  let least = Infinity;
  let most = 0;
  for (let j = 0; j < columns.length; j++) {
    if (columns[j] < least) least = columns[j];
    if (columns[j] > most) most = columns[j];
  }
  return most / least;
}

/** The scaling of any matrix. Throws `singular` if a row is zero. */
export function generalScaling(matrix: SparseMatrix): Scaling {
  const plain = scaleByLargest(matrix);
  if (columnSpread(plain) <= SUSPECT_SPREAD) return plain;
  // Largest entries cannot undo a scaling of rows and columns at once; geometric means can.
  const balanced = scaleByLargest(matrix, geometricColumnScales(matrix));
  const gain = logDeterminant(balanced) - logDeterminant(plain);
  return gain > matrix.rowCount && gain < Infinity ? balanced : plain;
}
