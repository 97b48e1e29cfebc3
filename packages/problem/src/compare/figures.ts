import { FemError } from '@fem/core';
import { plotLines, sideBySide, type Figure, type Interval, type Series } from '@fem/plot';
import { nodeValues } from '@fem/spaces';
import { boundsOf, fieldFigure, lineSeries } from '../report/figures.js';
import type { Result } from '../report/result.js';
import type { Comparison } from './compare.js';

const PANEL_WIDTH = 640;

/** The pictures of a comparison. */
export interface ComparisonFigures {
  /** The solutions side by side, on one colour scale. */
  readonly solutions: Figure;
  /** For each of the problem's `lines`, one plot with a curve for each method. */
  readonly lines?: Figure;
}

type Solved = { readonly label: string; readonly result: Result };

/** The bounds of the data where it has them, so that one method's overshoot does not flatten the rest. */
function commonRange(solved: readonly Solved[]): Interval {
  const converged = solved.filter(({ result }) => result.report.converged);
  const reports = (converged.length > 0 ? converged : solved).map(({ result }) => result.report);
  const [lower, upper] = reports.map(boundsOf).find(Boolean) ?? [-Infinity, Infinity];
  const least = Math.max(lower, Math.min(...reports.map(({ min }) => min)));
  const most = Math.min(upper, Math.max(...reports.map(({ max }) => max)));
  return most > least ? [least, most] : [least - 0.5, least + 0.5];
}

function nodalSeries({ space, u }: Result): Omit<Series, 'name'> {
  const values = nodeValues(space, u);
  const order = Array.from(values, (_, i) => i).sort(
    (i, j) => space.nodeCoordinates[i] - space.nodeCoordinates[j],
  );
  return { x: order.map((i) => space.nodeCoordinates[i]), y: order.map((i) => values[i]) };
}

/** Draws the methods that gave a result. In 1D their curves share one plot. */
export function comparisonFigures({ problem, methods }: Comparison): ComparisonFigures {
  if (!problem.hasMesh) throw new FemError('unsupported', 'A system of ODEs has no field to draw.');
  const solved = methods.flatMap(({ label, result }): Solved[] =>
    result && Number.isFinite(result.report.max - result.report.min)
      ? [{ label: result.report.converged ? label : `${label} (not converged)`, result }]
      : [],
  );
  if (solved.length === 0)
    throw new FemError('not-converged', 'No method gave a solution to draw.');
  const { title, plot } = problem.spec;
  const { report, lines } = solved[0].result;
  const curves = (
    of: (result: Result) => Omit<Series, 'name'>,
    heading: string | undefined,
    xLabel: string,
  ): Figure =>
    plotLines(
      solved.map(({ label, result }) => ({ ...of(result), name: label })),
      { title: heading, xLabel, yLabel: 'u', bounds: boundsOf(report), width: plot.width },
    );
  const range = plot.range ?? commonRange(solved);
  const panel = ({ label, result }: Solved): Figure =>
    fieldFigure(result, { title: label, range, width: plot.width ?? PANEL_WIDTH });
  const columns = solved.length > 9 ? Math.ceil(Math.sqrt(solved.length)) : undefined;
  const cuts = lines.map(({ name }, k) =>
    curves((result) => lineSeries(result)[k], name, 'distance along the line'),
  );
  return {
    solutions:
      report.mesh.dimension === 1
        ? curves(nodalSeries, title, 'x')
        : sideBySide(solved.map(panel), { columns }),
    lines: cuts.length > 0 ? sideBySide(cuts, { columns: 1 }) : undefined,
  };
}
