import { FemError } from './error.js';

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
