import { referenceCells, type ShapeName } from '@fem/mesh';
import { MAX_LAGRANGE_DEGREE } from '@fem/spaces';
import * as z from 'zod';
import { Values } from '../schema/values.js';
import { asWritten, type Entry, type Method } from './method.js';
import { methods } from './table.js';

/** An option of a method, as plain data. */
export interface OptionDescription {
  readonly name: string;
  /** The words it takes, and "number" if it takes one. */
  readonly values: readonly string[];
  readonly default?: unknown;
  /** Set if only problems in time, or only steady ones, take the option. */
  readonly only?: 'time' | 'steady';
  /** The values and the default in time, if they are not the steady ones. */
  readonly inTime?: Pick<OptionDescription, 'values' | 'default'>;
  readonly description: string;
}

/** A method or one of its variants, as plain data. */
export interface EntryDescription {
  readonly name: string;
  readonly summary: string;
  readonly guarantee: string;
  readonly citation: string;
  readonly degrees: readonly number[];
  readonly cells: readonly ShapeName[];
  readonly options: readonly OptionDescription[];
  /** True for a variant from `addMethod`. */
  readonly isAdded?: boolean;
}

/** A row of the method table, as plain data. */
export interface MethodDescription extends EntryDescription {
  /** `fields`: it also solves coupled fields on a mesh. `ode`: it is for systems of ODEs alone. */
  readonly systems?: Method['systems'];
  /** The option that picks one of `variants`. */
  readonly variantKey?: string;
  readonly variants: readonly EntryDescription[];
}

function valuesOf(schema: z.core.JSONSchema.BaseSchema): string[] {
  if (schema.anyOf) return [...new Set(schema.anyOf.flatMap(valuesOf))];
  if (schema.enum) return schema.enum.map(String);
  return [schema.type ?? []].flat().filter((type) => type === 'number');
}

function optionsOf({ options }: Entry, isTransient: boolean): OptionDescription[] {
  return Object.entries(options?.(new Values(new Map(), isTransient)) ?? {}).map(
    ([name, schema]) => ({
      name,
      values: valuesOf(z.toJSONSchema(schema, { io: 'input' })),
      default: asWritten(schema.safeParse(undefined).data),
      description: schema.description ?? '',
    }),
  );
}

function describeOptions(entry: Entry): OptionDescription[] {
  const [steady, transient] = [optionsOf(entry, false), optionsOf(entry, true)];
  const shared = steady.map((option): OptionDescription => {
    const twin = transient.find(({ name }) => name === option.name);
    if (!twin) return { ...option, only: 'steady' };
    const [own, inTime] = [option, twin].map((of) => ({ values: of.values, default: of.default }));
    if (JSON.stringify(own) === JSON.stringify(inTime)) return option;
    return { ...option, description: twin.description, inTime };
  });
  const added = transient.filter(({ name }) => !steady.some((option) => option.name === name));
  return [...shared, ...added.map((option) => ({ ...option, only: 'time' as const }))];
}

/** A variant inherits what it does not state from its method. */
function describeEntry(name: string, entry: Entry, method: Method): EntryDescription {
  const { degrees, shapes } = { ...method.supports, ...entry.supports };
  return {
    name,
    summary: entry.summary,
    guarantee: entry.guarantee ?? method.guarantee ?? '',
    citation: entry.citation ?? method.citation ?? '',
    degrees:
      degrees ?? Array.from({ length: method.maxDegree ?? MAX_LAGRANGE_DEGREE }, (_, k) => k + 1),
    cells: shapes ?? referenceCells.map((cell) => cell.name),
    options: describeOptions(entry),
    isAdded: entry.isAdded,
  };
}

/** The method table as plain data. */
export function describeMethods(): MethodDescription[] {
  return methods.map((method) => {
    const own = { ...describeEntry(method.name, method, method), systems: method.systems };
    if (!method.variants) return { ...own, variants: [] };
    const { key, entries, default: standard } = method.variants;
    const selector = {
      name: key,
      values: Object.keys(entries),
      default: standard,
      description: 'Picks one of the variants.',
    };
    return {
      ...own,
      options: [selector, ...own.options],
      variantKey: key,
      variants: Object.entries(entries).map(([name, entry]) => describeEntry(name, entry, method)),
    };
  });
}
