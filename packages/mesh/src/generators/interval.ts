import { checkKeys } from '@fem/core';
import type { Mesh } from '../mesh.js';
import { referenceCells, Shape } from '../reference-cell.js';
import { gridMesh } from './grid.js';
import { meshLines, type Axis } from './mesh-lines.js';

/** The options of `intervalMesh`. */
export interface IntervalOptions {
  /** Default [0, 1]. */
  x?: Axis;
  /** Default 10. */
  cells?: number | readonly number[];
}

/** A mesh of an interval, with the boundaries `left` and `right`. */
export function intervalMesh(options: IntervalOptions = {}): Mesh {
  checkKeys(options, ['x', 'cells'], 'the options of intervalMesh');
  const lines = meshLines('interval', [options.x], options.cells, 1);
  return gridMesh(lines, { cell: referenceCells[Shape.interval], cuts: [[[[0, 1]]]] });
}
