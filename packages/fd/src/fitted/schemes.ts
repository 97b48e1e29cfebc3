// The difference schemes of Lamač (2017), "Adaptive methods for singularly perturbed partial
// differential equations", chapter 2.
import { bindEquation, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model, Terms } from '@fem/assembly';
import { withStepping } from '@fem/assembly/parts';
import { checkKeys, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import {
  asConvective,
  needsConvectiveForm,
  needsLinearIntervals,
  refuse,
} from '@fem/stabilize/parts';
import { fivePointObstacle, fivePointTerm } from './five-point.js';
import { greenTerm } from './green.js';
import { threePointTerm } from './three-point.js';

/** The options of `exponentialFitting`. */
export interface ExponentialFittingOptions {
  /** The width of the stencil. Default 3. */
  readonly points?: 3 | 5;
}

/** Why the schemes of this file cannot solve a problem, if they cannot. */
export function fittedObstacle(
  model: Model,
  { points }: ExponentialFittingOptions = {},
): string | undefined {
  return (
    needsLinearIntervals(model) ??
    needsConvectiveForm(model) ??
    (points === 5 ? fivePointObstacle(model) : undefined)
  );
}

function checkedModel(
  name: string,
  space: Space,
  equation: Equation,
  options?: ExponentialFittingOptions,
): Model {
  const model = bindEquation(space, equation);
  refuse(name, fittedObstacle(model, options));
  return asConvective(model);
}

/** In time, each node stores for itself, as in any difference scheme. */
const schemeOf = (model: Model, ...terms: Terms): Discretization =>
  withStepping(systemOfTerms(model, terms), { isLumped: true });

/** One-sided differences in 1D. Monotone, and of first order away from layers, which it smears. */
export function upwind(space: Space, equation: Equation): Discretization {
  return schemeOf(checkedModel('upwind', space, equation), threePointTerm('upwind'));
}

/**
 * Central differences in 1D with the diffusion ε Pe coth Pe. Monotone, nodally exact for constant
 * data, and otherwise of first order however small ε is.
 */
export function ilinAllenSouthwell(space: Space, equation: Equation): Discretization {
  return schemeOf(checkedModel('ilin-allen-southwell', space, equation), threePointTerm('optimal'));
}

/**
 * Linear elements in 1D, tested with the local Green's functions. Without a reaction it is nodally
 * exact for any diffusion, velocity and source, on any mesh.
 */
export function localGreen(space: Space, equation: Equation): Discretization {
  return schemeOf(checkedModel('local-green', space, equation), greenTerm);
}

/**
 * The stencil in 1D that is exact for 1, x and e^(bx/ε), which is `ilinAllenSouthwell`; or the one of
 * five points that is exact for x² and x e^(bx/ε) too. That is of second order, but not monotone.
 */
export function exponentialFitting(
  space: Space,
  equation: Equation,
  options: ExponentialFittingOptions = {},
): Discretization {
  checkKeys(options, ['points'], 'the options of exponential-fitting');
  const { points = 3 } = options;
  if (points !== 3 && points !== 5)
    throw new FemError('invalid-input', `points must be 3 or 5, not ${points}.`);
  const model = checkedModel('exponential-fitting', space, equation, options);
  return schemeOf(
    model,
    threePointTerm('optimal'),
    ...(points === 5 ? [fivePointTerm(model)] : []),
  );
}
