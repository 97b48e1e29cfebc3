import type { Assembled, Model, Terms } from '@fem/assembly';
import type { SparseMatrix } from '@fem/core';
import type { DiscreteSystem, SystemFrame } from '@fem/solvers';
import { EdgeScheme } from './edge-scheme.js';
import { lowOrderLimiter, type LimiterFactory } from './limiter.js';
import { discretize, systemOfScheme } from './scheme-system.js';

/** The diffusion w_ij that each edge keeps at `u`, on the pattern of the matrix. */
export type EdgeWeights = { edgeWeights(u: Float64Array): SparseMatrix };

/** A system that can also say how much diffusion it puts on each edge. */
export type EdgeSystem = DiscreteSystem & EdgeWeights;

/**
 * Flux correction of any linear system. Its matrix needs a symmetric pattern, and its fixed rows
 * must be assembled like the others.
 */
export function fluxCorrected(
  system: SystemFrame & Assembled,
  makeLimiter: LimiterFactory,
): EdgeSystem {
  const { matrix, load, ...frame } = system;
  const { fixed } = frame.constraints;
  const scheme = new EdgeScheme({ matrix, load }, fixed, makeLimiter(matrix, fixed));
  return { ...systemOfScheme(frame, scheme), edgeWeights: (u) => scheme.weights(u) };
}

/** The system of some terms with a limiter's diffusion on top. */
export function edgeSystem(
  model: Model,
  terms: Terms,
  makeLimiter: LimiterFactory,
): EdgeSystem & { model: Model } {
  const { fixed } = model.constraints;
  const { system, schemeAt } = discretize(model, {
    terms,
    scheme: (assembled) => new EdgeScheme(assembled, fixed, makeLimiter(assembled.matrix, fixed)),
    start:
      makeLimiter === lowOrderLimiter ? undefined : () => edgeSystem(model, terms, lowOrderLimiter),
  });
  return { ...system, edgeWeights: (u) => schemeAt(u).weights(u) };
}
