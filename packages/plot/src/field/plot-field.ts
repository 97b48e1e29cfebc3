import { checkKeys } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Mesh } from '@fem/mesh';
import { compareWithBounds, extentOf, widened } from '../bounds.js';
import { NOT_FINITE } from '../colours.js';
import type { Figure } from '../figure.js';
import { drawFrame } from '../layout/axis.js';
import { aspectOf, frameDomain, project } from '../layout/domain-frame.js';
import { formatCount, formatValue } from '../layout/numbers.js';
import { Page } from '../layout/page.js';
import type { FigureOptions } from '../layout/page.js';
import { drawLines } from '../lines/plot-lines.js';
import { edgeItem, OUTLINE, samplePolygons } from '../mesh/drawing.js';
import { checkBounds, checkRange } from '../options.js';
import type { Interval } from '../options.js';
import { PixelGrid } from '../render/bitmap.js';
import { drawBarBelow, drawBarBeside, roomForBar } from './colour-bar.js';
import type { ColourScale } from './colour-bar.js';
import { alarmImage, fieldImage } from './colour-map.js';
import { curveOf } from './curve-of.js';
import { planeSheet, sliceSheet } from './sheet.js';
import type { Sheet, Slice } from './sheet.js';

/** The options of `plotField`. */
export interface PlotFieldOptions extends FigureOptions {
  /** The name of the quantity, for the colour bar or the vertical axis. */
  readonly label?: string;
  /**
   * The values that the field should keep within; either may be infinite. Values that pass them by
   * more than 1e-6 of their span are cyan (below) and red (above).
   */
  readonly bounds?: Interval;
  /** The ends of the scale. By default those of the values, or the bounds if these are broken. */
  readonly range?: Interval;
  /** Draws the edges of the cells, or in 1D the vertices. */
  readonly showMesh?: boolean;
  /** For 3D meshes. By default through the middle, across the shortest side (z on ties). */
  readonly slice?: Slice;
  /** For a field with jumps, whose cells share no vertices: the mesh that has the outline and the edges. */
  readonly domain?: Mesh;
}

const OPTIONS = ['title', 'width', 'label', 'bounds', 'range', 'showMesh', 'slice', 'domain'];
/** A domain wider than this has its colour bar below it. */
const WIDE_ASPECT = 2;

function checkArguments(mesh: Mesh, values: Float64Array, options: PlotFieldOptions): void {
  checkKeys(options, OPTIONS, 'the options of plotField');
  checkBounds(options.bounds);
  checkRange(options.range);
  if (values.length !== mesh.vertexCount) {
    const counts = `${values.length} values for ${mesh.vertexCount} vertices`;
    throw invalidInput(`The field has ${counts}. Give one value for each vertex of the mesh.`);
  }
  if (options.domain && options.domain.dimension !== mesh.dimension) {
    throw invalidInput(`"domain" must be a ${mesh.dimension}D mesh, as that of the field is.`);
  }
  if (options.slice && mesh.dimension !== 3) {
    throw invalidInput(
      `Only a 3D mesh can be sliced, and this one is ${mesh.dimension}D. Leave out "slice".`,
    );
  }
}

function colourScale(extent: Interval, options: PlotFieldOptions): ColourScale {
  const check = compareWithBounds(extent, options.bounds);
  const range = options.range ?? (check.isBelow || check.isAbove ? check.span : extent);
  return { range: widened(range), check, label: options.label };
}

/** `lines` has the outline and the edges. */
function drawSheet(
  page: Page,
  sheet: Sheet,
  lines: Sheet,
  scale: ColourScale,
  showMesh?: boolean,
): void {
  const isWide = aspectOf(sheet.domain) > WIDE_ASPECT;
  const frame = frameDomain(page, sheet.domain, sheet.notes, isWide ? 0 : roomForBar(scale));
  const grid = new PixelGrid(frame.box, page.scale);
  const places = project(frame, sheet.coordinates);
  const ends = project(frame, lines.coordinates);
  const samples = samplePolygons(grid, sheet, places, sheet.values);
  page.items.push(
    fieldImage(samples, scale.range),
    edgeItem(grid, ends, lines.outline, OUTLINE),
    ...alarmImage(samples, places, sheet.values, scale.check.allowed),
    ...(showMesh ? [edgeItem(grid, ends, lines.edges())] : []),
  );
  drawFrame(page, frame);
  (isWide ? drawBarBelow : drawBarBeside)(page, scale, frame.box);
}

/** The extremes, with enough digits to tell them from each other and from a bound that they pass. */
function describeExtent([min, max]: Interval, bounds?: Interval): string[] {
  if (min > max) return [];
  const { isBelow, isAbove, span } = compareWithBounds([min, max], bounds);
  const print = (value: number, excess: number) =>
    formatValue(value, Math.min(max - min || Infinity, 10 * excess));
  return [
    `min ${print(min, isBelow ? span[0] - min : Infinity)}`,
    `max ${print(max, isAbove ? max - span[1] : Infinity)}`,
  ];
}

/**
 * Draws a field that has one value for each vertex: as a curve in 1D, a colour map in 2D, and a
 * colour map on a slice in 3D. The scale and the printed extremes are those of the whole field.
 */
export function plotField(
  mesh: Mesh,
  values: Float64Array,
  options: PlotFieldOptions = {},
): Figure {
  checkArguments(mesh, values, options);
  const page = new Page(options);
  const extent = extentOf([values]);
  const notes = describeExtent(extent, options.bounds).map((note) =>
    mesh.dimension === 3 ? `overall ${note}` : note,
  );
  const notFinite = values.reduce((count, value) => count + (Number.isFinite(value) ? 0 : 1), 0);
  const warning = `not finite at ${formatCount(notFinite, 'vertex', 'vertices')}`;
  if (mesh.dimension === 1) {
    const { label: yLabel, showMesh: markers = false, bounds, range } = options;
    page.notes(notFinite > 0 ? [...notes, warning] : notes);
    drawLines(page, [curveOf(mesh, values)], { xLabel: 'x', yLabel, markers, bounds }, range);
    return page.finish();
  }
  const sheetOf = (of: Mesh, field: Float64Array = new Float64Array(of.vertexCount)): Sheet =>
    of.dimension === 2 ? planeSheet(of, field) : sliceSheet(of, field, options.slice);
  const sheet = sheetOf(mesh, values);
  const lines = options.domain ? sheetOf(options.domain) : sheet;
  const scale = colourScale(extent, options);
  drawSheet(page, { ...sheet, notes: [...sheet.notes, ...notes] }, lines, scale, options.showMesh);
  const grey = { text: warning, colour: NOT_FINITE, symbol: 'patch' } as const;
  page.legend(notFinite > 0 ? [...scale.check.legend, grey] : scale.check.legend);
  return page.finish();
}
