export { gridPart } from './grid-part.js';
export type { GridOptions } from './grid-part.js';
export { joinMeshes } from './join.js';
export type { NumberedPiece } from './join.js';
export { isGhostCell } from './part.js';
export type { MeshPart } from './part.js';
export { meshPart, meshParts, partitionMesh, refinePart, withoutGhosts } from './partition.js';
export type { Partition } from './partition.js';
export type { Submesh } from './submesh.js';
