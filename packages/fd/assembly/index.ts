export { gather, scatter } from './rows';
export { weno } from './weno';
