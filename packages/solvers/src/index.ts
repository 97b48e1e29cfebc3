export { FemError, matrixFromTriplets, multiply } from '@fem/core';
export type { SparseMatrix } from '@fem/core';
export { createDirectSolver } from './direct/index.js';
export type { DirectOptions, DirectSolver, DirectStatistics } from './direct/index.js';
export { downstreamOrder } from './iterative/downstream-order.js';
export type { IterativeOptions, KrylovMethod, PreconditionerName } from './iterative/options.js';
export { createIterativeSolver } from './iterative/solver.js';
export type {
  LinearBackend,
  LinearOptions,
  LinearSolution,
  LinearSolver,
  Positions,
} from './linear-solver.js';
export * from './nonlinear/index.js';
export { createResidualCheck, DEFAULT_TOLERANCE, residualTarget } from './residual.js';
export type { ResidualCheck, ResidualMeasure } from './residual.js';
export { createLinearSolver, solveLinear } from './solve.js';
export { solveSystem } from './solve-system.js';
export { startThreads } from './threads/pool.js';
export { checkBounds } from './active-set/bounded-system.js';
export type {
  BoundedSystem,
  Bounds,
  Inequalities,
  RichardsonOptions,
} from './active-set/bounded-system.js';
