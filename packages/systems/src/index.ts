export { BreakdownError } from './breakdown.js';
export { coupledFields } from './coupled-fields.js';
export type { CoupledOptions } from './coupled-fields.js';
export { ofFields } from './coupling.js';
export type { CoupledCoefficient, Coupling } from './coupling.js';
export type { CoupledField, FieldBoundary, FieldCoefficients, Fields, Taxis } from './fields.js';
export { odeSystem } from './ode-system.js';
export type { OdeField, OdeMethod } from './ode-system.js';
export type { TransportMethod } from './transport-update.js';
