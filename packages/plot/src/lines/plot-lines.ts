import { checkKeys } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { compareWithBounds, extentOf, widened } from '../bounds.js';
import { ABOVE, BELOW, GRID, INK, PAPER, strongColour } from '../colours.js';
import type { Figure } from '../figure.js';
import { drawFrame, placeOn, roomBeside, ticksOf } from '../layout/axis.js';
import type { Axis, Frame } from '../layout/axis.js';
import { formatCount } from '../layout/numbers.js';
import { MARGIN, Page, PAGE_WIDTH } from '../layout/page.js';
import type { FigureOptions, LegendEntry } from '../layout/page.js';
import { checkBounds } from '../options.js';
import type { Interval } from '../options.js';
import { curvePath, dotPath } from './curve.js';
import type { Curve } from './curve.js';
import { drawLabels } from './labels.js';

/** A curve through points, in their order. A point that is not finite makes a gap. */
export interface Series {
  /** For the legend. */
  readonly name?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** A name to write beside each point. The points are then not joined. */
  readonly labels?: readonly string[];
  /** Values to compare with, one for each x. They are drawn as rings in the curve's colour. */
  readonly reference?: ArrayLike<number>;
}

/** The options of `plotLines`. */
export interface PlotLinesOptions extends FigureOptions {
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** Logarithmic axes leave out what is not positive, and the picture says so. */
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** Bounds on y, drawn as dashed lines; either may be infinite. Points past them are marked. */
  readonly bounds?: Interval;
  /** Draws a dot on each point. */
  readonly markers?: boolean;
}

const OPTIONS = ['title', 'width', 'xLabel', 'yLabel', 'logX', 'logY', 'bounds', 'markers'];
const FRAME_HEIGHT = 340;
const PADDING = 12;

const scaled = (value: number, isLog?: boolean) => (isLog ? Math.log10(Math.max(value, 0)) : value);

function toCurve({ x, y }: Series, { logX, logY }: PlotLinesOptions): Curve {
  const convert = (values: ArrayLike<number>, isLog?: boolean) =>
    Float64Array.from(values, (value) => scaled(value ?? NaN, isLog));
  return { x: convert(x, logX), y: convert(y, logY) };
}

function leftOutNotes(series: readonly Series[], { logX, logY }: PlotLinesOptions): string[] {
  let count = 0;
  for (const { x, y } of series) {
    for (let i = 0; i < x.length; i++) if ((logX && x[i] <= 0) || (logY && y[i] <= 0)) count++;
  }
  return count > 0 ? [`${formatCount(count, 'point', 'points')} at or below zero left out`] : [];
}

function frameFor(
  page: Page,
  xValues: Interval,
  yValues: Interval,
  options: PlotLinesOptions,
): Frame {
  const top = page.bottom + 8;
  const y: Axis = {
    values: widened(yValues),
    places: [top + FRAME_HEIGHT - PADDING, top + PADDING],
    isLog: options.logY,
    name: options.yLabel,
  };
  const [left, right] = [MARGIN + Math.max(56, roomBeside(y)), PAGE_WIDTH - MARGIN - 10];
  const x: Axis = {
    values: widened(xValues),
    places: [left + PADDING, right - PADDING],
    isLog: options.logX,
    name: options.xLabel,
  };
  return { box: { x: left, y: top, width: right - left, height: FRAME_HEIGHT }, x, y };
}

function drawGrid(page: Page, { box, x, y }: Frame): void {
  for (const { value } of ticksOf(x, false)) {
    page.line([placeOn(x, value), box.y, placeOn(x, value), box.y + box.height], GRID);
  }
  for (const { value } of ticksOf(y, true)) {
    page.line([box.x, placeOn(y, value), box.x + box.width, placeOn(y, value)], GRID);
  }
}

/** Draws the bounds that lie within the frame, and returns their part of the legend. */
function drawBounds(page: Page, { box, y }: Frame, levels: number[]): LegendEntry[] {
  const places = levels.map((level) => placeOn(y, level));
  const shown = places.filter((place) => place >= box.y && place <= box.y + box.height);
  for (const place of shown) page.dashes(box.x, box.x + box.width, place);
  const text = shown.length > 1 ? 'bounds' : 'bound';
  return shown.length > 0 ? [{ text, colour: INK, symbol: 'dashes' }] : [];
}

/** Draws curves with their frame and legend. `range` fixes the ends of the vertical axis. */
export function drawLines(
  page: Page,
  series: readonly Series[],
  options: PlotLinesOptions,
  range?: Interval,
): void {
  const curves = series.map((one) => toCurve(one, options));
  const references = series.map(({ x, reference }) =>
    toCurve(reference ? { x, y: reference } : { x: [], y: [] }, options),
  );
  const levels = (options.bounds ?? []).map((bound) => scaled(bound, options.logY));
  const xValues = extentOf(curves.map((curve) => curve.x));
  const yValues =
    range ?? extentOf([...[...curves, ...references].map((curve) => curve.y), levels]);
  const frame = frameFor(page, xValues, yValues, options);
  drawGrid(page, frame);
  const boundsLegend = drawBounds(page, frame, levels);
  const check = compareWithBounds(extentOf(series.map((one) => one.y)), options.bounds);
  const [least, most] = check.allowed.map((limit) => scaled(limit, options.logY));
  references.forEach((curve, i) => {
    if (curve.x.length === 0) return;
    const centres = dotPath(curve, frame, () => true);
    page.line(centres, strongColour(i), 15);
    page.line(centres, PAPER, 11);
  });
  curves.forEach((curve, i) => {
    const mark = (colour: number, isWanted: (y: number) => boolean) =>
      page.line(dotPath(curve, frame, isWanted), colour, 6);
    if (!series[i].labels) page.line(curvePath(curve, frame), strongColour(i), 2);
    if (options.markers || series[i].labels || curve.x.length === 1)
      mark(strongColour(i), () => true);
    if (check.isBelow) mark(BELOW, (y) => y < least);
    if (check.isAbove) mark(ABOVE, (y) => y > most);
  });
  drawLabels(page, frame, curves, series);
  drawFrame(page, frame);
  page.legend([
    ...series.flatMap(({ name, labels }, i): LegendEntry[] =>
      name ? [{ text: name, colour: strongColour(i), symbol: labels ? 'dot' : 'line' }] : [],
    ),
    ...boundsLegend,
    ...check.legend.map((entry): LegendEntry => ({ ...entry, symbol: 'dot' })),
  ]);
}

function checkSeries(series: Series, index: number): void {
  checkKeys(series, ['name', 'x', 'y', 'labels', 'reference'], `series ${index}`);
  const { name, x, y, labels = x, reference = x } = series;
  const title = `Series ${name ? `"${name}"` : index}`;
  if (x?.length === undefined || y?.length === undefined)
    throw invalidInput(`${title} needs the lists "x" and "y".`);
  for (const [key, list] of Object.entries({ y, reference, labels })) {
    if (list.length === x.length) continue;
    const counts = `${x.length} values of x and ${list.length} of ${key}`;
    throw invalidInput(`${title} has ${counts}; these must be equal.`);
  }
}

/** Draws curves on shared axes, with a legend. */
export function plotLines(series: readonly Series[], options: PlotLinesOptions = {}): Figure {
  checkKeys(options, OPTIONS, 'the options of plotLines');
  checkBounds(options.bounds);
  if (series.length === 0) throw invalidInput('plotLines needs at least one series.');
  series.forEach(checkSeries);
  const page = new Page(options);
  page.notes(leftOutNotes(series, options));
  drawLines(page, series, options);
  return page.finish();
}
