export { masudKwack, mixed } from './equal-order.js';
export type { MasudKwackOptions, MixedOptions } from './equal-order.js';
export { fosls } from './fosls.js';
export type { FoslsOptions } from './fosls.js';
export { mixedObstacle } from './obstacle.js';
export { raviartThomas } from './raviart-thomas.js';
export type { RaviartThomasOptions } from './raviart-thomas.js';
export type { MixedDiscretization } from './system.js';
