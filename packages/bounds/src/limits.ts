import { impliedBounds } from '@fem/assembly';
import type { Coefficient, Field, Model } from '@fem/assembly';
import { startingGuess, toField, variesInTime } from '@fem/assembly/parts';
import { FemError } from '@fem/core';

/**
 * [lower, upper], each a number, a function of position or null for none; or `data`, for the bounds
 * that the maximum principle gives.
 */
export type BoundsOption = readonly [Coefficient | null, Coefficient | null] | 'data';

/** The two bounds as fields. One that is absent is undefined. */
export type Limits = readonly [Field | undefined, Field | undefined];

/** The bounds that the data imply before anything is known of the solution, if there are any. */
export function dataBounds(model: Model): [number, number] | undefined {
  const pulls = [
    ...model.materials.flatMap(({ reaction, source }) => [reaction, source]),
    ...model.facets.conditions.flatMap(({ value, coefficient }) => [value, coefficient]),
  ];
  if (pulls.some((field) => field?.usesSolution)) return undefined;
  return impliedBounds(model, model.isNonlinear ? startingGuess(model) : undefined);
}

/** Checks the option, and finds the bounds of the data if it asks for them. */
export function resolveLimits(model: Model, option: BoundsOption): Limits {
  if (option === 'data' && model.step) {
    throw new FemError(
      'unsupported',
      'bounds: data is for steady problems, since in time the bounds depend on the whole run. Give them as bounds: [lower, upper], with null for none, or take fct.',
    );
  }
  const bounds = option === 'data' ? dataBounds(model) : option;
  if (option === 'data' && !bounds) {
    throw new FemError(
      'invalid-input',
      'The data imply no bounds that can be known before solving. Give them as bounds: [lower, upper], with null for none.',
    );
  }
  if (!Array.isArray(bounds) || bounds.length !== 2) {
    throw new FemError(
      'invalid-input',
      'The option bounds must be [lower, upper], with null for none, or the word data.',
    );
  }
  const limit = (side: 0 | 1, none: number): Field | undefined => {
    if (bounds[side] === null || bounds[side] === none) return undefined;
    const field = toField(bounds[side], `The ${side ? 'upper' : 'lower'} bound`);
    if (field.usesSolution)
      throw new FemError('invalid-input', `${field.label} cannot depend on u.`);
    return field;
  };
  return [limit(0, -Infinity), limit(1, Infinity)];
}

/** True if a bound depends on time. */
export const limitsMove = (limits: Limits): boolean =>
  limits.some((limit) => limit && variesInTime(limit));

/** True if no material has a velocity. */
export const isAtRest = ({ materials }: Model): boolean =>
  materials.every(({ velocity }) => velocity.every(({ constant }) => constant === 0));
