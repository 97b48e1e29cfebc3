import type { Coefficient, Field, Model } from '@fem/assembly';
import { resolveBounds, toField, variesInTime } from '@fem/assembly/parts';
import { FemError } from '@fem/core';

/**
 * [lower, upper], each a number, a function of position or null for none; or `data`, for the bounds
 * that the maximum principle gives.
 */
export type BoundsOption = readonly [Coefficient | null, Coefficient | null] | 'data';

/** The two bounds as fields. One that is absent is undefined. */
export type BoundFields = readonly [Field | undefined, Field | undefined];

/** Checks the option, and finds the bounds of the data if it asks for them. */
export function boundFields(model: Model, option: BoundsOption): BoundFields {
  const bounds = resolveBounds(model, option);
  const fieldOf = (side: 0 | 1, none: number): Field | undefined => {
    if (bounds[side] === null || bounds[side] === none) return undefined;
    const field = toField(bounds[side], `The ${side ? 'upper' : 'lower'} bound`);
    if (field.usesSolution)
      throw new FemError('invalid-input', `${field.label} cannot depend on u.`);
    return field;
  };
  return [fieldOf(0, -Infinity), fieldOf(1, Infinity)];
}

/** True if a bound depends on time. */
export const boundsMove = (fields: BoundFields): boolean =>
  fields.some((field) => field && variesInTime(field));
