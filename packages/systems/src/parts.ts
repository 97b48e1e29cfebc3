// What a front end needs in order to check a system before it runs, and to report on it.
export { principalName } from './fields.js';
export { wellMixedSpace } from './ode-system.js';
export { checkSweepOptions } from './settings.js';
