import { checkKeys, FemError, suggestion } from '@fem/core';
import type { Entry, Method } from './method.js';
import { findMethod, methodNames, methods } from './table.js';

/** A new variant of a method that has variants, such as a limiter of `afc`. */
export interface Variant extends Entry {
  readonly name: string;
  readonly variantOf: string;
}

const ENTRY_KEYS = [
  'name',
  'summary',
  'guarantee',
  'citation',
  'supports',
  'obstacle',
  'options',
  'build',
];
const METHOD_KEYS = [
  ...ENTRY_KEYS,
  'variants',
  'isExplicit',
  'isSteadyOnly',
  'hasNoFluxes',
  'maxDegree',
  'complete',
  'defaultsOn',
  'evolve',
];
const FUNCTION_KEYS = ['build', 'evolve', 'options', 'obstacle', 'complete', 'defaultsOn'] as const;

const refuse = (message: string): never => {
  throw new FemError('invalid-input', message);
};

/** Rows come from plain JavaScript, so nothing about them is taken on trust. */
function checkRow(row: Method | Variant, taken: readonly string[]): void {
  const { name, summary } = row;
  if (typeof name !== 'string' || !/^[a-z][a-z\d-]*$/i.test(name))
    refuse('A method needs a name of letters, digits and dashes that starts with a letter.');
  if (name === 'all' || taken.includes(name))
    refuse(`The name "${name}" is taken. Choose another.`);
  checkKeys(
    row,
    'variantOf' in row ? [...ENTRY_KEYS, 'variantOf'] : METHOD_KEYS,
    `the method "${name}"`,
  );
  if (typeof summary !== 'string')
    refuse(`The method "${name}" needs a summary: one sentence on what it is.`);
  const method = row as Method;
  for (const key of FUNCTION_KEYS)
    if (method[key] !== undefined && typeof method[key] !== 'function')
      refuse(`"${key}" of the method "${name}" must be a function.`);
  const { build, evolve, supports = {}, maxDegree = 1 } = method;
  checkKeys(supports, ['degrees', 'shapes'], `"supports" of the method "${name}"`);
  if (Object.values(supports).some((list) => list !== undefined && !Array.isArray(list)))
    refuse(`"supports" of the method "${name}" takes lists, such as { degrees: [1] }.`);
  if (!Number.isInteger(maxDegree) || maxDegree < 1)
    refuse(`"maxDegree" of the method "${name}" must be a whole number above 0.`);
  if (!build && !evolve)
    refuse(`The method "${name}" needs a function build(space, equation, options).`);
}

function addVariant(row: Variant): void {
  const { name, variantOf, ...entry } = row;
  const hasRoom = (method: Method): boolean => !!method.variants && !!method.build;
  const method = findMethod(variantOf);
  if (!method || !hasRoom(method)) {
    const names = methods.filter(hasRoom).map((known) => known.name);
    return refuse(
      `"${variantOf}" is no steady method with variants. ${suggestion(String(variantOf), names)}`,
    );
  }
  const variants = method.variants!;
  checkRow(row, Object.keys(variants.entries));
  const entries = {
    ...variants.entries,
    [name]: { citation: '', guarantee: '', ...entry, isAdded: true },
  };
  methods[methods.indexOf(method)] = { ...method, variants: { ...variants, entries } };
}

/**
 * Adds a row to the method table, or a variant to a row. From then on, problems that are parsed can
 * name it, and `describeMethods` and `compare` list it.
 */
export function addMethod(row: Method | Variant): void {
  if (typeof row !== 'object' || row === null)
    refuse('A method is an object with name, summary and build.');
  if ('variantOf' in row) return addVariant(row);
  checkRow(row, methodNames());
  methods.push(row);
}
