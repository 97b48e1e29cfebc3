import { FemError } from '@fem/core';
import type { Memory } from './stepper.js';

/** Copies what `like` names out of a saved state, and refuses a state of another shape. */
export function recover<Shape extends Memory>(memory: Memory, like: Shape): Shape {
  const entries = Object.entries(like).map(([key, model]) => {
    const value = memory?.[key];
    if (typeof model === 'number' && Number.isFinite(value)) return [key, value];
    if (typeof model === 'object' && typeof value === 'object' && value?.length === model.length)
      return [key, Float64Array.from(value)];
    throw new FemError(
      'invalid-input',
      `The state to resume has no fitting "${key}". It must come from a run with the same mesh, method and scheme.`,
    );
  });
  return Object.fromEntries(entries);
}
