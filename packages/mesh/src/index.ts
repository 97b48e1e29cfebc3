export type { Boundary, CurvedCells, FacetList, Group, Mesh, MeshData, Region } from './mesh.js';
export { referenceCells, Shape } from './reference-cell.js';
export type { ReferenceCell, ShapeName } from './reference-cell.js';
