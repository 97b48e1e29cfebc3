export { FemError } from './error.js';
export type { ErrorCode } from './error.js';
export {
  checkChoice,
  checkKeys,
  checkNonNegative,
  checkPositive,
  checkSwitch,
  checkWhole,
} from './options.js';
export { reportProgress } from './progress.js';
export type { Monitor, Progress } from './progress.js';
export { ALONE, sumEach, sumOverUnknowns, withGhosts } from './ranks.js';
export type { Ranks, Sharing } from './ranks.js';
export { nearestWord, suggestion } from './spelling.js';
export {
  diagonalOf,
  findEntry,
  matrixFromTriplets,
  multiply,
  transpose,
  withValues,
} from './sparse-matrix.js';
export type { SparseMatrix } from './sparse-matrix.js';
export { maxAbs } from './vectors.js';
