import { FemError } from '@fem/core';
import { impliedBounds } from './implied-bounds.js';
import type { Model } from './model.js';
import { startingGuess } from './starting-guess.js';

const ADVICE = 'Give them as bounds: [lower, upper], with null for none';

/** The bounds that the data imply before anything is known of the solution, if there are any. */
export function dataBounds(model: Model): [number, number] | undefined {
  const pulls = [
    ...model.materials.flatMap(({ reaction, source }) => [reaction, source]),
    ...model.facets.conditions.flatMap(({ value, coefficient }) => [value, coefficient]),
  ];
  if (pulls.some((field) => field?.usesSolution)) return undefined;
  return impliedBounds(model, model.isNonlinear ? startingGuess(model) : undefined);
}

/** A method's option `bounds` as a pair: the given one, or for `data` that of `dataBounds`. */
export function resolveBounds<Bound>(
  model: Model,
  option: readonly [Bound, Bound] | 'data',
): readonly [Bound | number, Bound | number] {
  if (option !== 'data') {
    if (Array.isArray(option) && option.length === 2) return option;
    throw new FemError(
      'invalid-input',
      'The option bounds must be [lower, upper], with null for none, or the word data.',
    );
  }
  if (model.step) {
    throw new FemError(
      'unsupported',
      `bounds: data is for steady problems, since in time the bounds depend on the whole run. ${ADVICE}, or take fct.`,
    );
  }
  const bounds = dataBounds(model);
  if (bounds) return bounds;
  throw new FemError(
    'invalid-input',
    `The data imply no bounds that can be known before solving. ${ADVICE}.`,
  );
}
