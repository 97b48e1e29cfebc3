import { principalName } from '@fem/systems/parts';
import type { Report } from '../report/report.js';
import type { Result, Solution } from '../report/result.js';

const FIELD_KEYS = [
  'min',
  'max',
  'bounds',
  'integral',
  'norms',
  'errors',
  'probes',
  'lines',
  'fluxes',
  'balance',
  'means',
] as const;

/** What a report says of each field of a system. */
export type FieldReport = Pick<Report, (typeof FIELD_KEYS)[number]>;

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, convert(value, key)]),
  );
}

/** Each field of a step or a result by name, with a value for each dof. One field alone is `u`. */
export function fieldValues({ u, fields }: Solution): Readonly<Record<string, Float64Array>> {
  return fields ?? { u };
}

/** Each field by name, as if it were the only one: with its values in `u`, and its own report. */
export function fieldResults(result: Result): Readonly<Record<string, Result>> {
  const { fields, ...rest } = result;
  if (!fields) return { u: result };
  const { fields: reports, ...report } = result.report;
  return mapValues(fields, (u, name) => ({ ...rest, u, report: { ...report, ...reports![name] } }));
}

/** The mesh of a system of ODEs, as a report shows it. */
export const NO_MESH: Report['mesh'] = {
  dimension: 0,
  nodes: 0,
  cells: 0,
  measure: 1,
  boundaries: {},
  regions: {},
};

/** The result of a system, from those of its fields. */
export function joinResults(each: Readonly<Record<string, Result>>): Result {
  const principal = each[principalName(Object.keys(each))];
  const { hasMesh } = principal.problem;
  const measures = ({ report }: Result): FieldReport => ({
    ...(Object.fromEntries(FIELD_KEYS.map((key) => [key, report[key]])) as FieldReport),
    // The one value of a field is its integral, with none of the rounding of a quadrature rule.
    ...(!hasMesh && {
      integral: report.min,
      means: { domain: report.min, boundaries: {}, regions: {} },
    }),
  });
  const report = {
    ...principal.report,
    ...measures(principal),
    ...(!hasMesh && { mesh: NO_MESH }),
    fields: mapValues(each, measures),
  };
  return { ...principal, report, fields: mapValues(each, ({ u }) => u) };
}
