export { gridPart } from './grid-part.js';
export type { GridOptions } from './grid-part.js';
export type { MeshPart } from './part.js';
export { meshPart, meshParts, partitionMesh, refinePart } from './partition.js';
export type { Partition } from './partition.js';
export type { Submesh } from './submesh.js';
