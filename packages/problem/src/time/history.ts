import { measuresOf } from '@fem/assembly';
import { plotLines, sideBySide, type Figure, type Series } from '@fem/plot';
import { rangeOf } from '../report/report.js';
import { probeValues } from '../setup/samplers.js';
import { fieldValues } from '../systems/results.js';
import type { Run } from './run.js';

/** A column of a run's history. Its name follows the report's keys. */
export interface HistoryColumn {
  readonly name: string;
  /** The plot that shows it, and its label there. */
  readonly curve?: readonly [panel: string, label: string];
  /** True if it is not worth a curve while it is zero throughout. */
  readonly isMostlyZero?: boolean;
}

/** The columns of each field, by the key that they have for one field alone. */
function fieldColumns({ problem, setUp }: Run): HistoryColumn[] {
  const column = (name: string, panel: string, label = name): HistoryColumn => ({
    name,
    curve: [panel, label],
  });
  return [
    column('min', 'Extremes'),
    column('max', 'Extremes'),
    column('integral', 'Integral'),
    ...problem.spec.probes.map((_, p) => column(`probes[${p}]`, 'Probes')),
    ...setUp.space.mesh.boundaries.map(({ name }) =>
      column(`fluxes.${name}`, 'Outward fluxes', name),
    ),
    { name: 'balance' },
  ];
}

/** After `step` and `time`. A system of ODEs has one column for each field. */
export function historyColumns(run: Run): HistoryColumn[] {
  const names = Object.keys(run.step.fields ?? {});
  const ofSystem = (field: string): HistoryColumn[] =>
    run.problem.hasMesh
      ? fieldColumns(run).map(({ name, curve }) => ({
          name: `fields.${field}.${name}`,
          curve: curve && [curve[0], curve[1] === 'integral' ? field : `${field} ${curve[1]}`],
          // A system has many fluxes, and few of them are ever other than zero.
          isMostlyZero: name.startsWith('fluxes.'),
        }))
      : [{ name: field, curve: [field, field] }];
  return [
    { name: 'step' },
    { name: 'time' },
    ...(names.length > 0 ? names.flatMap(ofSystem) : fieldColumns(run)),
  ];
}

/** The row of the current state. Fluxes are means over the last step, and NaN where there are none. */
export function historyRow({ problem, setUp, step }: Run): number[] {
  const { index, time, fields } = step;
  const all = step.fluxes();
  const entries = Object.entries(fieldValues(step)).flatMap(([field, u]) => {
    if (!problem.hasMesh) return u[0];
    const { fluxes = {}, balance = NaN } = (fields ? all?.fields?.[field] : all) ?? {};
    return [
      ...rangeOf(u, step.space.sharing),
      measuresOf({ ...step, u }).norms().integral,
      ...probeValues(problem, setUp, { ...step, u }),
      ...setUp.space.mesh.boundaries.map(({ name }) =>
        Object.hasOwn(fluxes, name) ? fluxes[name] : NaN,
      ),
      balance,
    ];
  });
  return [index, time, ...entries];
}

const MOST_POINTS = 4000;

/** Extremes, integral, probes and fluxes against time. A long history is thinned evenly. */
export function historyFigure(
  columns: readonly HistoryColumn[],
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
  const panels = new Map<string, Series[]>();
  columns.forEach(({ curve, isMostlyZero }, c) => {
    const isShown = isMostlyZero ? Boolean : Number.isFinite;
    if (!curve || !values[c].some(isShown)) return;
    panels.set(curve[0], [
      ...(panels.get(curve[0]) ?? []),
      { name: curve[1], x: values[1], y: values[c] },
    ]);
  });
  const figures = [...panels].map(([title, series]) =>
    plotLines(series, { title, xLabel: 't', width: 760 }),
  );
  return sideBySide(figures, { columns: 2 });
}
