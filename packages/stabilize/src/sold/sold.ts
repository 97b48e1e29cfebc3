import { bindEquation, galerkinTerm } from '@fem/assembly';
import type { Discretization, Equation, Model, Term } from '@fem/assembly';
import { checkChoice, checkKeys, checkPositive, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { checkNonNegative, needsLinearTriangles, refuse } from '../limits.js';
import type { TauRule } from '../residual-term.js';
import { startingFromSupg, supgTerm } from '../supg.js';
import { tauRule } from '../tau.js';
import { cellKernel } from './cell-kernel.js';
import { edgeKernel } from './edge-kernel.js';
import { SoldState } from './state.js';
import { variants, type SoldConstants, type Variant } from './variants.js';

/** The label of a SOLD method in John and Knobloch (2005). */
export type SoldVariant = keyof typeof variants;

/** A variant, by default `klr02-2`, and those constants that `soldDefaults` lists for it. */
export interface SoldOptions extends Partial<SoldConstants> {
  readonly variant?: SoldVariant;
}

const DEFAULT_VARIANT = 'klr02-2';

function variantNamed(name: SoldVariant): Variant {
  checkChoice(name, Object.keys(variants), 'variant');
  return variants[name];
}

/** The constants that a variant takes, with their defaults. */
export function soldDefaults(variant: SoldVariant): Partial<SoldConstants> {
  return { ...variantNamed(variant).defaults };
}

function constantsOf(name: SoldVariant, given: Partial<SoldConstants>): SoldConstants {
  const constants: Record<string, number> = soldDefaults(name);
  checkKeys(given, ['variant', ...Object.keys(constants)], `the options of sold, variant ${name}`);
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    (key === 'u0' || key === 'regularization' ? checkPositive : checkNonNegative)(value, key);
    constants[key] = value;
  }
  if (constants.angle > Math.PI / 2) {
    throw new FemError('invalid-input', `angle is in radians, up to π/2, not ${constants.angle}.`);
  }
  return constants as unknown as SoldConstants;
}

function soldTerm(variant: Variant, constants: SoldConstants, tau: TauRule): Term {
  const kernel = variant.form === 'edge' ? edgeKernel : cellKernel;
  return {
    usesStep: true,
    usesSolution: !variant.isLinear,
    degree({ value, gradient, diffusion, velocity, reaction, source }) {
      // Only a residual that is constant in the cell makes the integrand a polynomial.
      if (Math.max(gradient, diffusion, velocity, reaction + value, source) > 0) return Infinity;
      return variant.reads === 'norms' ? 2 * value : 0;
    },
    kernel: (cell) => kernel(cell, new SoldState(cell, tau), variant, constants),
  };
}

/** Why a variant cannot solve a problem, if it cannot. */
export function soldObstacle(
  model: Model,
  { variant = DEFAULT_VARIANT }: SoldOptions = {},
): string | undefined {
  const need = variantNamed(variant).form === 'edge' ? needsLinearTriangles(model) : undefined;
  return need && `with variant: ${variant} ${need}`;
}

/**
 * SUPG with added diffusion that diminishes spurious oscillations at layers. All variants but
 * `jsw87` are nonlinear, and none guarantees bounds.
 */
export function sold(space: Space, equation: Equation, options: SoldOptions = {}): Discretization {
  const { variant: name = DEFAULT_VARIANT, ...given } = options;
  const variant = variantNamed(name);
  const constants = constantsOf(name, given);
  const model = bindEquation(space, equation);
  refuse('sold', soldObstacle(model, options));
  const tau = tauRule();
  const terms = [galerkinTerm(), supgTerm({ tau }), soldTerm(variant, constants, tau)];
  const system = startingFromSupg(model, terms, { tau });
  // A Jacobian made cell by cell would miss what the neighbours do to the jumps.
  if (system.kind === 'nonlinear' && variant.reads === 'jumps') delete system.jacobian;
  return system;
}
