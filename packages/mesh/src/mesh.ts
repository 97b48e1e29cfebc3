import type { MeshPart } from './partition/part.js';

/** Facets, each given as a side of a cell, so that naming one needs no global topology. */
export interface FacetList {
  readonly cells: Int32Array;
  /** For each entry of `cells`, an index into the `facets` of its reference cell. */
  readonly sides: Int32Array;
}

/** What regions and boundaries have in common. */
export interface Group {
  /** The group's name, or its number as text if it has none. */
  readonly name: string;
  /** Its number in the mesh file, if it came from one. */
  readonly number?: number;
  /** If several groups of a file share this name and so became one, all their numbers. */
  readonly mergedNumbers?: readonly number[];
}

/** A group of cells, in increasing order. Regions may overlap. */
export interface Region extends Group {
  readonly cells: Int32Array;
}

/** A circle in the plane. */
export interface Circle {
  readonly center: readonly [number, number];
  readonly radius: number;
}

/**
 * A group of facets, each listed once. Groups may overlap, and may hold interior facets, which are
 * then given as a side of either of their two cells.
 */
export interface Boundary extends Group, FacetList {
  /** The circle that these facets approximate. Refinement puts new vertices on it. */
  readonly circle?: Circle;
  /** If the facets do not all lie on one circle: each round part, which refinement treats alike. */
  readonly arcs?: readonly (FacetList & { readonly circle: Circle })[];
}

/** The shape of second-order cells. */
export interface CurvedCells {
  /** Cell c has the points from `start[c]` up to `start[c + 1]`: none if it is straight. */
  readonly start: Int32Array;
  /** `dimension` numbers a point, in the order of the reference cell's `secondOrderNodes`. */
  readonly points: Float64Array;
}

/**
 * Polygons or polyhedra, each the union of some cells of a mesh. The cells are then their
 * sub-triangulation, and carry the geometry, the groups and the data.
 */
export interface Polytopes {
  readonly count: number;
  /** The polytope that each cell is part of. */
  readonly ofCell: Int32Array;
  /**
   * For a polytope that is a triangle, quad, tetrahedron or hexahedron, perhaps with hanging nodes
   * on its sides: the entries of `vertices` from `start[p]` up to `start[p + 1]` are its corners, in
   * the order of the reference cell. Other polytopes have none. One of a single cell need not be listed.
   */
  readonly corners?: { readonly start: Int32Array; readonly vertices: Int32Array };
  /** Set if the cells are a mesh in their own right, and not just one way to cut the polytopes. */
  readonly isAgglomerated?: boolean;
}

/**
 * A conforming mesh. It is plain data that nothing changes, so it can be sent to a worker, and what
 * is derived from it can be cached. Every vertex belongs to a cell. Cells may have either orientation.
 */
export interface Mesh {
  readonly dimension: 1 | 2 | 3;
  readonly vertexCount: number;
  readonly cellCount: number;
  /** `dimension` numbers a vertex. */
  readonly coordinates: Float64Array;
  /** A code of `Shape` for each cell. Triangles and quads may mix; a 3D mesh has one shape. */
  readonly cellShapes: Uint8Array;
  /** Cell c has the entries of `cellVertices` from `cellStart[c]` up to `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellVertices: Int32Array;
  readonly regions: readonly Region[];
  readonly boundaries: readonly Boundary[];
  readonly curved?: CurvedCells;
  readonly polytopes?: Polytopes;
  readonly part?: MeshPart;
}

/** Values attached to a mesh, as files hold them. */
export interface MeshData {
  readonly name: string;
  readonly location: 'point' | 'cell';
  readonly components: number;
  /** `components` numbers for each vertex or each cell. */
  readonly values: Float64Array;
}
