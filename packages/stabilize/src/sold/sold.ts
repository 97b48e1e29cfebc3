import { bindEquation, galerkinTerm } from '@fem/assembly';
import type { Discretization, Equation, Model, Term } from '@fem/assembly';
import { checkChoice, checkKeys, checkNonNegative, checkPositive, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { needsLinearTriangles, refuse } from '../obstacles.js';
import type { TauRule } from '../residual-term.js';
import { startingFromSupg, supgTerm } from '../supg.js';
import { TAU_KEYS, tauObstacle, tauRule, type TauOptions } from '../tau.js';
import { cellKernel } from './cell-kernel.js';
import { edgeKernel } from './edge-kernel.js';
import { SoldState } from './state.js';
import { variants, type SoldConstants, type Variant } from './variants.js';

/** The label of a SOLD method in John and Knobloch (2005). */
export type SoldVariant = keyof typeof variants;

/**
 * A variant, by default `klr02-2`, and those constants that `soldDefaults` lists for it. The options
 * for τ hold in time only, where `tau` defaults to `klr`.
 */
export interface SoldOptions extends Partial<SoldConstants>, TauOptions {
  readonly variant?: SoldVariant;
  /** For `yzbeta`: where its diffusion acts. Default `crosswind`. */
  readonly direction?: 'crosswind' | 'isotropic';
  /** In time: the diffusion follows the step's residual (default), or that of backward Euler. */
  readonly residual?: 'full' | 'new-level';
}

const DEFAULT_VARIANT = 'klr02-2';

function variantNamed(name: SoldVariant): Variant {
  checkChoice(name, Object.keys(variants), 'variant');
  return variants[name];
}

/** The constants that a variant takes, with their defaults in a steady problem or in time. */
export function soldDefaults(variant: SoldVariant, isInTime = false): Partial<SoldConstants> {
  const { defaults, inTime } = variantNamed(variant);
  return { ...defaults, ...(isInTime && inTime) };
}

const POSITIVE = ['u0', 'regularization', 'reference'];

function constantsOf(name: SoldVariant, options: SoldOptions, isInTime: boolean): SoldConstants {
  const constants: Record<string, number> = soldDefaults(name, isInTime);
  const words = [
    ...(name === 'yzbeta' ? ['direction'] : []),
    ...(isInTime ? [...TAU_KEYS, 'residual'] : []),
  ];
  const place = `the options of ${isInTime ? '' : 'steady '}sold, variant ${name}`;
  checkKeys(options, ['variant', ...Object.keys(constants), ...words], place);
  for (const key of Object.keys(constants)) {
    const { [key as keyof SoldConstants]: value = constants[key] } = options;
    (POSITIVE.includes(key) ? checkPositive : checkNonNegative)(value, key);
    constants[key] = value;
  }
  if (constants.angle > Math.PI / 2) {
    throw new FemError('invalid-input', `angle is in radians, up to π/2, not ${constants.angle}.`);
  }
  if (name === 'yzbeta' && constants.beta !== 1 && constants.beta !== 2)
    throw new FemError('invalid-input', `beta must be 1 or 2, not ${constants.beta}.`);
  return constants as unknown as SoldConstants;
}

function soldTerm(
  variant: Variant,
  constants: SoldConstants,
  tau: TauRule,
  residualTheta?: number,
): Term {
  const kernel = variant.form === 'edge' ? edgeKernel : cellKernel;
  return {
    usesStep: true,
    usesSolution: !variant.isLinear,
    degree({ value, gradient, diffusion, velocity, reaction, source }) {
      // Only a residual that is constant in the cell makes the integrand a polynomial.
      if (Math.max(gradient, diffusion, velocity, reaction + value, source) > 0) return Infinity;
      return variant.reads === 'norms' ? 2 * value : 0;
    },
    kernel: (cell) => kernel(cell, new SoldState(cell, tau, residualTheta), variant, constants),
  };
}

/** Why a variant cannot solve a problem, if it cannot. */
export function soldObstacle(model: Model, options: SoldOptions = {}): string | undefined {
  const { variant = DEFAULT_VARIANT, tau = model.step ? 'klr' : 'standard' } = options;
  const need = variantNamed(variant).form === 'edge' ? needsLinearTriangles(model) : undefined;
  return need ? `with variant: ${variant} ${need}` : tauObstacle(model, { ...options, tau });
}

/**
 * SUPG with added diffusion that diminishes spurious oscillations at layers. All variants but
 * `jsw87` are nonlinear, and none guarantees bounds.
 */
export function sold(space: Space, equation: Equation, options: SoldOptions = {}): Discretization {
  const isInTime = equation.step !== undefined;
  const { variant: name = DEFAULT_VARIANT, direction, residual = 'full' } = options;
  const constants = constantsOf(name, options, isInTime);
  checkChoice(direction ?? 'crosswind', ['crosswind', 'isotropic'], 'direction');
  checkChoice(residual, ['full', 'new-level'], 'residual');
  const variant = { ...variantNamed(name), ...(direction && { form: direction }) };
  const model = bindEquation(space, equation);
  refuse('sold', soldObstacle(model, options));
  const tau = tauRule(isInTime ? { ...options, tau: options.tau ?? 'klr' } : {});
  const own = soldTerm(variant, constants, tau, residual === 'full' ? undefined : 1);
  const terms = [galerkinTerm(), supgTerm({ tau }), own];
  const system = startingFromSupg(model, terms, { tau });
  // A Jacobian made cell by cell would miss what the neighbours do to the jumps.
  if (system.kind === 'nonlinear' && variant.reads === 'jumps') delete system.jacobian;
  return system;
}
