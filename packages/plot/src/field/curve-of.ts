import type { Mesh } from '@fem/mesh';
import type { Series } from '../lines/plot-lines.js';

/** The cells of a 1D mesh from left to right, with a gap between those that do not touch. */
export function curveOf(
  { coordinates, cellVertices, cellCount }: Mesh,
  values: Float64Array,
): Series {
  const end = (cell: number, isRight: boolean) => {
    const isReversed =
      coordinates[cellVertices[2 * cell]] > coordinates[cellVertices[2 * cell + 1]];
    return cellVertices[2 * cell + (isRight === isReversed ? 0 : 1)];
  };
  const cells = Array.from({ length: cellCount }, (_, cell) => cell);
  cells.sort((a, b) => coordinates[end(a, false)] - coordinates[end(b, false)]);
  const path: number[] = [];
  for (const cell of cells) {
    if (path[path.length - 1] !== end(cell, false)) path.push(-1, end(cell, false));
    path.push(end(cell, true));
  }
  const along = (list: Float64Array) => path.map((vertex) => (vertex < 0 ? NaN : list[vertex]));
  return { x: along(coordinates), y: along(values) };
}
