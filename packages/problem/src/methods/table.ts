import { algebraicMethods } from './algebraic.js';
import { constrainedMethods } from './constrained.js';
import { discontinuousMethods } from './discontinuous.js';
import { fittedMethods } from './fitted.js';
import type { Method } from './method.js';
import { mixedMethods } from './mixed.js';
import { patchMethods } from './patch.js';
import { stabilizedMethods } from './stabilized.js';
import { submeshMethods } from './submesh.js';
import { odeMethods } from './systems.js';
import { transientMethods } from './transient.js';

/** Every method. Validation, `fem methods`, the JSON Schema and the manual all read this table. */
export const methods: Method[] = [
  ...stabilizedMethods,
  ...patchMethods,
  ...algebraicMethods,
  ...constrainedMethods,
  ...mixedMethods,
  ...discontinuousMethods,
  ...submeshMethods,
  ...fittedMethods,
  ...transientMethods,
  ...odeMethods,
];

export const methodNames = (): string[] => ['auto', ...methods.map(({ name }) => name)];

export const findMethod = (name: string): Method | undefined =>
  methods.find((method) => method.name === name);
