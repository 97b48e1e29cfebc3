import type { TransientGalerkinOptions } from '../galerkin.js';

/** The options of `lowOrder`. */
export interface LowOrderOptions extends TransientGalerkinOptions {
  /** Takes the reaction from the old level, at first order and without the bounds. Default false. */
  readonly explicitReaction?: boolean;
}

/** The options of `fct`. */
export interface FctOptions extends LowOrderOptions {
  /** Default `nonlinear`. `linear` takes its fluxes from a forecast: cheaper, and less sharp. */
  readonly variant?: 'nonlinear' | 'linear';
  /** Default `zalesak`. `mc`, the monolithic convex limiter, iterates in both variants. */
  readonly limiter?: 'zalesak' | 'mc';
  /** Drops the fluxes that would flatten the predictor. Default: true for `zalesak`, false for `mc`. */
  readonly prelimit?: boolean;
  /** Default `theta`. `half-step` keeps the bounds only with Crank–Nicolson, where the two agree. */
  readonly predictor?: 'theta' | 'half-step';
}

/** The options as a step takes them. With no limiter it is the low-order scheme. */
export type Settings = FctOptions & Required<Pick<FctOptions, 'variant'>>;
