import * as z from 'zod';
import { isRecord } from '../file/overrides.js';
import { Source } from '../file/source.js';
import { validate } from '../schema/validate.js';
import { choice, keys, Values } from '../schema/values.js';
import { entriesOf, type Entry, type Method, type MethodChoice } from './method.js';
import { findMethod, methodNames, methods } from './table.js';

/** Says whose option `key` is, if it belongs to another variant or method. */
function ownerOf(key: string, method: Method | undefined, is: Values): string | undefined {
  const has = (entry: Entry): boolean => Object.hasOwn(entry.options?.(is) ?? {}, key);
  const otherKind = new Values(new Map(), !is.isTransient);
  const entries = method ? [method, ...Object.values(method.variants?.entries ?? {})] : [];
  if (
    !entries.some(has) &&
    entries.some(({ options }) => Object.hasOwn(options?.(otherKind) ?? {}, key))
  )
    return `"${key}" is an option of ${method!.name} only in a problem ${is.isTransient ? 'without' : 'with'} a "time" key.`;
  const variantsWith = ({ variants }: Method): string[] =>
    Object.keys(variants?.entries ?? {}).filter((name) => has(variants!.entries[name]));
  const siblings = method ? variantsWith(method) : [];
  if (siblings.length > 0)
    return `"${key}" is an option of ${method!.variants!.key}: ${siblings.join(', ')} only.`;
  const owners = methods.filter(
    (other) => has(other) || other.variants?.key === key || variantsWith(other).length > 0,
  );
  if (owners.length === 0) return undefined;
  return `"${key}" is not an option of ${method?.name ?? 'auto'}, but of ${owners.map(({ name }) => name).join(', ')}.`;
}

/** The schema of a method, or of `auto`, in one of its variants. */
function optionsSchema(
  method: Method | undefined,
  variant: string | undefined,
  is: Values,
): z.ZodType {
  const shape: Record<string, z.ZodType> = { name: z.literal(method?.name ?? 'auto') };
  const variants = method?.variants;
  if (variants) {
    const word = z.literal(variant).describe(variants.entries[variant!].summary);
    shape[variants.key] = variant === variants.default ? word.default(variant) : word;
  }
  for (const entry of method
    ? entriesOf(method, variants ? { [variants.key]: variant } : {})
    : []) {
    Object.assign(shape, entry.options?.(is));
  }
  return keys(shape, (key) => ownerOf(key, method, is));
}

/** Every form that the key `method` can take, for the JSON Schema. */
export function anyMethodSchema(is: Values): z.ZodType {
  const forms = methods.flatMap((method) =>
    (method.variants ? Object.keys(method.variants.entries) : [undefined]).map((variant) =>
      optionsSchema(method, variant, is),
    ),
  );
  return z.union([z.enum(methodNames()), optionsSchema(undefined, undefined, is), ...forms]);
}

/** Validates the key `method`, and fills in every default. */
export function resolveMethod(given: unknown, is: Values, source: Source): MethodChoice {
  const path = ['method'];
  const options = isRecord(given)
    ? given
    : { name: validate(choice(methodNames()), given ?? 'auto', source, path) };
  const method = findMethod(
    validate(choice(methodNames()), options.name, source, [...path, 'name']),
  );
  const variants = method?.variants;
  const variant =
    variants &&
    validate(
      choice(Object.keys(variants.entries)),
      options[variants.key] ?? variants.default,
      source,
      [...path, variants.key],
    );
  const valid = validate(optionsSchema(method, variant, is), options, source, path) as MethodChoice;
  return { ...valid, ...method?.complete?.(valid) };
}

/** A method that the code picks, with the defaults of the options that it does not give. */
export function methodWithDefaults(
  given: string | MethodChoice,
  isTransient: boolean,
): MethodChoice {
  return resolveMethod(given, new Values(new Map(), isTransient), new Source());
}

/** No continuous space has degree 0, so the one method that does takes it as an option. */
export function withDegreeZero(method: MethodChoice, degree: number, source: Source): MethodChoice {
  if (degree !== 0) return method;
  if (method.name === 'raviart-thomas') return { degree, ...method };
  throw source.error(
    ['element', 'degree'],
    'Expected a whole number from 1 to 4; only raviart-thomas has degree 0.',
  );
}
