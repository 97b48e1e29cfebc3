import { bindEquation, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model, Term } from '@fem/assembly';
import { checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { refuse } from './obstacles.js';
import { residualTerm } from './residual-term.js';
import { TAU_KEYS, tauObstacle, tauRule, type TauOptions } from './tau.js';

/** The options of `supg`. */
export type SupgOptions = TauOptions;

/** The term τ (Lu − f, b·∇v) that SUPG adds to the Galerkin method. */
export function supgTerm(options: SupgOptions = {}): Term {
  return residualTerm('convection', tauRule(options));
}

/** The system of a sum of terms. If it is nonlinear, its iteration starts from the SUPG solution. */
export function startingFromSupg(
  model: Model,
  terms: readonly Term[],
  options?: SupgOptions,
): Discretization {
  const system = systemOfTerms(model, terms);
  if (system.kind === 'linear') return system;
  return { ...system, starts: () => [systemOfTerms(model, [galerkinTerm(), supgTerm(options)])] };
}

/**
 * The streamline-upwind Petrov–Galerkin method, for every degree and cell shape. It is linear and
 * of high order, but overshoots next to layers.
 */
export function supg(space: Space, equation: Equation, options: SupgOptions = {}): Discretization {
  checkKeys(options, TAU_KEYS, 'the options of supg');
  const model = bindEquation(space, equation);
  refuse('supg', tauObstacle(model, options));
  return systemOfTerms(model, [galerkinTerm(), supgTerm(options)]);
}
