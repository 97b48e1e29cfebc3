export { readFileBytes, readMeshFile } from './read-file.js';
export { checkWritable, writeFileAtomic } from './write-file.js';
export type { FileContent } from './write-file.js';
