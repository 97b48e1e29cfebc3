export { supgParameter } from './supg-parameter.js';
export type { UpwindFunction } from './supg-parameter.js';
export { supg, supgTerm } from './supg.js';
export type { SupgOptions } from './supg.js';
export { glsTerm } from './gls.js';
export type { TauRule } from './residual-term.js';
