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
export {
  checkNonlinearOptions,
  NONLINEAR_CRITERIA,
  NONLINEAR_SOLVERS,
} from './nonlinear/options.js';
export type { NonlinearOptions, SystemOptions } from './nonlinear/options.js';
export type { SystemSolution } from './nonlinear/solve-equations.js';
export { residualOf } from './nonlinear/system.js';
export type {
  Constraints,
  DiscreteSystem,
  LinearSystem,
  NonlinearSystem,
  SystemFrame,
} from './nonlinear/system.js';
export { createSolverWorkspace } from './nonlinear/workspace.js';
export type { SolverWorkspace } from './nonlinear/workspace.js';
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
