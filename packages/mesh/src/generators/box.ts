import { checkChoice, checkKeys } from '@fem/core';
import type { Mesh } from '../mesh.js';
import { referenceCells, Shape, table } from '../reference-cell.js';
import { gridMesh } from './grid.js';
import { meshLines, type Axis } from './mesh-lines.js';

/** The options of `boxMesh`. */
export interface BoxOptions {
  /** Default [0, 1]. */
  x?: Axis;
  /** Default [0, 1]. */
  y?: Axis;
  /** Default [0, 1]. */
  z?: Axis;
  /** Blocks along x, y and z, or one number for each axis that lists no lines. Default 10. */
  cells?: number | readonly number[];
  /** Default `tetrahedron`: six to a block, around its diagonal from (0, 0, 0) to (1, 1, 1). */
  shape?: 'tetrahedron' | 'hexahedron';
}

// Each tetrahedron is a path along the three axes. Half have two vertices swapped, to be positive.
const CUTS = {
  tetrahedron: table('0137 0267 0457 0751 0732 0764'),
  hexahedron: table('01324576'),
};

/** A mesh of a box, with the boundaries `left`, `right`, `bottom`, `top`, `back` and `front`. */
export function boxMesh(options: BoxOptions = {}): Mesh {
  checkKeys(options, ['x', 'y', 'z', 'cells', 'shape'], 'the options of boxMesh');
  const { x, y, z, cells, shape = 'tetrahedron' } = options;
  checkChoice(shape, Object.keys(CUTS), 'shape');
  const lines = meshLines('box', [x, y, z], cells, CUTS[shape].length);
  return gridMesh(lines, { cell: referenceCells[Shape[shape]], cuts: [[CUTS[shape]]] });
}
