// What the method table says about a choice of method.
import type {
  EntryDescription,
  MethodChoice,
  MethodDescription,
  OptionDescription,
} from '@fem/problem';
import { methods } from 'virtual:catalogue';
import { isRecord, type Data } from './yaml-edit.js';

/** The methods for a kind of problem: one field, coupled fields, or ordinary differential equations. */
export function methodNames({ fields, mesh }: Data = {}): string[] {
  const suits = ({ systems }: MethodDescription): boolean =>
    fields ? systems === (mesh ? 'fields' : 'ode') : systems !== 'ode';
  return methods.filter(suits).map(({ name }) => name);
}

/** The value of a problem's key `method`, in its long form. */
export function choiceOf(given: unknown): MethodChoice {
  if (isRecord(given)) return { ...given, name: String(given.name) };
  return { name: typeof given === 'string' ? given : 'auto' };
}

const rowOf = ({ name }: MethodChoice): MethodDescription | undefined =>
  methods.find((method) => method.name === name);

/** The method's entry, and that of its variant if it has variants. */
export function entriesOf(choice: MethodChoice): EntryDescription[] {
  const row = rowOf(choice);
  if (!row?.variantKey) return row ? [row] : [];
  const selector = row.options.find(({ name }) => name === row.variantKey);
  const chosen = choice[row.variantKey] ?? selector?.default;
  return [row, ...row.variants.filter(({ name }) => name === chosen)];
}

/** The options that apply, with the values and defaults that they have here. */
export function optionsOf(choice: MethodChoice, isInTime: boolean): OptionDescription[] {
  const options = entriesOf(choice)
    .flatMap((entry) => entry.options)
    .filter(({ only }) => only !== (isInTime ? 'steady' : 'time'))
    .map((option) => (isInTime ? { ...option, ...option.inTime } : option));
  // A variant's own form of an option comes later, and wins.
  return [...new Map(options.map((option) => [option.name, option])).values()];
}

/** Sets an option, or with undefined removes it. Options of a variant that is left go too. */
export function withOption(
  choice: MethodChoice,
  option: string,
  value: unknown,
  isInTime: boolean,
): MethodChoice {
  const changed: MethodChoice = { ...choice, [option]: value };
  const kept = optionsOf(changed, isInTime).filter(({ name }) => changed[name] !== undefined);
  return {
    name: choice.name,
    ...Object.fromEntries(kept.map(({ name }) => [name, changed[name]])),
  };
}
