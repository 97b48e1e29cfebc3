import { checkChoice, checkKeys } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { referenceCells, Shape, table } from '../reference-cell.js';
import { CENTRE, gridMesh, type GridPattern } from './grid.js';
import { meshLines, type Axis } from './mesh-lines.js';

/** The options of `rectangleMesh`. */
export interface RectangleOptions {
  /** Default [0, 1]. */
  x?: Axis;
  /** Default [0, 1]. */
  y?: Axis;
  /** Rectangles along x and y, or one number for each axis that lists no lines. Default 10. */
  cells?: number | readonly number[];
  /** Default `triangle`. */
  shape?: 'triangle' | 'quad';
  /**
   * `right` (the default) runs from lower left to upper right, `left` the other way; `crossed` has
   * both. `rows` alternates by row and `chessboard` in both directions, `right` at the lower left.
   */
  diagonal?: 'right' | 'left' | 'crossed' | 'rows' | 'chessboard';
  /**
   * Moves the interior vertices of the horizontal lines 1, 3, 5, … right by this fraction of a cell,
   * and implies `diagonal: 'rows'`. From John and Knobloch (2021), "On algebraically stabilized
   * schemes for convection-diffusion-reaction problems".
   */
  shift?: number;
}

const RIGHT = table('013 032');
const LEFT = table('012 132');
const DIAGONALS = {
  right: [[RIGHT]],
  left: [[LEFT]],
  crossed: [[table('01 13 32 20').map((side) => [...side, CENTRE])]],
  rows: [[RIGHT], [LEFT]],
  chessboard: [
    [RIGHT, LEFT],
    [LEFT, RIGHT],
  ],
};

function patternOf({ shape = 'triangle', diagonal, shift }: RectangleOptions): GridPattern {
  checkChoice(shape, ['triangle', 'quad'], 'shape');
  if (shape === 'quad') {
    if (diagonal === undefined && shift === undefined) {
      return { cell: referenceCells[Shape.quad], cuts: [[table('0132')]] };
    }
    throw invalidInput(
      `The rectangle's "${shift === undefined ? 'diagonal' : 'shift'}" is for triangles, but its ` +
        '"shape" is quad. Leave one of them out.',
    );
  }
  if (diagonal === undefined) diagonal = shift === undefined ? 'right' : 'rows';
  checkChoice(diagonal, Object.keys(DIAGONALS), 'diagonal');
  if (shift !== undefined && diagonal !== 'rows') {
    throw invalidInput(
      `The rectangle's "shift" needs the diagonal "rows", not "${diagonal}". Leave "diagonal" out.`,
    );
  }
  return { cell: referenceCells[Shape.triangle], cuts: DIAGONALS[diagonal] };
}

function shiftOddLines(coordinates: Float64Array, [x, y]: Float64Array[], shift: number): void {
  for (let j = 1; j < y.length - 1; j += 2) {
    for (let i = 1; i < x.length - 1; i++) {
      const width = shift > 0 ? x[i + 1] - x[i] : x[i] - x[i - 1];
      coordinates[2 * (j * x.length + i)] += shift * width;
    }
  }
}

/** A mesh of a rectangle, with the boundaries `left`, `right`, `bottom` and `top`. */
export function rectangleMesh(options: RectangleOptions = {}): Mesh {
  checkKeys(
    options,
    ['x', 'y', 'cells', 'shape', 'diagonal', 'shift'],
    'the options of rectangleMesh',
  );
  const { x, y, cells, shift = 0 } = options;
  if (typeof shift !== 'number' || !(Math.abs(shift) < 1)) {
    throw invalidInput(
      `The rectangle's "shift" is a fraction of a cell, above -1 and below 1, not ${shown(shift)}.`,
    );
  }
  const pattern = patternOf(options);
  const lines = meshLines('rectangle', [x, y], cells, pattern.cuts[0][0].length);
  const mesh = gridMesh(lines, pattern);
  if (shift !== 0) shiftOddLines(mesh.coordinates, lines, shift);
  return mesh;
}
