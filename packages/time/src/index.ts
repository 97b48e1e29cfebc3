export type {
  Interval,
  Memory,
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
