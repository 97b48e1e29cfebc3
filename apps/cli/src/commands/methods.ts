import { FemError, suggestion } from '@fem/core';
import { describeMethods, type EntryDescription, type MethodDescription } from '@fem/problem';
import { table } from '../format.js';
import { printResult, type Flags } from '../terminal.js';

const AUTO =
  'The default: galerkin where the mesh resolves the problem; otherwise afc (in time, fct) for degree 1, and bound-preserving or supg above. On polytopes, and above degree 4, dg. Coupled fields get fct, and a system of ODEs rk4.';

function overview(methods: readonly MethodDescription[]): string {
  const rows = methods.flatMap(({ name, summary, variantKey, variants }) => [
    [name, summary],
    [
      '',
      variants.length > 0
        ? `${variantKey}: ${variants.map((variant) => variant.name).join(', ')}`
        : '',
    ],
  ]);
  return `${table([['auto', AUTO], ...rows])}\n\n"fem methods NAME" shows options, guarantees and the paper to cite.`;
}

const SYSTEMS = {
  fields: 'also coupled fields on a mesh',
  ode: 'only systems of ODEs: fields with no mesh',
};

const ONLY = { time: ', in time only', steady: ', in steady problems only' };

function choices(option: { values: readonly string[]; default?: unknown }): string {
  const standard = option.default === undefined ? '' : ` (default ${option.default})`;
  return (option.values.join(' | ') || 'a list') + standard;
}

/** A variant shows only what differs from its method. */
function details(heading: string, entry: EntryDescription, method?: EntryDescription): string {
  const facts = ({
    guarantee,
    degrees,
    cells,
    citation,
    systems,
  }: Partial<MethodDescription> & EntryDescription): string[][] => [
    ['  Guarantee', guarantee],
    ['  Degrees', degrees.length > 4 ? `${degrees[0]} to ${degrees.at(-1)}` : degrees.join(', ')],
    ['  Cells', cells.join(', ')],
    ['  Systems', systems ? SYSTEMS[systems] : ''],
    ['  Citation', citation],
  ];
  const options = entry.options.flatMap((option) => [
    [`  ${option.name}`, choices(option) + (option.only ? ONLY[option.only] : '')],
    ...(option.inTime ? [['', `In time: ${choices(option.inTime)}`]] : []),
    ['', option.description],
  ]);
  const own = facts(entry).filter(([, text], k) => !method || facts(method)[k][1] !== text);
  return `${heading}  ${entry.summary}\n${table([...own, ...options])}`.trimEnd();
}

export function methodsCommand(name: string | undefined, flags: Flags): void {
  const methods = describeMethods();
  if (name === undefined) return printResult({ methods }, flags, () => overview(methods));
  if (name === 'auto') return printResult({ name, summary: AUTO }, flags, () => AUTO);
  const method = methods.find((candidate) => candidate.name === name);
  if (!method) {
    throw new FemError(
      'invalid-input',
      `Unknown method "${name}". ${suggestion(name, ['auto', ...methods.map((known) => known.name)])}`,
    );
  }
  const variants = method.variants.map((variant) =>
    details(`${method.variantKey}: ${variant.name}`, variant, method),
  );
  printResult(method, flags, () => [details(name, method), ...variants].join('\n\n'));
}
