import { checkKeys } from '@fem/core';
import { boundingBox, outerFacets, polytopeCells, polytopeVertices } from '@fem/mesh';
import type { Mesh } from '@fem/mesh';
import type { Figure } from '../figure.js';
import { drawFrame, drawHorizontalAxis, placeOn } from '../layout/axis.js';
import type { Axis } from '../layout/axis.js';
import { frameDomain, project } from '../layout/domain-frame.js';
import { formatCount } from '../layout/numbers.js';
import { Page, PAGE_WIDTH } from '../layout/page.js';
import type { FigureOptions } from '../layout/page.js';
import { PixelGrid } from '../render/bitmap.js';
import { edgeItem, OUTLINE, samplePolygons } from './drawing.js';
import { drawnEdges, facetVertices } from './facets.js';
import { cellColours, colouredBoundaries, groupLegend, largestFirst } from './groups.js';
import { drawSurface } from './surface.js';

/** A 1D mesh as a strip, with a stroke across it at each vertex. */
function drawStrip(page: Page, mesh: Mesh, notes: string[]): void {
  page.notes(notes);
  const { min, max } = boundingBox(mesh);
  const axis: Axis = { values: [min[0], max[0]], places: [40, PAGE_WIDTH - 40], name: 'x' };
  const [top, bottom] = [page.bottom + 10, page.bottom + 34];
  const grid = new PixelGrid({ x: 0, y: top, width: PAGE_WIDTH, height: bottom - top }, page.scale);
  const places = mesh.coordinates.map((x) => placeOn(axis, x));

  const columns = new Int32Array(grid.width).fill(-1);
  cellColours(mesh).forEach((colour, cell) => {
    const a = Math.ceil(grid.column(places[mesh.cellVertices[2 * cell]]));
    const b = Math.ceil(grid.column(places[mesh.cellVertices[2 * cell + 1]]));
    columns.fill(colour, Math.min(a, b), Math.max(a, b));
  });
  page.items.push(grid.paint((pixel) => columns[pixel % grid.width]));

  const ends = Array.from(polytopeVertices(mesh), (vertex) => places[vertex]);
  const distinct = [...new Set(ends.map((x) => Math.round(x * page.scale) / page.scale))];
  const points = distinct.flatMap((x) => [x, top, x, bottom, NaN, NaN]);
  page.items.push({ kind: 'path', points, ...OUTLINE, opacity: distinct.length > 300 ? 0.3 : 1 });
  for (const { group, colour } of largestFirst(colouredBoundaries(mesh))) {
    const vertices = [...facetVertices(mesh, group)];
    const dots = vertices.flatMap((vertex) => [places[vertex], (top + bottom) / 2, NaN, NaN]);
    page.line(dots, colour, 10);
  }
  page.line([axis.places[0], bottom + 8, axis.places[1], bottom + 8]);
  drawHorizontalAxis(page, axis, bottom + 8);
  page.legend(groupLegend(mesh));
}

function drawPlane(page: Page, mesh: Mesh, notes: string[]): void {
  const frame = frameDomain(page, { ...boundingBox(mesh), names: ['x', 'y'] }, notes);
  const grid = new PixelGrid(frame.box, page.scale);
  const places = project(frame, mesh.coordinates);
  const { owners } = samplePolygons(grid, mesh, places);
  const colours = cellColours(mesh);
  page.items.push(
    grid.paint((pixel) => (owners[pixel] < 0 ? -1 : colours[owners[pixel]])),
    edgeItem(grid, places, drawnEdges(mesh)),
    edgeItem(grid, places, facetVertices(mesh, outerFacets(mesh)), OUTLINE),
  );
  for (const { group, colour } of largestFirst(colouredBoundaries(mesh))) {
    page.items.push(edgeItem(grid, places, facetVertices(mesh, group), { colour, width: 2.5 }));
  }
  drawFrame(page, frame);
  page.legend(groupLegend(mesh));
}

/**
 * Draws a mesh with its regions tinted and its named boundaries coloured. In 3D it shows the outer
 * surface from two opposite corners. Polytopes are drawn without the cells inside them.
 */
export function plotMesh(mesh: Mesh, options: FigureOptions = {}): Figure {
  checkKeys(options, ['title', 'width'], 'the options of plotMesh');
  const page = new Page(options);
  const notes = [
    formatCount(polytopeCells(mesh).count, 'cell', 'cells'),
    formatCount(polytopeVertices(mesh).length, 'vertex', 'vertices'),
  ];
  [drawStrip, drawPlane, drawSurface][mesh.dimension - 1](page, mesh, notes);
  return page.finish();
}
