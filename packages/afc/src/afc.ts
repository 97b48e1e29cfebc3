import { bindEquation, galerkinTerm } from '@fem/assembly';
import type { Assembled, Discretization, Equation } from '@fem/assembly';
import { checkChoice, checkKeys, checkPositive, checkSwitch, type SparseMatrix } from '@fem/core';
import type { DiscreteSystem, SystemFrame } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { bjkGamma } from './bjk-gamma.js';
import { bjkLimiter } from './bjk-limiter.js';
import { convexCorrected, convexSystem } from './convex-scheme.js';
import { edgeSystem, fluxCorrected, type EdgeWeights } from './edge-system.js';
import { lowOrderLimiter, type LimiterFactory } from './limiter.js';
import { requireDegreeOne, requireLinearSimplices } from './requirements.js';
import { smuasLimiter } from './smuas-limiter.js';
import { kuzminLimiter, muasLimiter, type MuasWeights } from './upwind-limiters.js';

/** The options of `afc`. */
export interface AfcOptions {
  /** Default `muas`. `none` is the linear low-order scheme, and a function is a limiter of your own. */
  readonly limiter?: 'muas' | 'kuzmin' | 'bjk' | 'smuas' | 'mc' | 'none' | LimiterFactory;
  /** Puts the reaction on the diagonal. Default false, but true for `mc`. */
  readonly lumpReaction?: boolean;
  /** For `muas`. Default `standard`. */
  readonly muasWeights?: MuasWeights;
  /** For `bjk`: how the factor γ is found, or its value everywhere. Default `hull`. */
  readonly gamma?: 'hull' | 'patch' | number;
  /** For `bjk`: multiplies γ. Default 1. */
  readonly gammaScale?: number;
}

function bjkOn(space: Space, { gamma = 'hull', gammaScale = 1 }: AfcOptions): LimiterFactory {
  checkPositive(gammaScale, 'gammaScale');
  if (typeof gamma === 'number') return bjkLimiter(gamma * gammaScale);
  return bjkLimiter(bjkGamma(space, gamma).map((value) => value * gammaScale));
}

function smuasOn(space: Space): LimiterFactory {
  requireLinearSimplices(space, 'afc with the limiter smuas');
  return smuasLimiter(space);
}

/** Each limiter's own options, and how it is made. `mc` clips fluxes, and is a scheme of its own. */
const LIMITERS: Record<
  string,
  [string[], ((space: Space, options: AfcOptions) => LimiterFactory)?]
> = {
  muas: [['muasWeights'], (_, { muasWeights }) => muasLimiter(muasWeights)],
  kuzmin: [[], () => kuzminLimiter()],
  bjk: [['gamma', 'gammaScale'], bjkOn],
  smuas: [[], smuasOn],
  mc: [[]],
  none: [[], () => lowOrderLimiter],
};

/** Checks the options. There is no factory for `mc`. */
function chosenLimiter(
  space: Space,
  options: AfcOptions,
): { factory?: LimiterFactory; lumpReaction: boolean } {
  const { limiter = 'muas', lumpReaction = limiter === 'mc' } = options;
  const isOwn = typeof limiter === 'function';
  if (!isOwn) checkChoice(limiter, Object.keys(LIMITERS), 'limiter');
  const [ownKeys, make] = isOwn ? [[], () => limiter] : LIMITERS[limiter];
  checkKeys(
    options,
    ['limiter', 'lumpReaction', ...ownKeys],
    `the options of afc with ${isOwn ? 'your limiter' : `the limiter ${limiter}`}`,
  );
  checkSwitch(lumpReaction, 'lumpReaction');
  requireDegreeOne(space, 'afc');
  return { factory: make?.(space, options), lumpReaction };
}

/** Algebraic flux correction on elements of degree 1: a solution within the bounds of its data. */
export function afc(
  space: Space,
  equation: Equation,
  options: AfcOptions = {},
): Discretization & EdgeWeights {
  const { factory, lumpReaction } = chosenLimiter(space, options);
  const model = bindEquation(space, equation);
  const terms = [galerkinTerm({ lumpReaction })];
  return factory ? edgeSystem(model, terms, factory) : convexSystem(model, terms);
}

/** Corrects an assembled system. `transport` gives its matrix without the diffusion, for `mc`. */
export type Correction = (
  system: SystemFrame & Assembled,
  transport: () => SparseMatrix,
) => DiscreteSystem;

/** What `afc` does, for systems that the caller assembles: with a lumped reaction, if that is set. */
export function afcCorrection(
  space: Space,
  options: AfcOptions = {},
): { correct: Correction; lumpReaction: boolean } {
  const { factory, lumpReaction } = chosenLimiter(space, options);
  const correct: Correction = (system, transport) =>
    factory ? fluxCorrected(system, factory) : convexCorrected(system, transport());
  return { correct, lumpReaction };
}
