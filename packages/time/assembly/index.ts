export { correct, multiply, sweep } from './sweeps';
export { addLimited, findShares, sumFluxes } from './zalesak';
