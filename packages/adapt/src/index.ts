export { energyErrors } from './energy-errors.js';
export type { EnergyErrors, ExactOptions } from './energy-errors.js';
export {
  estimateError,
  estimatorObstacle,
  ESTIMATORS,
  indicatorData,
  judgedSolution,
} from './estimate.js';
export type {
  Estimate,
  EstimatedSystem,
  Estimator,
  EstimatorName,
  EstimatorOptions,
} from './estimate.js';
export { markCells, MARKINGS } from './marking.js';
export type { MarkingOptions } from './marking.js';
export type { MeshRecord } from './record.js';
export type { AdaptedSpace, MeshLimits } from './refinement.js';
export { checkAdaptOptions, solveAdaptive } from './steady.js';
export type { AdaptiveSolution, AdaptOptions, MeshSolution } from './steady.js';
export { adaptiveInTime } from './time/adaptive.js';
export type { AdaptiveInTimeOptions } from './time/adaptive.js';
export { estimatedInTime, stepEstimate } from './time/estimated.js';
export type { StepEstimate } from './time/estimated.js';
export type { MethodInTime } from './time/stage.js';
export { transferBetween } from './transfer.js';
export type { Transfer, TransferOptions } from './transfer.js';
