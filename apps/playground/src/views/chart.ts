// Curves over axes.
import type { Interval } from '@fem/plot';
import { extentOf, widened } from '@fem/plot/parts';
import type { Pair } from '../state/state.js';
import { clipTo, stroke, strokeBetween, write, type Easel, type Rectangle } from './canvas.js';
import { ABOVE_COLOUR, BELOW_COLOUR } from './palette.js';
import { partOf, ticksAlong, valueAt } from './ticks.js';

export interface Curve {
  readonly x: readonly number[];
  /** NaN makes a gap. */
  readonly y: readonly number[];
  /** An index into the palette's series. */
  readonly series: number;
  readonly name?: string;
  readonly isDashed?: boolean;
}

export interface Chart {
  readonly curves: readonly Curve[];
  readonly xName: string;
  readonly xRange?: Interval;
  readonly yRange?: Interval;
  readonly isLogX?: boolean;
  readonly isLogY?: boolean;
  readonly hasDots?: boolean;
  /** Past these, the background is tinted. */
  readonly bounds?: Interval;
  /** The x of a vertical line. */
  readonly cursor?: number;
}

/** Converts between the values of a painted chart and pixels. */
export interface ChartAxes {
  place(x: number, y: number): Pair;
  /** Undefined beside the chart. */
  xAt(pixel: number): number | undefined;
}

const MARGIN = { top: 8, right: 14, bottom: 36 };
const LEGEND = { left: 40, width: 124, height: 18 };
const LABEL_GAP = 7;
const DIGIT_WIDTH = 6.5;
const HEADROOM = 0.07;

function paintBounds(easel: Easel, area: Rectangle, levels: readonly number[]): void {
  const { context } = easel;
  [BELOW_COLOUR, ABOVE_COLOUR].forEach((colour, k) => {
    const [level, edge] = [levels[k], k === 0 ? area.bottom : area.top];
    if (!(level >= area.top && level <= area.bottom)) return;
    context.fillStyle = `${colour}1f`;
    context.fillRect(area.left, level, area.right - area.left, edge - level);
    context.setLineDash([4, 3]);
    strokeBetween(easel, [area.left, level], [area.right, level], colour);
    context.setLineDash([]);
  });
}

function paintCurve(easel: Easel, points: readonly Pair[], colour: string, hasDots = false): void {
  const { context } = easel;
  stroke(easel, points, colour, 1.75);
  if (!hasDots && points.length > 1) return;
  context.fillStyle = colour;
  context.beginPath();
  for (const [x, y] of points) {
    context.moveTo(x, y);
    context.arc(x, y, 2.5, 0, 2 * Math.PI);
  }
  context.fill();
}

const colourOf = ({ palette: { series } }: Easel, curve: Curve): string =>
  series[curve.series % series.length];

/** Writes the names of the curves in rows, and returns the height of those. */
function paintLegend(easel: Easel, curves: readonly Curve[]): number {
  const named = curves.filter(({ name }) => name);
  const columns = Math.max(1, Math.floor((easel.width - LEGEND.left) / LEGEND.width));
  named.forEach((curve, k) => {
    const place = [
      LEGEND.left + LEGEND.width * (k % columns),
      MARGIN.top + LEGEND.height * (Math.floor(k / columns) + 0.3),
    ];
    write(easel, curve.name!, place, 'left', { colour: colourOf(easel, curve), font: '600 12px' });
  });
  return LEGEND.height * Math.ceil(named.length / columns);
}

export function paintChart(easel: Easel, chart: Chart): ChartAxes {
  const { context, palette } = easel;
  const { curves, isLogX, isLogY } = chart;
  const [toX, toY] = [isLogX, isLogY].map((isLog) => (isLog ? Math.log10 : Number));
  const xRange = widened(chart.xRange ?? extentOf(curves.map(({ x }) => x.map(toX))));
  const tight = widened(chart.yRange ?? extentOf(curves.map(({ y }) => y.map(toY))));
  const yRange: Interval = [valueAt(tight, -HEADROOM), valueAt(tight, 1 + HEADROOM)];

  const [top, bottom] = [MARGIN.top + paintLegend(easel, curves), easel.height - MARGIN.bottom];
  const yTicks = ticksAlong(yRange, bottom - top, 'vertical', isLogY);
  const left =
    2 * LABEL_GAP + DIGIT_WIDTH * Math.max(4, ...yTicks.map(({ label }) => label.length));
  const area = { left, top, right: easel.width - MARGIN.right, bottom };
  const column = (x: number): number => valueAt([left, area.right], partOf(xRange, x));
  const row = (y: number): number => valueAt([bottom, top], partOf(yRange, y));
  const place = (x: number, y: number): Pair => [column(toX(x)), row(toY(y))];
  const vertical = (x: number, colour: string): void =>
    strokeBetween(easel, [x, top], [x, bottom], colour);

  for (const { value, label } of yTicks) {
    strokeBetween(easel, [left, row(value)], [area.right, row(value)], palette.grid);
    write(easel, label, [left - LABEL_GAP, row(value)], 'right');
  }
  for (const { value, label } of ticksAlong(xRange, area.right - left, 'horizontal', isLogX)) {
    vertical(column(value), palette.grid);
    write(easel, label, [column(value), bottom + 11]);
  }
  write(easel, chart.xName, [(left + area.right) / 2, bottom + 27]);
  stroke(
    easel,
    [
      [left, top],
      [left, bottom],
      [area.right, bottom],
    ],
    palette.rule,
  );
  if (chart.bounds) paintBounds(easel, area, chart.bounds.map(row));
  if (chart.cursor !== undefined) vertical(column(toX(chart.cursor)), palette.muted);

  context.save();
  clipTo(easel, { ...area, left: left - 3, right: area.right + 3 });
  // The first curve is the main one, and so lies on top.
  for (const curve of curves.toReversed()) {
    const { x, y, isDashed } = curve;
    context.setLineDash(isDashed ? [5, 4] : []);
    const points = x.map((at, k) => place(at, y[k]));
    paintCurve(easel, points, colourOf(easel, curve), chart.hasDots);
  }
  context.restore();

  return {
    place,
    xAt(pixel) {
      const part = partOf([left, area.right], pixel);
      return part >= 0 && part <= 1 ? valueAt(xRange, part) : undefined;
    },
  };
}
