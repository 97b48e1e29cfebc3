export { compositeDg } from './composite.js';
export type { CompositeDgOptions } from './composite.js';
export { recovered } from './recovered.js';
export type { RecoveredOptions } from './recovered.js';
