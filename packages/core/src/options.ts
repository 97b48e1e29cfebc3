import { invalidInput, shown } from './messages.js';
import { suggestion } from './spelling.js';

/** Refuses a key that is not among `known`, so that a misspelt option is never silently dropped. */
export function checkKeys(options: object, known: readonly string[], where: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw invalidInput(`Expected { ${known.join(', ')} } as ${where}, not ${shown(options)}.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw invalidInput(`Unknown key ${shown(unknown)} in ${where}. ${suggestion(unknown, known)}`);
}

/** Refuses a value that is not among `choices`. */
export function checkChoice(value: unknown, choices: readonly string[], name: string): void {
  if (choices.includes(value as string)) return;
  throw invalidInput(
    `Unknown ${name} ${shown(String(value))}. ${suggestion(String(value), choices)}`,
  );
}

/** Refuses anything but a finite number above 0. */
export function checkPositive(value: unknown, name: string): void {
  if (typeof value === 'number' && value > 0 && value < Infinity) return;
  throw invalidInput(`${name} must be a positive number, not ${shown(value)}.`);
}

/** Refuses anything but a finite number of at least 0. */
export function checkNonNegative(value: unknown, name: string): void {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return;
  throw invalidInput(`${name} must be a number of at least 0, not ${shown(value)}.`);
}

/** Refuses anything but a whole number from `least` to `most`. */
export function checkWhole(value: unknown, name: string, least: number, most = Infinity): void {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most)
    return;
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  throw invalidInput(`${name} must be a whole number ${range}, not ${shown(value)}.`);
}

/** Refuses anything but true or false. */
export function checkSwitch(value: unknown, name: string): void {
  if (typeof value === 'boolean') return;
  throw invalidInput(`${name} must be true or false, not ${shown(value)}.`);
}
