import type { Mesh } from '@fem/mesh';
import { plotField, plotLines, sideBySide } from '@fem/plot';
import type { PlotFieldOptions, Figure, Interval } from '@fem/plot';
import { nodeMesh, nodeValues } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import { findMethod } from '../methods/table.js';
import type { Problem } from '../problem.js';
import { fieldResults } from '../systems/results.js';
import type { Report } from './report.js';
import type { Result } from './result.js';

/** For instance "afc (limiter: muas)". */
export function methodTitle(method: MethodChoice): string {
  const key = findMethod(method.name)?.variants?.key;
  return key ? `${method.name} (${key}: ${method[key]})` : method.name;
}

export function pictureTitle({ spec }: Problem, method: MethodChoice, time?: number): string {
  const title = [spec.title, methodTitle(method)].filter(Boolean).join(': ');
  return time === undefined ? title : `${title}, t = ${+time.toPrecision(4)}`;
}

/** In a system, each panel says which field it shows. */
export const panelTitle = ({ spec }: Problem, name: string, title: string): string =>
  spec.fields ? `${name} · ${title}` : title;

export const boundsOf = ({ bounds }: Report): Interval | undefined =>
  bounds && [bounds.lower ?? -Infinity, bounds.upper ?? Infinity];

/** A mesh, and values at its vertices, that show a solution with its jumps, if it has any. */
export const drawnValues = ({ space, u, measures }: Result): { mesh: Mesh; values: Float64Array } =>
  measures?.sampled?.() ?? { mesh: nodeMesh(space), values: nodeValues(space, u) };

/** The picture of `u`, with values outside the data's bounds marked. */
export function fieldFigure(result: Result, options: PlotFieldOptions): Figure {
  const { problem, report, domain } = result;
  const { mesh, values } = drawnValues(result);
  return plotField(mesh, values, {
    title: pictureTitle(problem, report.method, report.time),
    label: 'u',
    bounds: boundsOf(report),
    domain,
    ...problem.spec.plot,
    ...options,
  });
}

/** The pixels of each field in a system's picture. */
const PANEL_WIDTH = 640;

/** The width of each of `count` panels, unless the problem sets one. */
export const panelWidth = ({ spec }: Problem, count: number): { width?: number } =>
  count > 1 ? { width: spec.plot.width ?? PANEL_WIDTH } : {};

/** The picture of a solution. A system has a panel for each field. */
export function solutionFigure(result: Result, options: PlotFieldOptions = {}): Figure {
  const each = Object.entries(fieldResults(result));
  const { problem, report } = result;
  const size = panelWidth(problem, each.length);
  const title = pictureTitle(problem, report.method, report.time);
  return panels(
    each.map(([label, own]) =>
      fieldFigure(own, { label, title: panelTitle(problem, label, title), ...size, ...options }),
    ),
  );
}

/** Figures in a grid; wide ones lie one below another. */
export function panels(figures: readonly Figure[]): Figure {
  const [{ width, height }] = figures;
  return figures.length === 1
    ? figures[0]
    : sideBySide(figures, width > 2 * height ? { columns: 1 } : {});
}

/** The solution along each of the problem's lines, against the distance from its start. */
export function lineSeries({
  lines,
  report,
}: Result): { name: string; x: number[]; y: number[] }[] {
  return lines.map(({ name, points }) => ({
    name,
    x: points.map((point) => Math.hypot(...point.map((value, m) => value - points[0][m]))),
    y: report.lines[name].map((value) => value ?? NaN),
  }));
}

export function linesFigure(result: Result): Figure {
  const each = Object.entries(fieldResults(result));
  const figures = each.map(([yLabel, own]) =>
    plotLines(lineSeries(own), {
      title: result.problem.spec.title,
      xLabel: 'distance along the line',
      yLabel,
      bounds: boundsOf(own.report),
      ...panelWidth(result.problem, each.length),
    }),
  );
  return panels(figures);
}
