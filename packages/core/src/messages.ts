import { FemError } from './error.js';

/** The error for an argument that makes no sense. */
export function invalidInput(message: string): FemError {
  return new FemError('invalid-input', message);
}

/** A user's value, as a message quotes it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (typeof value === 'function') return 'a function';
  if (!Array.isArray(value))
    return value && typeof value === 'object' ? 'an object' : String(value);
  const items = value.slice(0, 6).map((item) => (Array.isArray(item) ? '[…]' : shown(item)));
  return `[${items.join(', ')}${value.length > 6 ? ', …' : ''}]`;
}

/** A position, as a message gives it: "(0.5, 0.333333)". */
export function shownPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (x) => +x.toPrecision(6)).join(', ')})`;
}
