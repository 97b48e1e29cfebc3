export { cip, cipTerm } from './cip.js';
export type { CipOptions } from './cip.js';
export { lps, lpsObstacle, lpsSpace, lpsTerms } from './lps.js';
export type { LpsOptions } from './lps.js';
