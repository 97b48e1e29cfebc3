// Small tools that the other packages are made of: for typed arrays, kernels and messages.
export {
  accumulate,
  append,
  concatenate,
  gather,
  indicesByKey,
  multiples,
  packLists,
  scramble,
  sortedSet,
  withRoom,
} from './arrays.js';
export type { Lists } from './arrays.js';
export { DisjointSets } from './disjoint-sets.js';
export { kernelModule } from './kernel-memory.js';
export type { KernelMemory } from './kernel-memory.js';
export { invalidInput, shown, shownPoint } from './messages.js';
export { select } from './select.js';
export { NEGLIGIBLE } from './vectors.js';
