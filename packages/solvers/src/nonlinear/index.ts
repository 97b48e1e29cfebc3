export { checkNonlinearOptions, NONLINEAR_CRITERIA, NONLINEAR_SOLVERS } from './options.js';
export type { NonlinearOptions, SystemOptions } from './options.js';
export type { SystemSolution } from './solve-system.js';
export { residualOf } from './system.js';
export type {
  Constraints,
  DiscreteSystem,
  LinearSystem,
  NonlinearSystem,
  SystemFrame,
} from './system.js';
export { createSolverWorkspace } from './workspace.js';
export type { SolverWorkspace } from './workspace.js';
export { AndersonMixer } from './anderson-mixer.js';
