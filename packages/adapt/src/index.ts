export { energyErrors } from './energy-errors.js';
export type { EnergyErrors, ExactOptions } from './energy-errors.js';
export { estimateError, estimatorObstacle, ESTIMATORS, indicatorData } from './estimate.js';
export type {
  Estimate,
  EstimatedSystem,
  Estimator,
  EstimatorName,
  EstimatorOptions,
} from './estimate.js';
export { markCells, MARKINGS } from './marking.js';
export type { MarkingOptions } from './marking.js';
export type { AdaptedSpace, Limits } from './refinement.js';
export { solveAdaptive } from './steady.js';
export type { AdaptiveSolution, AdaptOptions, MeshRecord, MeshSolution } from './steady.js';
export { transferBetween } from './transfer.js';
export type { Transfer, TransferOptions } from './transfer.js';
