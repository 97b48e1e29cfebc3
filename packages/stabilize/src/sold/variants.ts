import { quotient } from '../quotient.js';
import type { SoldState } from './state.js';

/** The constants of all variants. Each variant takes those that it has defaults for. */
export interface SoldConstants {
  readonly c: number;
  readonly c1: number;
  readonly c2: number;
  readonly s: number;
  readonly u0: number;
  readonly alpha: number;
  readonly nu: number;
  readonly angle: number;
  readonly regularization: number;
  readonly rho: number;
  readonly beta: number;
  readonly reference: number;
}

/** One SOLD method: where its diffusion acts, and how large it is. */
export interface Variant {
  readonly form: 'isotropic' | 'crosswind' | 'edge';
  /** ε̃ at a point, or Ψ on an edge. */
  readonly size: (at: SoldState, constants: SoldConstants) => number;
  readonly defaults?: Partial<SoldConstants>;
  /** Those that differ in time, after John and Schmeyer (2008). */
  readonly inTime?: Partial<SoldConstants>;
  /** What the formula reads beyond the values at a point: norms over the cell, or jumps of ∇u. */
  readonly reads?: 'norms' | 'jumps';
  /** True if the formula does not depend on u. */
  readonly isLinear?: boolean;
  /** True if an edge of the boundary has the jump |n·∇u|, in place of 0. */
  readonly jumpsAtBoundary?: boolean;
}

const { abs, max, min } = Math;

/** R (b·∇u)/|∇u|² */
const alignedResidual = (at: SoldState): number =>
  quotient(at.residual * at.advection, at.slope * at.slope);

/** Q* = ‖R‖₀/(s + ‖u‖₁), eq. (30). */
const normRatio = (at: SoldState, s: number): number =>
  quotient(at.residualNorm, s + Math.sqrt(at.valueNorm ** 2 + at.slopeNorm ** 2));

/** Eq. (29), for any of its three Q. */
const cappedCrosswind = (at: SoldState, c: number, ratio: number): number =>
  max(0, 0.5 * c * at.diameter * ratio - at.eps);

/** Eqs. (11), (12) and (18). */
const tezduyarPark = (at: SoldState): number =>
  quotient(at.gradientLength * (at.speed - at.parallelSpeed), at.degree * at.speed ** 2) *
  alignedResidual(at);

/** Eq. (36), with r standing for |R|. */
const burmanErn = (at: SoldState, r: number): number =>
  quotient(at.tau * at.speed ** 2 * r, at.speed * at.slope + r);

/** The factor ϱ of do Carmo and Alvarez, eq. (25). */
function carmoAlvarez(at: SoldState, sigma: number): number {
  const alpha = quotient(at.residualSpeed, at.speed);
  if (alpha >= 1) return 1;
  const beta = min(1, at.h) ** (1 - alpha * alpha);
  const gamma = min(beta, (alpha + beta) / 2);
  const lambda = quotient(
    max(alpha, abs(at.residual)) ** (3 + alpha / 2 + alpha * alpha),
    gamma ** max(0.5, 0.25 + alpha),
  );
  if (lambda >= 1) return 1;
  const kappa = (2 - lambda) ** ((1 - lambda) / (1 + lambda)) - 1;
  const omega = quotient(alpha * alpha * gamma ** (2 - alpha * alpha), at.tau);
  return (omega * sigma) ** kappa;
}

/**
 * John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD)
 * methods for convection–diffusion equations: Part I", whose labels and equation numbers these are.
 */
