import type { Field } from '@fem/assembly';
import { FemError, suggestion } from '@fem/core';
import { compile, constant, constantValue, parse } from '@fem/expression';
import type { Expression, PointFunction } from '@fem/expression';
import * as z from 'zod';
import { formulaField } from '../setup/formula-field.js';

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'object')
    return `the keys ${Object.keys(value).slice(0, 5).join(', ') || '{}'}`;
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** The error setting of a schema that wants `what`. */
export function wanting(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined
        ? `This key is missing; it takes ${what}.`
        : `Expected ${what}, but found ${shown(input)}.`,
  };
}

/** A map with just these keys. `elsewhere` may explain a key that belongs to something else. */
export function keys<Shape extends z.ZodRawShape>(
  shape: Shape,
  elsewhere?: (key: string) => string | undefined,
): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? (elsewhere?.(issue.keys[0]) ??
          `Unknown key ${shown(issue.keys[0])}. ${suggestion(issue.keys[0], known)}`)
        : wanting(`a map with the keys ${known.join(', ')}`).error(issue),
  });
}

/** A check that a map has exactly one of some keys. */
export function exactlyOne(
  names: readonly string[],
): (value: object, context: z.RefinementCtx) => void {
  return (value, context) => {
    const given = names.filter((name) => (value as Record<string, unknown>)[name] !== undefined);
    if (given.length === 1) return;
    const found = given.length === 0 ? 'none' : given.join(' and ');
    context.addIssue({
      code: 'custom',
      message: `Exactly one of ${names.join(', ')} is needed here, but found ${found}.`,
    });
  };
}

export function choice<const Word extends string>(
  words: readonly Word[],
): z.ZodEnum<{ [K in Word]: K }> {
  return z.enum(words, {
    error: ({ input }) =>
      typeof input === 'string'
        ? `Unknown value ${shown(input)}. ${suggestion(input, words)}`
        : wanting(`one of ${words.join(', ')}`).error({ input }),
  }) as z.ZodEnum<{ [K in Word]: K }>;
}

export const listOf = <Item extends z.ZodType>(item: Item, what: string): z.ZodArray<Item> =>
  z.array(item, wanting(`a list of ${what}`));

export const flag = (): z.ZodType<boolean> =>
  z.union(
    [z.boolean(), z.enum(['true', 'false']).transform((word) => word === 'true')],
    wanting('true or false'),
  );

/** A name. YAML makes a number of one that is all digits. */
export const text = (): z.ZodType<string> =>
  z.union([z.string(), z.number().transform(String)], wanting('text'));

/** Makes what a transform throws an issue of the schema, so that it gets its key and line. */
function caught<In, Out>(
  convert: (value: In) => Out,
): (value: In, context: z.RefinementCtx<In>) => Out {
  return (value, context) => {
    try {
      return convert(value);
    } catch (error) {
      if (!(error instanceof FemError)) throw error;
      context.issues.push({
        code: 'custom',
        message: error.message,
        input: value,
        params: { code: error.code },
      });
      return z.NEVER;
    }
  };
}

export interface Limits {
  readonly above?: number;
  readonly least?: number;
  readonly most?: number;
  readonly whole?: boolean;
  readonly among?: readonly number[];
}

function describeLimits({ above, least, most, whole, among }: Limits): string {
  if (among) return among.join(' or ');
  const parts = [
    above !== undefined && `above ${above}`,
    least !== undefined && `at least ${least}`,
    most !== undefined && `at most ${most}`,
  ];
  return `a ${whole ? 'whole ' : ''}number ${parts.filter(Boolean).join(' and ')}`.trim();
}

/** The schemas of values that may be formulas, which depend on the problem's parameters. */
export class Values {
  constructor(
    readonly parameters: ReadonlyMap<string, number>,
    /** True for a problem with a `time` key, where some methods have other options and defaults. */
    readonly isTransient = false,
    /** For a system: the names of its fields, and whether it has a mesh. */
    readonly system?: { readonly names: readonly string[]; readonly hasMesh: boolean },
  ) {}

