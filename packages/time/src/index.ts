export { fct, lowOrder } from './fct/methods.js';
export type { FctOptions, LowOrderOptions } from './fct/options.js';
export { transientGalerkin } from './galerkin.js';
export type { TransientGalerkinOptions } from './galerkin.js';
export { steadyInTime } from './steady.js';
export type {
  TimeInterval,
  Memory,
  MethodOfFields,
  SolverOptions,
  Stepper,
  StepReport,
  ThetaInterval,
  ThetaStep,
  TimeOptions,
  TimeState,
  TimeStep,
  TransientMethod,
} from './stepper.js';
export { IMPLICIT_SCHEMES, thetaMethod } from './theta-method.js';
export { timeSteps } from './time-steps.js';
