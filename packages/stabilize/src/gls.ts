import { bindEquation, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model, Term } from '@fem/assembly';
import { checkKeys, checkSwitch } from '@fem/core';
import type { Space } from '@fem/spaces';
import { gglsObstacle, gglsTerm } from './ggls.js';
import { refuse } from './obstacles.js';
import { residualTerm, type TauRule } from './residual-term.js';
import { TAU_KEYS, tauObstacle, tauRule, type TauOptions } from './tau.js';

/** The options of `gls`. */
export interface GlsOptions extends TauOptions {
  /** Adds the term of `ggls` too, with its standard parameter. Default false. */
  readonly gradient?: boolean;
}

/** The term τ (Lu − f, Lv) of Galerkin least squares, for any τ. */
export function glsTerm(tau: TauRule): Term {
  return residualTerm('total', tau);
}

/** Why `gls` cannot solve a problem with these options, if it cannot. */
export function glsObstacle(model: Model, options: GlsOptions = {}): string | undefined {
  const need = options.gradient ? gglsObstacle(model) : undefined;
  return need ? `with gradient: true ${need}` : tauObstacle(model, options);
}

/** Galerkin least squares, for every degree and cell shape. */
export function gls(space: Space, equation: Equation, options: GlsOptions = {}): Discretization {
  checkKeys(options, [...TAU_KEYS, 'gradient'], 'the options of gls');
  const { gradient = false } = options;
  checkSwitch(gradient, 'gradient');
  const terms = [galerkinTerm(), glsTerm(tauRule(options)), ...(gradient ? [gglsTerm()] : [])];
  const model = bindEquation(space, equation);
  refuse('gls', glsObstacle(model, options));
  return systemOfTerms(model, terms);
}
