export { finiteDifference } from './finite-difference.js';
export { finiteDifferenceObstacle } from './obstacle.js';
export type { FiniteDifferenceOptions, GridAdaptation } from './options.js';
export type {
  DifferenceMethod,
  DifferenceStepper,
  TimeInterval,
  Memory,
  RunOptions,
  StepReport,
} from './protocol.js';
export {
  exponentialFitting,
  fittedObstacle,
  ilinAllenSouthwell,
  localGreen,
  upwind,
} from './fitted/schemes.js';
export type { ExponentialFittingOptions } from './fitted/schemes.js';
export {
  expansionField,
  expansionObstacle,
  matchedExpansion,
  MAX_EXPANSION_ORDER,
} from './expansion/matched-expansion.js';
export type { ExpansionOptions } from './expansion/matched-expansion.js';
