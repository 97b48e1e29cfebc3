import { functions } from './operators.js';
import type { FunctionName } from './operators.js';

/** The source of a regular expression for a name. */
export const NAME = '[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*';
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');

export const PI_NAMES = ['pi', 'π'];
export const WORD_OPERATORS = ['and', 'or', 'not'];
/** Space, time and the solution. */
export const STANDARD_VARIABLES = ['x', 'y', 'z', 't', 'u'];

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(functions, name);
}

/** Whether the language itself gives the name a meaning. */
export function isBuiltIn(name: string): boolean {
  return isFunctionName(name) || PI_NAMES.includes(name) || WORD_OPERATORS.includes(name);
}

/** Whether a parameter cannot have this name: a function, `pi`, `and or not`, or `x y z t u`. */
export function isReservedName(name: string): boolean {
  return isBuiltIn(name) || STANDARD_VARIABLES.includes(name);
}

/**
 * Whether a formula reads this as one name: a letter of any alphabet or `_`, then more of those or
 * digits. A valid name may still be reserved.
 */
export function isValidName(name: string): boolean {
  return WHOLE_NAME.test(name);
}
