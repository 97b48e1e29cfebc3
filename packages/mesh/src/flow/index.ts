export { flowAlignment } from './alignment.js';
export type { FlowAlignment } from './alignment.js';
export type { Velocity } from './basin.js';
export { meshOutline } from './outline.js';
export type { MeshOutline } from './outline.js';
export { streamlineMesh } from './streamline-mesh.js';
export type { StreamlineOptions } from './streamline-mesh.js';
