import { plotField, plotLines, type FieldOptions, type Figure, type Interval } from '@fem/plot';
import { nodeMesh, nodeValues } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import { findMethod } from '../methods/table.js';
import type { Problem } from '../problem.js';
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

export const boundsOf = ({ bounds }: Report): Interval | undefined =>
  bounds && [bounds.lower ?? -Infinity, bounds.upper ?? Infinity];

/** The picture of a solution, with values outside the data's bounds marked. */
export function solutionFigure(
  { problem, report, space, u, domain }: Result,
  options: FieldOptions = {},
): Figure {
  const title = pictureTitle(problem, report.method, report.time);
  return plotField(nodeMesh(space), nodeValues(space, u), {
    title,
    label: 'u',
    bounds: boundsOf(report),
    domain,
    ...problem.spec.plot,
    ...options,
  });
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
  return plotLines(lineSeries(result), {
    title: result.problem.spec.title,
    xLabel: 'distance along the line',
    yLabel: 'u',
    bounds: boundsOf(result.report),
  });
}