  /** One of some words, and true or false: here for the options of a plugin, which imports nothing. */
  readonly choice = choice;
  readonly flag = flag;

  /** In a system the fields take the place of `u`; with no mesh, their updated values too. */
  private parse(value: number | string, given: string[]): Expression {
    const { names = ['u'], hasMesh = true } = this.system ?? {};
    const unknowns = hasMesh ? names : [...names, ...names.map((name) => `${name}_new`)];
    const variables = given.flatMap((name) => (name === 'u' ? unknowns : name));
    return typeof value === 'number'
      ? constant(value)
      : parse(value, { variables, constants: this.parameters });
  }

  private toNumber(value: number | string, limits: Limits): number {
    const { above = -Infinity, least = -Infinity, most = Number.MAX_VALUE, whole } = limits;
    const exact = constantValue(this.parse(value, [])) ?? NaN;
    // A count such as 0.3/0.1 misses a whole number by rounding alone.
    const result = whole && Math.abs(exact - Math.round(exact)) < 1e-9 ? Math.round(exact) : exact;
    const isAmong = limits.among?.includes(result) ?? true;
    if (
      isAmong &&
      result > above &&
      result >= least &&
      result <= most &&
      (!whole || Number.isInteger(result))
    )
      return result;
    throw new FemError('invalid-input', wanting(describeLimits(limits)).error({ input: result }));
  }

  /** A number, or a formula of the parameters. */
  number(limits: Limits = {}): z.ZodType<number> {
    return z
      .union([z.number(), z.string()], wanting(describeLimits(limits)))
      .transform(caught((value) => this.toNumber(value, limits)));
  }

  /** One of some words, or else a number. */
  wordOrNumber<const Word extends string>(
    words: readonly Word[],
    limits: Limits = {},
  ): z.ZodType<Word | number> {
    const convert = (value: string | number): Word | number => {
      if (words.includes(value as Word)) return value as Word;
      if (
        typeof value === 'string' &&
        /^[a-z][\w-]*$/i.test(value) &&
        !this.parameters.has(value)
      ) {
        throw new FemError(
          'invalid-input',
          `Unknown value ${shown(value)}. ${suggestion(value, [...words, 'a number'])}`,
        );
      }
      return this.toNumber(value, limits);
    };
    return z
      .union([z.enum(words), z.number(), z.string()], wanting(`${words.join(', ')} or a number`))
      .transform(caught(convert));
  }

  /** A formula of the parameters and these variables. */
  formula(...variables: string[]): z.ZodType<Expression> {
    return z
      .union([z.number(), z.string()], wanting('a number or a formula'))
      .transform(caught((value) => this.parse(value, variables)));
  }

  /** A formula as a coefficient, for a method's option. A report shows it as it was written. */
  field(...variables: string[]): z.ZodType<Field> {
    const convert = (value: number | string): Field =>
      Object.assign(formulaField(this.parse(value, variables), `The formula ${shown(value)}`), {
        toJSON: () => value,
      });
    return z
      .union([z.number(), z.string()], wanting('a number or a formula'))
      .transform(caught(convert));
  }

  /** A formula as a plain function, for a method's option. A report shows it as it was written. */
  func(...variables: string[]): z.ZodType<PointFunction> {
    const convert = (value: number | string): PointFunction =>
      Object.assign(compile(this.parse(value, variables), variables), {
        toJSON: () => value,
      });
    return z
      .union([z.number(), z.string()], wanting('a number or a formula'))
      .transform(caught(convert));
  }

  /** Coordinates. In 1D a bare number will do. */
  point(): z.ZodType<number[]> {
    return z.union(
      [listOf(this.number(), 'coordinates'), this.number().transform((x) => [x])],
      wanting('a point such as [0.5, 0.5]'),
    );
  }
}
