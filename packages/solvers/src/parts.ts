// What a linear backend, or an iteration in another package, is made of.
export { checkTolerance } from './checks.js';
export { LINEAR_SOLVERS } from './linear-solver.js';
export { AndersonMixer } from './nonlinear/anderson-mixer.js';
export { checkSystemOptions } from './nonlinear/options.js';
export { createResidualCheck, DEFAULT_TOLERANCE, residualTarget } from './residual.js';
export type { ResidualCheck, ResidualMeasure } from './residual.js';
