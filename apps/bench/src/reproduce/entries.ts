import type { ByColumn, Claim, Measures, Paper, Row, Run, Table, Tolerance } from './paper.js';

/** One figure or claim to check. */
export interface Entry {
  /** The table's title, or CLAIMS. With `row` and `column` it names the entry within its paper. */
  readonly table: string;
  readonly row: string;
  readonly column: string;
  /** As printed; for a claim, its interval. */
  readonly published: string;
  /** In words; a claim has none. */
  readonly tolerance?: string;
  readonly known?: string;
  readonly tried?: string;
  readonly runs: readonly Run[];
  value(measures: readonly Measures[]): number | undefined;
  accepts(value: number): boolean;
}

export const CLAIMS = 'Claims';

export const entryName = ({
  table,
  row,
  column,
}: Record<'table' | 'row' | 'column', string>): string => `${table} | ${row} | ${column}`;

/** The value for one column. `isSingle` tells one value for all columns from a map of them. */
function pick<T>(
  given: ByColumn<T> | undefined,
  column: string,
  isSingle: (given: object) => boolean = () => false,
): T | undefined {
  if (typeof given !== 'object' || given === null || isSingle(given)) return given as T | undefined;
  return (given as Record<string, T>)[column];
}

const isRun = (given: object): boolean => 'problem' in given;
const isTolerance = (given: object): boolean =>
  Object.values(given).every((value) => typeof value === 'number');

/** Whether a value agrees with a figure such as '5.636e-2'. */
export function agrees(value: number, printed: string, tolerance: Tolerance): boolean {
  const { digits, relative = 0, absolute = 0 } = tolerance;
  const figure = Number(printed);
  if (Math.abs(value - figure) <= Math.max(absolute, relative * Math.abs(figure))) return true;
  // A bare 0 has no last digit.
  if (printed === '0') return false;
  const [mantissa, exponent = 0] = printed.toLowerCase().split('e');
  const unit = 10 ** (Number(exponent) - (mantissa.split('.')[1]?.length ?? 0));
  const off = Math.abs(Math.round(value / unit) - Math.round(figure / unit));
  return digits !== undefined && off <= digits;
}

function toleranceText({ digits, relative, absolute }: Tolerance): string {
  return [
    digits !== undefined && (digits === 0 ? 'every digit' : `${digits} in the last digit`),
    relative !== undefined && `${+(100 * relative).toPrecision(3)} %`,
    absolute !== undefined && `±${absolute.toExponential()}`,
  ]
    .filter(Boolean)
    .join(' or ');
}

function rowEntries(table: Table, row: Row): Entry[] {
  const figures = typeof row.published === 'string' ? row.published.split(/ +/) : row.published;
  return Object.entries(table.columns).flatMap(([measure, column], k) => {
    const figure = Array.isArray(figures)
      ? figures[k]
      : pick<string | number>(figures as never, measure);
    if (figure === undefined || figure === '-') return [];
    const place = { table: table.title, row: String(row.label), column };
    const run = pick(row.run, measure, isRun);
    if (!run) throw new Error(`${entryName(place)} has no run.`);
    if (!Number.isFinite(Number(figure)))
      throw new Error(`${entryName(place)} is "${figure}", not a number.`);
    const published = String(figure);
    const tolerance = pick(row.tolerance, measure, isTolerance) ??
      pick(table.tolerance, measure, isTolerance) ?? { digits: 1 };
    return {
      ...place,
      published,
      tolerance: toleranceText(tolerance),
      known: pick(row.known, measure) ?? pick(table.known, measure),
      tried: row.tried ?? table.tried,
      runs: [run],
      value: ([measures]) => measures[measure],
      accepts: (value) => agrees(value, published, tolerance),
    };
  });
}

function claimEntry({ claim, quantity, runs, value, atLeast, atMost, known, tried }: Claim): Entry {
  const shown = (limit: number): string =>
    limit !== 0 && Math.abs(limit) < 1e-3 ? limit.toExponential() : String(+limit.toPrecision(6));
  const limits = [
    atLeast !== undefined && `≥ ${shown(atLeast)}`,
    atMost !== undefined && `≤ ${shown(atMost)}`,
  ].filter(Boolean);
  if (limits.length === 0) throw new Error(`The claim "${claim}" needs atLeast or atMost.`);
  return {
    table: CLAIMS,
    row: claim,
    column: quantity,
    published: limits.join(', '),
    known,
    tried,
    runs,
    value,
    accepts: (found) => found >= (atLeast ?? -Infinity) && found <= (atMost ?? Infinity),
  };
}

export function entriesOf({ tables = [], claims = [] }: Paper): Entry[] {
  const entries = [
    ...tables.flatMap((table) => table.rows.flatMap((row) => rowEntries(table, row))),
    ...claims.map(claimEntry),
  ];
  const names = entries.map(entryName);
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice) throw new Error(`Two entries are named ${twice}.`);
  return entries;
}
