import { FemError, suggestion } from '@fem/core';
import { readValue } from '../file/overrides.js';
import { Source } from '../file/source.js';
import { describeMethods, type MethodDescription } from '../methods/describe.js';
import type { MethodChoice } from '../methods/method.js';
import { resolveMethod, withDegreeZero } from '../methods/options.js';
import type { Problem } from '../problem.js';
import { Values } from '../schema/values.js';

/** A method to compare, under the label that asked for it. */
export interface Entrant {
  readonly label: string;
  /** True if it came from `all`, so that it is left out where it does not apply. */
  readonly isImplied: boolean;
  /** Throws if its options do not suit the problem. */
  resolve(): MethodChoice;
}

/** The option that a bare word or number stands for: the variant, or else the one option that takes it. */
function optionTaking(word: string, method: MethodDescription | undefined, label: string): string {
  const options = (method?.options ?? []).map(({ name, values, inTime }) => ({
    name,
    values: [...values, ...(inTime?.values ?? [])],
  }));
  const isWord = (value: string): boolean => !/^(number|true|false)$/.test(value);
  const isNumber = Number.isFinite(Number.parseFloat(word));
  const takes = (value: string): boolean =>
    isWord(value) ? value === word : isNumber && value === 'number';
  const takers = options.filter(({ values }) => values.some(takes)).map(({ name }) => name);
  if (takers.length === 1 || (takers.length > 1 && takers[0] === method!.variantKey))
    return takers[0];
  const advice =
    takers.length > 1
      ? `Write ${takers.map((name) => `${name}=${word}`).join(' or ')}.`
      : suggestion(word, new Set(options.flatMap(({ values }) => values.filter(isWord))));
  throw new FemError('invalid-input', `In "${label}", "${word}" names no single option. ${advice}`);
}

function optionsOf(label: string, table: readonly MethodDescription[]): Record<string, unknown> {
  const [name, ...parts] = label.split(':').map((part) => part.trim());
  const method = table.find((known) => known.name === name);
  if (!method && name !== 'auto') {
    const names = ['auto', 'all', ...table.map((known) => known.name)];
    throw new FemError('invalid-input', `Unknown method "${name}". ${suggestion(name, names)}`);
  }
  const options = parts.map((part): [string, unknown] => {
    const [, key, value] = /^([^=]*)=(.*)$/s.exec(part) ?? [];
    return key === undefined
      ? [optionTaking(part, method, label), readValue(part, label)]
      : [key.trim(), readValue(value, label)];
  });
  return { ...Object.fromEntries(options), name };
}

const variantLabels = ({ name, variants }: MethodDescription): string[] =>
  variants.length > 0 ? variants.map((variant) => `${name}:${variant.name}`) : [name];

/** The labels that `all` or `NAME:all` stands for. */
function expanded(label: string, table: readonly MethodDescription[]): string[] | undefined {
  if (label === 'all') return table.flatMap(variantLabels);
  const method = table.find(({ name }) => label === `${name}:all`);
  return method && variantLabels(method);
}

/** Each method with its defaults, and the variants that a plugin has added. */
const defaultLabels = (table: readonly MethodDescription[]): string[] =>
  table.flatMap(({ name, variants }) => [
    name,
    ...variants.filter(({ isAdded }) => isAdded).map((variant) => `${name}:${variant.name}`),
  ]);

/** Reads labels such as `supg`, `afc:bjk`, `afc:bjk:gammaScale=2` and `sold:all`. A slip in one throws. */
export function entrantsOf(
  { spec, source, parameters }: Problem,
  labels?: readonly string[],
): Entrant[] {
  const table = describeMethods();
  const is = new Values(parameters, spec.time !== undefined);
  const entrant = (label: string, isImplied: boolean): Entrant => {
    const options = optionsOf(label, table);
    const resolve = (): MethodChoice =>
      withDegreeZero(
        resolveMethod(options, is, new Source(`"${label}"`)),
        spec.element.degree,
        source,
      );
    if (!isImplied) resolve();
    return { label, isImplied, resolve };
  };
  if (labels?.length === 0)
    throw new FemError('invalid-input', 'Name at least one method to compare.');
  const entrants = labels
    ? labels.flatMap(
        (label) =>
          expanded(label, table)?.map((own) => entrant(own, true)) ?? entrant(label, false),
      )
    : defaultLabels(table).map((label) => entrant(label, true));
  return entrants.filter(
    ({ label }, k) => entrants.findIndex((other) => other.label === label) === k,
  );
}
