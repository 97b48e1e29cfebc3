import { FemError } from '@fem/core';
import { plotLines, sideBySide, type Figure, type Interval, type Series } from '@fem/plot';
import { curveOf } from '@fem/plot/parts';
import type { Problem } from '../problem.js';
import {
  boundsOf,
  drawnValues,
  fieldFigure,
  lineSeries,
  panelTitle,
  panelWidth,
} from '../report/figures.js';
import type { Result } from '../report/result.js';
import { fieldResults } from '../systems/results.js';
import type { Comparison } from './compare.js';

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

function curveIn1d(result: Result): Series {
  const { mesh, values } = drawnValues(result);
  return curveOf(mesh, values);
}

/** The pictures of one field, of which `solved` holds each method's result. */
function figuresOfField(
  problem: Problem,
  field: string,
  solved: readonly Solved[],
): { solutions: Figure; cuts: Figure[] } {
  const { title, plot } = problem.spec;
  const { report, lines } = solved[0].result;
  const curves = (
    of: (result: Result) => Series,
    heading: string | undefined,
    xLabel: string,
  ): Figure =>
    plotLines(
      solved.map(({ label, result }) => ({ ...of(result), name: label })),
      { title: heading, xLabel, yLabel: field, bounds: boundsOf(report), width: plot.width },
    );
  const cuts = lines.map(({ name }, k) =>
    curves((result) => lineSeries(result)[k], name, 'distance along the line'),
  );
  if (report.mesh.dimension === 1) return { solutions: curves(curveIn1d, title, 'x'), cuts };
  const options = {
    label: field,
    range: plot.range ?? commonRange(solved),
    ...panelWidth(problem, solved.length),
  };
  const panel = ({ label, result }: Solved): Figure =>
    fieldFigure(result, { ...options, title: panelTitle(problem, field, label) });
  const columns = solved.length > 9 ? Math.ceil(Math.sqrt(solved.length)) : undefined;
  return { solutions: sideBySide(solved.map(panel), { columns }), cuts };
}

const isDrawable = (result: Result): boolean =>
  Object.values(fieldResults(result)).every(({ report }) =>
    Number.isFinite(report.max - report.min),
  );

/**
 * Draws the methods that gave a result. In 1D their curves share one plot. The fields of a system
 * lie one below another, each on a scale of its own.
 */
export function comparisonFigures({ problem, methods }: Comparison): ComparisonFigures {
  if (!problem.hasMesh) throw new FemError('unsupported', 'A system of ODEs has no field to draw.');
  const solved = methods.flatMap(({ label, result }): Solved[] =>
    result && isDrawable(result)
      ? [{ label: result.report.converged ? label : `${label} (not converged)`, result }]
      : [],
  );
  if (solved.length === 0)
    throw new FemError('not-converged', 'No method gave a solution to draw.');
  const each = Object.keys(fieldResults(solved[0].result)).map((field) =>
    figuresOfField(
      problem,
      field,
      solved.map(({ label, result }) => ({ label, result: fieldResults(result)[field] })),
    ),
  );
  const stacked = (figures: Figure[]): Figure => sideBySide(figures, { columns: 1 });
  const cuts = each.flatMap((figures) => figures.cuts);
  return {
    solutions: stacked(each.map(({ solutions }) => solutions)),
    lines: cuts.length > 0 ? stacked(cuts) : undefined,
  };
}
