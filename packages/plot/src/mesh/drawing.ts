// Cells and edges whose vertices have been given places on the page, x and y by turns.
import type { Mesh } from '@fem/mesh';
import { INK } from '../colours.js';
import type { Item } from '../figure.js';
import { emptyBitmap } from '../render/bitmap.js';
import type { PixelGrid } from '../render/bitmap.js';
import { Pen } from '../render/pen.js';
import { Samples } from '../render/samples.js';

/** More edges than this become an image, which keeps an SVG file small. */
const MOST_VECTOR_EDGES = 20_000;

export type Polygons = Pick<Mesh, 'cellStart' | 'cellVertices'>;

export interface EdgeStyle {
  readonly colour: number;
  readonly width: number;
  readonly opacity?: number;
}

export const OUTLINE: EdgeStyle = { colour: INK, width: 0.75 };

export function samplePolygons(
  grid: PixelGrid,
  { cellStart, cellVertices }: Polygons,
  places: Float64Array,
  values?: Float64Array,
): Samples {
  const samples = new Samples(grid);
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const vertex = cellVertices[k];
      samples.corner(places[2 * vertex], places[2 * vertex + 1], values ? values[vertex] : 0);
    }
    samples.fill(cell);
  }
  return samples;
}

/** The finer the mesh, the fainter its edges, so that they never black out what lies below. */
function meshStyle(places: ArrayLike<number>, ends: ArrayLike<number>): EdgeStyle {
  let total = 0;
  let squares = 0;
  for (let i = 0; i < ends.length; i += 2) {
    const dx = places[2 * ends[i]] - places[2 * ends[i + 1]];
    const dy = places[2 * ends[i] + 1] - places[2 * ends[i + 1] + 1];
    total += Math.sqrt(dx * dx + dy * dy);
    squares += dx * dx + dy * dy;
  }
  // Weighted by length, so that a refined corner does not make the rest of the mesh fade.
  const mean = squares / total || 0;
  return { colour: INK, width: 0.5, opacity: Math.max(0.15, Math.min(0.9, mean / 8)) };
}

/** Lines between pairs of vertices. */
export function edgeItem(
  grid: PixelGrid,
  places: ArrayLike<number>,
  ends: ArrayLike<number>,
  style: EdgeStyle = meshStyle(places, ends),
): Item {
  const x = (end: number) => places[2 * ends[end]];
  const y = (end: number) => places[2 * ends[end] + 1];
  if (ends.length <= 2 * MOST_VECTOR_EDGES) {
    const points: number[] = [];
    for (let i = 0; i < ends.length; i += 2) points.push(x(i), y(i), x(i + 1), y(i + 1), NaN, NaN);
    return { kind: 'path', points, ...style };
  }
  const bitmap = emptyBitmap(grid.width, grid.height);
  const pen = new Pen(bitmap);
  const width = style.width * grid.scale;
  for (let i = 0; i < ends.length; i += 2) {
    pen.segment(
      grid.column(x(i)),
      grid.row(y(i)),
      grid.column(x(i + 1)),
      grid.row(y(i + 1)),
      width,
    );
  }
  pen.ink(style.colour, style.opacity);
  return grid.place(bitmap);
}