export const variants = {
  hmm86: { form: 'isotropic', size: (at) => at.extraTau(at.parallelSpeed) * alignedResidual(at) },
  'tp86-1': { form: 'isotropic', size: tezduyarPark },
  'tp86-2': {
    form: 'isotropic',
    defaults: { u0: 1 },
    size: (at, { u0 }) => (tezduyarPark(at) * at.gradientLength * at.slope) / u0,
  },
  gdc88: { form: 'isotropic', size: (at) => at.extraTau(at.residualSpeed) * at.ratio ** 2 },
  // In time John and Schmeyer (2008) give z one more factor θΔt here and in `as97`. Then |b|/|z| is
  // no pure number, and their iteration never converged, so we leave it out.
  dcg91: {
    form: 'isotropic',
    size: ({ tau, speed, ratio }) => tau * ratio * max(0, speed - ratio),
  },
  dca03: {
    form: 'isotropic',
    size(at) {
      const sigma = at.extraTau(at.residualSpeed);
      return sigma && carmoAlvarez(at, sigma) * sigma * at.ratio ** 2;
    },
  },
  as97: {
    form: 'isotropic',
    size: ({ tau, speed, ratio, advection, residual }) =>
      ratio && tau * ratio * max(0, speed - max(1, advection / residual) * ratio),
  },
  'klr02-4': {
    form: 'isotropic',
    defaults: { s: 1 },
    reads: 'norms',
    size: (at, { s }) => at.extraTau(at.ratio) * normRatio(at, s) ** 2,
  },
  j90: {
    form: 'isotropic',
    defaults: { alpha: 0.3, nu: 2 },
    size: (at, { alpha, nu }) => max(0, alpha * at.diameter ** nu * abs(at.residual) - at.eps),
  },

  jsw87: {
    form: 'crosswind',
    isLinear: true,
    size: ({ speed, h, eps }) => max(0, speed * h * Math.sqrt(h) - eps),
  },
  c93: {
    form: 'crosswind',
    defaults: { c: 0.6 },
    inTime: { c: 0.4 },
    size: ({ parallelSpeed, diameter, eps, ratio }, { c }) =>
      parallelSpeed && max(0, 0.5 * c * diameter - eps / parallelSpeed) * ratio,
  },
  'klr02-1': {
    form: 'crosswind',
    defaults: { c: 0.6, s: 1 },
    reads: 'norms',
    size: (at, { c, s }) => cappedCrosswind(at, c, normRatio(at, s)),
  },
  'klr02-2': {
    form: 'crosswind',
    defaults: { c: 0.6 },
    inTime: { c: 0.4 },
    size: (at, { c }) => cappedCrosswind(at, c, at.ratio),
  },
  'klr02-3': {
    form: 'crosswind',
    defaults: { c: 0.6 },
    reads: 'norms',
    size: (at, { c }) => cappedCrosswind(at, c, quotient(at.residualNorm, at.slopeNorm)),
  },
  'be02-1': {
    form: 'crosswind',
    defaults: { angle: Math.PI / 6, regularization: 2 },
    size(at, { angle, regularization }) {
      const r = at.residual * Math.tanh(at.residual / regularization);
      const full = at.speed * at.slope;
      const t = Math.tan(angle) * Math.sqrt(max(0, full ** 2 - at.advection ** 2));
      return quotient(burmanErn(at, r) * (full + r + t), r + t);
    },
  },
  'be02-2': { form: 'crosswind', size: (at) => burmanErn(at, abs(at.residual)) },
  // Not in that paper, but in John and Schmeyer (2008). Its option `direction` may change the form.
  yzbeta: {
    form: 'crosswind',
    defaults: { beta: 1, reference: 1 },
    size({ gradientLength: h, ratio, residual }, { beta, reference }) {
      return beta === 1 ? (h * ratio) / 2 : (abs(residual) * h * h) / (4 * reference);
    },
  },

  bh04: {
    form: 'edge',
    defaults: { c1: 0.5, c2: 0.01 },
    inTime: { c1: 1e-4, c2: 1e-4 },
    reads: 'jumps',
    jumpsAtBoundary: true,
    size: ({ diameter, eps, largestJump }, { c1, c2 }) =>
      diameter * (c1 * eps + c2 * diameter) * largestJump,
  },
  'be05-1': {
    form: 'edge',
    defaults: { c: 0.05 },
    inTime: { c: 1e-4, rho: 2 },
    reads: 'jumps',
    size: (at, { c, rho }) =>
      c *
      (at.cellSpeed + (at.isInTime ? rho * at.stepReaction * at.diameter : 0)) *
      at.diameter ** 2 *
      at.jump,
  },
  'be05-2': {
    form: 'edge',
    defaults: { c: 5e-5 },
    inTime: { c: 1e-3 },
    reads: 'norms',
    size: (at, { c }) => c * at.meanResidual * (at.isInTime ? at.measure : 1),
  },
} satisfies Record<string, Variant>;
