// The pieces that other packages build on, and that a program which only uses meshes does not need.
export { forEachOverlap } from './adaptive/overlaps.js';
export type { OverlapVisitor } from './adaptive/overlaps.js';
export { cornerWeights } from './corner-map.js';
export { flowEdges } from './flow/flow-edges.js';
export type { FlowEdges } from './flow/flow-edges.js';
export { streamlineTracer } from './flow/trace.js';
export type { Streamline } from './flow/trace.js';
export { joinMeshes } from './partition/join.js';
export type { NumberedPiece } from './partition/join.js';
export { isGhostCell } from './partition/part.js';
export { withoutGhosts } from './partition/partition.js';
export { polytopeCorners } from './polytopes/cells.js';
