/** The shapes that a cell can have. */
export type ShapeName = 'interval' | 'triangle' | 'quad' | 'tetrahedron' | 'hexahedron';

/** A cell shape on the unit simplex or unit cube. Vertices are numbered as in Gmsh and VTK. */
export interface ReferenceCell {
  readonly name: ShapeName;
  /** The entry of `Mesh.cellShapes`, and the index into `referenceCells`. */
  readonly code: number;
  readonly dimension: 1 | 2 | 3;
  readonly isSimplex: boolean;
  readonly vertices: readonly (readonly number[])[];
  readonly edges: readonly (readonly number[])[];
  /**
   * The vertices of each side. In a positively oriented cell they run anticlockwise: round the
   * cell in 2D, seen from outside in 3D. Side i of a simplex lies opposite vertex i.
   */
  readonly facets: readonly (readonly number[])[];
  /**
   * The nodes of a second-order cell, each as the vertices that it is the centre of: the vertices
   * themselves, then the edges, the quadrilateral facets, and the cell if it is a quad or hexahedron.
   */
  readonly secondOrderNodes: readonly (readonly number[])[];
}

/** Reads a table of single digits, one word to a row. */
export const table = (words: string): number[][] =>
  words.split(' ').map((word) => [...word].map(Number));

function describe(
  name: ShapeName,
  code: number,
  tables: { vertices: string; edges: string; facets: string },
): ReferenceCell {
  const [vertices, edges, facets] = [tables.vertices, tables.edges, tables.facets].map(table);
  const dimension = vertices[0].length as 1 | 2 | 3;
  const isSimplex = vertices.length === dimension + 1;
  const all = vertices.map((_, vertex) => vertex);
  const secondOrderNodes = [
    ...all.map((vertex) => [vertex]),
    ...edges,
    ...facets.filter((facet) => facet.length === 4),
    ...(isSimplex ? [] : [all]),
  ];
  return { name, code, dimension, isSimplex, vertices, edges, facets, secondOrderNodes };
}

/** The codes in `Mesh.cellShapes`. */
export const Shape = { interval: 0, triangle: 1, quad: 2, tetrahedron: 3, hexahedron: 4 } as const;

/** The reference cell of each shape code. */
export const referenceCells: readonly ReferenceCell[] = [
  describe('interval', Shape.interval, { vertices: '0 1', edges: '01', facets: '1 0' }),
  describe('triangle', Shape.triangle, {
    vertices: '00 10 01',
    edges: '01 12 20',
    facets: '12 20 01',
  }),
  describe('quad', Shape.quad, {
    vertices: '00 10 11 01',
    edges: '01 12 23 30',
    facets: '01 12 23 30',
  }),
  describe('tetrahedron', Shape.tetrahedron, {
    vertices: '000 100 010 001',
    edges: '01 12 20 03 13 23',
    facets: '123 032 013 021',
  }),
  describe('hexahedron', Shape.hexahedron, {
    vertices: '000 100 110 010 001 101 111 011',
    edges: '01 12 23 30 45 56 67 74 04 15 26 37',
    facets: '0473 1265 0154 3762 0321 4567',
  }),
];

/** Where each cell's entries start, and the total, if a cell has `sizes[shape]` entries. */
export function startsByShape(cellShapes: Uint8Array, sizes: readonly number[]): Int32Array {
  const start = new Int32Array(cellShapes.length + 1);
  for (let cell = 0; cell < cellShapes.length; cell++) {
    start[cell + 1] = start[cell] + sizes[cellShapes[cell]];
  }
  return start;
}

/** The `cellStart` of a mesh with these shapes. */
export function cellStarts(cellShapes: Uint8Array): Int32Array {
  const sizes = referenceCells.map((cell) => cell.vertices.length);
  return startsByShape(cellShapes, sizes);
}
