export { adaptMesh } from './adapt-mesh.js';
export type { MeshChanges } from './adapt-mesh.js';
export { isDelaunay } from './delaunay.js';
export { meshHierarchy } from './hierarchy.js';
export type { MeshHierarchy } from './hierarchy.js';
