import { referenceCells, Shape } from '@fem/mesh';
import { type CellType, cellType } from '../cell-blocks.js';

/** The vertices that each further node is the centre of, from "Node ordering" in Gmsh's manual. */
const TETRAHEDRON_NODES = '0 1 2 3 01 12 02 03 23 13';
const HEXAHEDRON_NODES =
  '0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567';

function reordered(code: number, shape: number, nodeCount: number, table: string): CellType {
  const { name, secondOrderNodes } = referenceCells[shape];
  const listed = table.split(' ');
  const order = secondOrderNodes.map((vertices) => listed.indexOf([...vertices].sort().join('')));
  return cellType(code, name, nodeCount, order.slice(0, nodeCount));
}

/** The element types of first and second order; type n is at n - 1. */
export const elementTypes: readonly CellType[] = [
  cellType(1, 'interval', 2),
  cellType(2, 'triangle', 3),
  cellType(3, 'quad', 4),
  cellType(4, 'tetrahedron', 4),
  cellType(5, 'hexahedron', 8),
  cellType(6, 'wedge', 6),
  cellType(7, 'pyramid', 5),
  cellType(8, 'interval', 3),
  cellType(9, 'triangle', 6),
  cellType(10, 'quad', 9),
  reordered(11, Shape.tetrahedron, 10, TETRAHEDRON_NODES),
  reordered(12, Shape.hexahedron, 27, HEXAHEDRON_NODES),
  cellType(13, 'wedge', 18, [0, 1, 2, 3, 4, 5]),
  cellType(14, 'pyramid', 14, [0, 1, 2, 3, 4]),
  cellType(15, 'point', 1),
  cellType(16, 'quad', 8),
  reordered(17, Shape.hexahedron, 20, HEXAHEDRON_NODES),
  cellType(18, 'wedge', 15, [0, 1, 2, 3, 4, 5]),
  cellType(19, 'pyramid', 13, [0, 1, 2, 3, 4]),
];
