export { loadProblem } from './node/load-problem.js';
export type { LoadOptions } from './node/load-problem.js';
export { fileOfRank, launchedRanks, loadCluster, usePetsc } from './node/petsc.js';
export { solveToFiles } from './node/solve-to-files.js';
export type { FileOptions } from './node/solve-to-files.js';
