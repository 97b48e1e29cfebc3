import { algebraicMethods } from './algebraic.js';
import type { Method } from './method.js';
import { stabilizedMethods } from './stabilized.js';

/** Every method. Validation, `fem methods`, the JSON Schema and the manual all read this table. */
export const methods: readonly Method[] = [...stabilizedMethods, ...algebraicMethods];

export const methodNames = (): string[] => ['auto', ...methods.map(({ name }) => name)];

export const findMethod = (name: string): Method | undefined =>
  methods.find((method) => method.name === name);
