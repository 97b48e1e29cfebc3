export type {
  Boundary,
  Circle,
  CurvedCells,
  FacetList,
  Group,
  Mesh,
  MeshData,
  Polytopes,
  Region,
} from './mesh.js';
export { referenceCells, Shape } from './reference-cell.js';
export type { ReferenceCell, ShapeName } from './reference-cell.js';
export { describeMesh } from './describe.js';
export type { MeshDescription } from './describe.js';
export { boxMesh } from './generators/box.js';
export type { BoxOptions } from './generators/box.js';
export { intervalMesh } from './generators/interval.js';
export type { IntervalOptions } from './generators/interval.js';
export type { Axis } from './generators/mesh-lines.js';
export { rectangleMesh } from './generators/rectangle.js';
export type { RectangleOptions } from './generators/rectangle.js';
export { boundingBox, cellDiameter, cellMeasure, facetMeasure, facetMidpoint } from './geometry.js';
export type { BoundingBox } from './geometry.js';
export { findBoundary, findRegion } from './groups.js';
export { guardCellCount, MAX_CELLS } from './limits.js';
export { meshEdges } from './topology/edges.js';
export type { MeshEdges } from './topology/edges.js';
export { cellNeighbour, meshFacets } from './topology/facets.js';
export type { MeshFacets } from './topology/facets.js';
export { outerFacets } from './topology/outer-facets.js';
export { cellsAroundVertices } from './topology/vertices.js';
export type { VertexCells } from './topology/vertices.js';
export { buildMesh } from './build/build-mesh.js';
export type { BuiltMesh } from './build/build-mesh.js';
export type { CellBlock, GroupName, MeshInput, PolytopeBlock } from './build/input.js';
export { createLocator } from './locate/locator.js';
export type { Locator } from './locate/locator.js';
export { refineLocally } from './refine/local.js';
export type { LocalRefinement } from './refine/local.js';
export { refineMesh } from './refine/uniform.js';
export type { Hole, Outline } from './polygon/domain.js';
export { polygonMesh } from './polygon/polygon-mesh.js';
export type { PolygonOptions } from './polygon/polygon-mesh.js';
export type { SizeFunction } from './polygon/size.js';
export * from './polytopes/index.js';
export * from './adaptive/index.js';
export * from './flow/index.js';
export * from './partition/index.js';
