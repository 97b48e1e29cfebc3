import { FemError } from '@fem/core';
import { type CellType, cellType } from '../cell-blocks.js';
import { POLYGON, POLYHEDRON } from './polyhedra.js';

/** A VTK wedge is the mirror image of Gmsh's. */
const WEDGE = [0, 2, 1, 3, 5, 4];
const PYRAMID = [0, 1, 2, 3, 4];

/** Lagrange cells (68 on) have one entry for each node count that we take. */
const CELL_TYPES = [
  cellType(1, 'point', 1),
  cellType(3, 'interval', 2),
  cellType(5, 'triangle', 3),
  cellType(POLYGON, 'polygon', 0),
  cellType(8, 'quad', 4, [0, 1, 3, 2]),
  cellType(9, 'quad', 4),
  cellType(10, 'tetrahedron', 4),
  cellType(11, 'hexahedron', 8, [0, 1, 3, 2, 4, 5, 7, 6]),
  cellType(12, 'hexahedron', 8),
  cellType(13, 'wedge', 6, WEDGE),
  cellType(14, 'pyramid', 5),
  cellType(21, 'interval', 3),
  cellType(22, 'triangle', 6),
  cellType(23, 'quad', 8),
  cellType(24, 'tetrahedron', 10),
  cellType(25, 'hexahedron', 20),
  cellType(26, 'wedge', 15, WEDGE),
  cellType(27, 'pyramid', 13, PYRAMID),
  cellType(28, 'quad', 9),
  cellType(29, 'hexahedron', 27),
  cellType(32, 'wedge', 18, WEDGE),
  cellType(POLYHEDRON, 'polyhedron', 0),
  cellType(68, 'interval', 2),
  cellType(68, 'interval', 3),
  cellType(69, 'triangle', 3),
  cellType(69, 'triangle', 6),
  cellType(70, 'quad', 4),
  cellType(70, 'quad', 9),
  cellType(71, 'tetrahedron', 4),
  cellType(71, 'tetrahedron', 10),
  cellType(72, 'hexahedron', 8),
  cellType(73, 'wedge', 6, WEDGE),
];

/** Poly-vertices, poly-lines and triangle strips: each run of neighbouring points is a cell. */
export function stripPart(code: number): CellType | undefined {
  return code === 2 || code === 4 || code === 6 ? CELL_TYPES[code / 2 - 1] : undefined;
}

/** The type of cell number `cell`, or an error that says why there is none. */
export function findCellType(code: number, nodeCount: number, cell: number): CellType {
  let needed: number | undefined;
  for (const type of CELL_TYPES) {
    if (type.code !== code) continue;
    if (type.nodeCount === nodeCount || type.nodeCount === 0) return type;
    needed = type.nodeCount;
  }
  const found = `Cell ${cell} has VTK type ${code} with ${nodeCount} points`;
  if (needed !== undefined && code < 68) {
    throw new FemError('invalid-file', `${found}, but needs ${needed}. Export the mesh again.`);
  }
  throw new FemError(
    'unsupported',
    `${found}, which is not supported: cells of high order, among others, are not. ` +
      "Apply ParaView's Tetrahedralize filter and save the result.",
  );
}
