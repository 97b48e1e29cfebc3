export { loadPetsc } from './node/petsc.js';
export type { Petsc } from './node/petsc.js';
export type { PetscSolverOptions } from './recipes.js';
