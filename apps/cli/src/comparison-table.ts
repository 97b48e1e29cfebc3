import { fieldResults, type Comparison, type Contender, type Report } from '@fem/problem';
import type { Column } from './tables.js';

interface Row {
  readonly label: string;
  readonly field?: string;
  readonly status: string;
  readonly report?: Report;
}

function statusOf({ converged, bounds }: Report): string {
  if (!converged) return 'not converged';
  return bounds?.kept === false ? 'out of bounds' : 'ok';
}

function rowsOf({ label, result, error }: Contender): Row[] {
  if (error) return [{ label, status: `failed (${error.code})` }];
  return Object.entries(fieldResults(result)).map(([name, { report }]) => ({
    label,
    field: result.fields && name,
    status: statusOf(report),
    report,
  }));
}

/** A row for each method, and in a system for each of its fields. Empty columns are left out. */
export function comparisonColumns({ methods }: Comparison): Column[] {
  const rows = methods.flatMap(rowsOf);
  const reports = rows.map(({ report }) => report);
  const column = (
    heading: string,
    of: (report: Report) => number | undefined,
    digits?: number,
  ): Column => ({
    heading,
    cells: reports.map((report) => report && of(report)),
    digits,
  });
  const namesIn = (of: (report: Report) => object): string[] => [
    ...new Set(reports.flatMap((report) => (report ? Object.keys(of(report)) : []))),
  ];
  return [
    { heading: 'method', cells: rows.map(({ label }) => label) },
    { heading: 'field', cells: rows.map(({ field }) => field) },
    { heading: 'status', cells: rows.map(({ status }) => status) },
    column('min', ({ min }) => min, 4),
    column('max', ({ max }) => max, 5),
    column('violation', ({ bounds }) => bounds?.violation, 2),
    column('L2 error', ({ errors }) => errors?.l2, 4),
    column('H1 error', ({ errors }) => errors?.h1Semi, 4),
    column('nodal error', ({ errors }) => errors?.maxNodal, 4),
    column('estimate', ({ estimate }) => estimate, 4),
    column('integral', ({ integral }) => integral, 5),
    ...namesIn(({ probes }) => probes).map((p) =>
      column(`probe ${+p + 1}`, ({ probes }) => probes[+p], 5),
    ),
    ...namesIn(({ fluxes }) => fluxes).map((name) =>
      column(`flux ${name}`, ({ fluxes }) => fluxes[name], 4),
    ),
    column('unknowns', ({ unknowns }) => unknowns),
    column('meshes', ({ adapt }) => adapt?.length),
    column('steps', ({ steps }) => steps),
    column('iterations', ({ iterations }) => iterations),
    column('seconds', ({ seconds }) => seconds.total, 2),
  ].filter(({ cells }) => cells.some((cell) => cell !== undefined));
}
