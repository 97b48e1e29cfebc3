export { loadProblem } from './node/load-problem.js';
export type { LoadOptions } from './node/load-problem.js';
export { solveToFiles } from './node/solve-to-files.js';
export type { FileOptions } from './node/solve-to-files.js';
