import { scaleLinear } from 'd3-scale';
import { outlineOf } from '../figure.js';
import type { Box } from '../figure.js';
import type { Interval } from '../options.js';
import { textWidth } from '../render/font.js';
import { formatTicks, formatValue, powerOfTen } from './numbers.js';
import { fitted, HALF_TEXT, MARGIN, PAGE_WIDTH, TEXT_SIZE } from './page.js';
import type { Page } from './page.js';

const TICK = 5;
const LABEL_OFFSET = 9;
const NAME_ROOM = 22;

/** A map from values to places on the page. */
export interface Axis {
  readonly values: Interval;
  readonly places: Interval;
  /** Whether the values are logarithms to base ten of what the labels should say. */
  readonly isLog?: boolean;
  readonly name?: string;
}

/** A mark on an axis. */
export interface Tick {
  readonly value: number;
  readonly label: string;
}

export function placeOn({ values, places }: Axis, value: number): number {
  return places[0] + ((value - values[0]) / (values[1] - values[0])) * (places[1] - places[0]);
}

function linearTicks([lower, upper]: Interval, count: number): Tick[] {
  // Near the ends of the range of doubles, a step or its inverse would overflow.
  if (!(upper - lower > 1e-300 && upper - lower < 1e307)) return [];
  // An end that just misses a round value still gets its tick.
  const slack = 1e-3 * (upper - lower);
  const round = scaleLinear()
    .domain([lower - slack, upper + slack])
    .ticks(count);
  return round.length < 2 ? [] : formatTicks(round).map((label, i) => ({ value: round[i], label }));
}

/** The values from `lower` to `upper` that are one of `digits` times a power of ten, as logarithms. */
function decades([lower, upper]: Interval, digits: number[], stride = 1): number[] {
  const values: number[] = [];
  for (let power = Math.floor(lower / stride) * stride; power <= upper; power += stride) {
    values.push(...digits.map((digit) => power + Math.log10(digit)));
  }
  return values.filter((value) => value >= lower && value <= upper);
}

function logTicks(values: Interval, count: number): Tick[] {
  const span = values[1] - values[0];
  if (span < 1) {
    const ticks = linearTicks([10 ** values[0], 10 ** values[1]], count);
    return ticks.map(({ value, label }) => ({ value: Math.log10(value), label }));
  }
  if (span < 2) {
    return decades(values, [1, 2, 5]).map((value) => ({ value, label: formatValue(10 ** value) }));
  }
  const powers = decades(values, [1], Math.ceil(span / (count + 3)));
  return powers.map((value) => ({ value, label: powerOfTen(value) }));
}

const widest = (ticks: Tick[]) => Math.max(...ticks.map((t) => textWidth(t.label, TEXT_SIZE)));

/** As many round values as can be read; failing that, the two ends. */
export function ticksOf(axis: Axis, isVertical: boolean): Tick[] {
  const length = Math.abs(axis.places[1] - axis.places[0]);
  for (let count = Math.max(2, Math.round(length / 75)); count >= 1; count--) {
    const ticks = (axis.isLog ? logTicks : linearTicks)(axis.values, count);
    const places = ticks.map((tick) => placeOn(axis, tick.value));
    const room = isVertical ? TEXT_SIZE + 4 : widest(ticks) + 12;
    const isApart = (place: number, i: number) => i === 0 || Math.abs(place - places[i - 1]) > room;
    if (ticks.length >= 2 && places.every(isApart)) return ticks;
  }
  const [lower, upper] = axis.values.map((value) => (axis.isLog ? 10 ** value : value));
  const labels = [lower, upper].map((value) => formatValue(value, upper - lower));
  return axis.values.map((value, i) => ({ value, label: labels[i] }));
}

/** The width that the labels and name of a vertical axis take. */
export function roomBeside(axis: Axis): number {
  return Math.ceil(LABEL_OFFSET + widest(ticksOf(axis, true)) + (axis.name ? NAME_ROOM : 0));
}

/** The places of the unlabelled ticks of a logarithmic axis. */
function minorPlaces(axis: Axis): number[] {
  const span = axis.values[1] - axis.values[0];
  if (!axis.isLog || span < 1 || span > 9) return [];
  return decades(axis.values, [1, 2, 3, 4, 5, 6, 7, 8, 9]).map((value) => placeOn(axis, value));
}

/** Draws an axis below the line at `y`, and moves the page's bottom past it. */
export function drawHorizontalAxis(page: Page, axis: Axis, y: number): void {
  const ticks = ticksOf(axis, false);
  // The two ends of a very short axis have their labels pushed apart.
  const shortfall = widest(ticks) + 12 - (axis.places[1] - axis.places[0]);
  ticks.forEach(({ value, label }, i) => {
    const x = placeOn(axis, value);
    const edge = 4 + textWidth(label, TEXT_SIZE) / 2;
    const middle = x + Math.max(0, shortfall) * (i - 0.5);
    page.line([x, y, x, y + TICK]);
    page.text(label, Math.max(edge, Math.min(PAGE_WIDTH - edge, middle)), y + 21);
  });
  for (const x of minorPlaces(axis)) page.line([x, y, x, y + TICK / 2]);
  page.bottom = y + 28;
  if (!axis.name) return;
  const name = fitted(axis.name, PAGE_WIDTH - 10 * MARGIN);
  page.text(name, (axis.places[0] + axis.places[1]) / 2, page.bottom + 12);
  page.bottom += NAME_ROOM;
}

/** Draws an axis beside the line at `x`: to its left if `side` is -1, to its right if 1. */
export function drawVerticalAxis(page: Page, axis: Axis, x: number, side: -1 | 1): void {
  const anchor = side < 0 ? 'end' : 'start';
  for (const { value, label } of ticksOf(axis, true)) {
    const y = placeOn(axis, value);
    page.line([x, y, x + side * TICK, y]);
    page.text(label, x + side * LABEL_OFFSET, y + HALF_TEXT, { anchor });
  }
  for (const y of minorPlaces(axis)) page.line([x, y, x + (side * TICK) / 2, y]);
  if (!axis.name) return;
  const name = fitted(axis.name, Math.max(60, axis.places[0] - axis.places[1]));
  const centre = x + side * (roomBeside(axis) - HALF_TEXT);
  const middle = (axis.places[0] + axis.places[1]) / 2;
  // A single letter reads better upright.
  if (name.length === 1) page.text(name, centre, middle + HALF_TEXT);
  else page.text(name, centre + HALF_TEXT, middle, { upward: true });
}

/** A box with an axis below it and one to its left. */
export interface Frame {
  readonly box: Box;
  readonly x: Axis;
  readonly y: Axis;
}

export function drawFrame(page: Page, { box, x, y }: Frame): void {
  page.line(outlineOf(box));
  drawVerticalAxis(page, y, box.x, -1);
  drawHorizontalAxis(page, x, box.y + box.height);
}
