export { finiteDifference } from './finite-difference.js';
export { obstacle } from './obstacle.js';
export type { FiniteDifferenceOptions, GridAdaptation } from './options.js';
export type {
  DifferenceMethod,
  DifferenceStepper,
  Interval,
  Memory,
  RunOptions,
  StepReport,
} from './protocol.js';
