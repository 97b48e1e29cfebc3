import { galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Term } from '@fem/assembly';
import { checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { glsTerm } from '@fem/stabilize';
import { transportParameter } from './transport-parameter.js';
import { bindWithWeakInflow } from './weak-inflow.js';

/** The options of `weakInflowGls`. */
export interface WeakInflowGlsOptions {
  /** `standard` (default) is ½ min(1/σ₀, h/|b|) in each cell; a number holds everywhere. */
  readonly tau?: 'standard' | number;
}

/** (Lu − f, w + τLw), for τ given in each cell. */
export function transportTerms(taus: Float64Array): Term[] {
  return [galerkinTerm(), glsTerm((cell) => taus[cell.values.cell])];
}

/**
 * Galerkin least squares for transport without diffusion. The Dirichlet data act weakly, and only
 * where the flow enters.
 */
export function weakInflowGls(
  space: Space,
  equation: Equation,
  options: WeakInflowGlsOptions = {},
): Discretization {
  checkKeys(options, ['tau'], 'the options of gls with weak inflow');
  const model = bindWithWeakInflow(space, equation, 'gls');
  return systemOfTerms(model, transportTerms(transportParameter(model, options.tau ?? 'standard')));
}
