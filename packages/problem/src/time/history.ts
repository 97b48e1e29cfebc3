import { measuresOf } from '@fem/assembly';
import { plotLines, sideBySide, type Figure } from '@fem/plot';
import { rangeOf } from '../report/report.js';
import { probeValues } from '../setup/samplers.js';
import type { Run } from './run.js';

/** The headings of a run's history. Keys follow the report's. */
export function historyColumns({ problem, setUp }: Run): string[] {
  const probes = problem.spec.probes.map((_, p) => `probes[${p}]`);
  const fluxes = setUp.space.mesh.boundaries.map(({ name }) => `fluxes.${name}`);
  return ['step', 'time', 'min', 'max', 'integral', ...probes, ...fluxes, 'balance'];
}

/** The row of the current state. Fluxes are means over the last step, and NaN where there are none. */
export function historyRow({ problem, setUp, step }: Run): number[] {
  const { index, time, u } = step;
  const { fluxes = {}, balance = NaN } = step.fluxes() ?? {};
  return [
    index,
    time,
    ...rangeOf(u),
    measuresOf(step).norms().integral,
    ...probeValues(problem, setUp, step),
    ...setUp.space.mesh.boundaries.map(({ name }) =>
      Object.hasOwn(fluxes, name) ? fluxes[name] : NaN,
    ),
    balance,
  ];
}

const MOST_POINTS = 4000;

/** Extremes, integral, probes and fluxes against time. A long history is thinned evenly. */
export function historyFigure(
  columns: readonly string[],
  rows: Iterable<ArrayLike<number>>,
  count: number,
): Figure {
  const stride = Math.ceil(count / MOST_POINTS);
  const values: number[][] = columns.map(() => []);
  let k = 0;
  for (const row of rows) {
    if (k % stride === 0 || k === count - 1) values.forEach((column, c) => column.push(row[c]));
    k++;
  }
  const panels = {
    Extremes: /^(min|max)$/,
    Integral: /^integral$/,
    Probes: /^probes/,
    'Outward fluxes': /^fluxes\./,
  };
  const figures = Object.entries(panels).flatMap(([title, pattern]) => {
    const series = columns.flatMap((name, c) =>
      pattern.test(name) && values[c].some(Number.isFinite)
        ? [{ name: name.replace('fluxes.', ''), x: values[1], y: values[c] }]
        : [],
    );
    return series.length > 0 ? [plotLines(series, { title, xLabel: 't', width: 760 })] : [];
  });
  return sideBySide(figures, { columns: 2 });
}
