// What the packages of time steps and of coupled systems build their flux correction from.
export { afcCorrection } from './afc.js';
export type { Correction } from './afc.js';
export { edgeList, localExtrema } from './edge-list.js';
export type { EdgeFluxes, EdgeList } from './edge-list.js';
