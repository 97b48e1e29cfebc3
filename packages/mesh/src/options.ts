import { FemError, suggestion } from '@fem/core';

/** The error for an argument that makes no sense. */
export function invalidInput(message: string): FemError {
  return new FemError('invalid-input', message);
}

/** A user's value, as a message quotes it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (!Array.isArray(value)) return value && typeof value === 'object' ? 'an object' : `${value}`;
  const items = value.slice(0, 6).map((item) => (Array.isArray(item) ? '[…]' : shown(item)));
  return `[${items.join(', ')}${value.length > 6 ? ', …' : ''}]`;
}

/** Refuses options other than the `known` ones. `owner` is a noun, such as "rectangle". */
export function checkKeys(options: object, known: readonly string[], owner: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidInput(
      `The ${owner} takes the options { ${known.join(', ')} }, not ${shown(options)}.`,
    );
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    throw invalidInput(`The ${owner} has no option ${shown(key)}. ${suggestion(key, known)}`);
  }
}

/** Refuses a value that is not one of the choices. `what` is a noun, such as "shape". */
export function checkChoice(value: string, choices: readonly string[], what: string): void {
  if (choices.includes(value)) return;
  throw invalidInput(`The ${what} cannot be ${shown(value)}. ${suggestion(`${value}`, choices)}`);
}
