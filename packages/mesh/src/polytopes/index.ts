export { polytopeCells, polytopeCorners } from './cells.js';
export type { PolytopeCells } from './cells.js';
export { polytopeFaces } from './faces.js';
export type { PolytopeFaces } from './faces.js';
export { polytopeGeometry } from './geometry.js';
export type { PolytopeGeometry } from './geometry.js';
