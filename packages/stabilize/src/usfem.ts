import { bindEquation, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Cell, Discretization, Equation, Model } from '@fem/assembly';
import { checkChoice, checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { bubbleEnergyObstacle, withoutEnergy } from './bubble-energy.js';
import { refuse } from './obstacles.js';
import { residualTerm, type TauRule } from './residual-term.js';
import { stepReaction } from './step-tau.js';
import { TAU_KEYS, TAU_NAMES, tauObstacle, tauRule, type TauOptions } from './tau.js';

/** The options of `usfem`. */
export interface UsfemOptions extends Omit<TauOptions, 'tau'> {
  /** `bubble` (default) is what condensing a bubble gives. The other values are those of `supg`. */
  readonly tau?: 'bubble' | TauOptions['tau'];
}

/**
 * For the bubble φ of an affine cell T, over (∫φ)²/|T|: ‖φ‖², and ‖∇φ‖² as a multiple of Σ|∇φ_i|²,
 * with the vertex functions φ_i at the barycentre.
 */
const BUBBLE_NORMS = {
  interval: { mass: 6 / 5, stiffness: 6 },
  triangle: { mass: 10 / 7, stiffness: 20 },
  tetrahedron: { mass: 56 / 33, stiffness: 140 / 3 },
  quad: { mass: 36 / 25, stiffness: 72 / 5 },
  hexahedron: { mass: 216 / 125, stiffness: 864 / 25 },
};

/** (∫φ)² / (|T| (c‖φ‖² + (A∇φ, ∇φ))), with the data of the barycentre. */
function bubbleTau(cell: Cell, reaction: number): number {
  const { data, values } = cell.centre();
  const { gradX: x, gradY: y, gradZ: z } = values;
  const { mass, stiffness } = BUBBLE_NORMS[cell.shape.name];
  let energy = mass * reaction;
  for (let i = 0; i < values.dofCount; i++)
    energy += stiffness * data.diffusionBetween(0, x[i], y[i], z[i], x[i], y[i], z[i]);
  if (energy <= 0) throw withoutEnergy('usfem', cell);
  return 1 / energy;
}

/** In time c is the step's reaction: a τ far above the step would make the mass matrix indefinite. */
function bubbleRule(): TauRule {
  const inStep = stepReaction('tau: bubble');
  return (cell) => bubbleTau(cell, cell.model.step ? inStep(cell) : cell.centre().data.reaction[0]);
}

function asTauOptions({ tau = 'bubble', ...rest }: UsfemOptions): TauOptions {
  if (typeof tau === 'string') checkChoice(tau, ['bubble', ...TAU_NAMES], 'tau');
  return { ...rest, tau: tau === 'bubble' ? bubbleRule() : tau };
}

/** Why `usfem` cannot solve a problem with these options, if it cannot. */
export function usfemObstacle(model: Model, options: UsfemOptions = {}): string | undefined {
  const chosen = asTauOptions(options);
  const need = (options.tau ?? 'bubble') === 'bubble' ? bubbleEnergyObstacle(model) : undefined;
  return need ? `with tau: bubble ${need}` : tauObstacle(model, chosen);
}

/**
 * The unusual stabilised finite element method, which adds −τ (Lu − f, L*v). Heydari (2024),
 * "Development and analysis of monotone numerical schemes", eq. (1.26).
 */
export function usfem(
  space: Space,
  equation: Equation,
  options: UsfemOptions = {},
): Discretization {
  checkKeys(options, TAU_KEYS, 'the options of usfem');
  const term = residualTerm('adjoint', tauRule(asTauOptions(options)));
  const model = bindEquation(space, equation);
  refuse('usfem', usfemObstacle(model, options));
  return systemOfTerms(model, [galerkinTerm(), term]);
}
