// Completes keys and words from the JSON Schema of a problem file.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { schema } from 'virtual:catalogue';
import { pathBefore } from './path.js';

interface Schema {
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly description?: string;
}

/** The forms that a value can take. A list stands for its entries. */
function formsOf(given: Schema | boolean | undefined): Schema[] {
  if (typeof given !== 'object') return [];
  return [given, ...[given.items, ...(given.anyOf ?? [])].flatMap(formsOf)];
}

function formsAt(path: readonly string[]): Schema[] {
  const inside = (forms: Schema[], key: string): Schema[] =>
    forms.flatMap((form) => formsOf(form.properties?.[key] ?? form.additionalProperties));
  return path.reduce(inside, formsOf(schema));
}

const keysOf = ({ properties = {} }: Schema): Completion[] =>
  Object.entries(properties).map(([label, { description }]) => ({
    label,
    apply: `${label}: `,
    info: description,
  }));

const wordsOf = (form: Schema): Completion[] =>
  (form.enum ?? [form.const]).flatMap((label) => (typeof label === 'string' ? { label } : []));

export function completeProblem(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\w-]*/)!;
  if (word.text.replace(/^-/, '') === '' && !context.explicit) return null;
  const place = pathBefore(context.state.sliceDoc(0, word.from));
  if (!place) return null;
  const found = formsAt(place.path).flatMap(place.isKey ? keysOf : wordsOf);
  const options = [...new Map(found.map((option) => [option.label, option])).values()];
  return { from: word.from, options, validFor: /^[\w-]*$/ };
}
