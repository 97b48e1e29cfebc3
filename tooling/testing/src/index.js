export * from './meshes.js';
export * from './mpi.js';
export * from './numbers.js';
export * from './outside.js';
