import { bindEquation, galerkinTerm, norms, sampleAtDofs, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Field, Model } from '@fem/assembly';
import { withStepping } from '@fem/assembly/parts';
import { checkChoice, checkKeys, checkPositive, FemError } from '@fem/core';
import { checkBounds, type BoundedSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { supgTerm } from '@fem/stabilize';
import { boundFields, boundsMove, type BoundsOption } from './bound-fields.js';
import { richardsonWeights } from './richardson-weights.js';

/** The options of `boundPreserving`. */
export interface BoundPreservingOptions {
  /** They are taken at the nodes. */
  readonly bounds: BoundsOption;
  /** What the bounds are put on top of where there is a velocity. Default `supg`. */
  readonly stabilization?: 'supg' | 'none';
  /** Default `active-set`. Both give the same solution. */
  readonly solver?: 'active-set' | 'richardson';
  /** Scales the weights of `richardson`. The solution does not depend on it. Default 1. */
  readonly alpha?: number;
  /** The damping of `richardson`, in (0, 1]. By default it starts at 1 and is halved on divergence. */
  readonly omega?: number;
}

function checkOptions(options: BoundPreservingOptions): void {
  const { stabilization = 'supg', solver = 'active-set', alpha = 1, omega } = options;
  const keys = ['bounds', 'stabilization', 'solver', 'alpha', 'omega'];
  checkKeys(options, keys, 'the options of bound-preserving');
  checkChoice(stabilization, ['supg', 'none'], 'stabilization');
  checkChoice(solver, ['active-set', 'richardson'], 'solver');
  checkPositive(alpha, 'alpha');
  if (omega === undefined) return;
  if (solver !== 'richardson')
    throw new FemError('invalid-input', 'omega is an option of solver: richardson only.');
  if (!(omega > 0 && omega <= 1))
    throw new FemError('invalid-input', `omega must be above 0 and at most 1, not ${omega}.`);
}

/** True if no material has a velocity. */
const isAtRest = ({ materials }: Model): boolean =>
  materials.every(({ velocity }) => velocity.every(({ constant }) => constant === 0));

function atDofs({ space, time }: Model, bound: Field | undefined, none: number): Float64Array {
  return bound && !Number.isFinite(bound.constant)
    ? sampleAtDofs(space, bound, time)
    : new Float64Array(space.dofCount).fill(bound?.constant ?? none);
}

/**
 * Finite elements of any degree whose nodal values keep given bounds: the solution of the discrete
 * obstacle problem, which is not the clipped Galerkin solution. With a velocity it rests on SUPG.
 * Barrenechea, Georgoulis, Pryer and Veeser, "A nodally bound-preserving finite element method".
 */
export function boundPreserving(
  space: Space,
  equation: Equation,
  options: BoundPreservingOptions,
): Discretization & BoundedSystem {
  const model = bindEquation(space, equation);
  const [lower, upper] = boundFields(model, options?.bounds);
  checkOptions(options);
  const { stabilization, solver, alpha = 1, omega } = options;
  const isPlain = stabilization === 'none' || isAtRest(model);
  const system = {
    ...systemOfTerms(model, isPlain ? [galerkinTerm()] : [galerkinTerm(), supgTerm()]),
    bounds: {
      lower: atDofs(model, lower, -Infinity),
      upper: atDofs(model, upper, Infinity),
      richardson:
        solver === 'richardson'
          ? { weights: richardsonWeights(model, alpha), damping: omega }
          : undefined,
    },
    incrementNorm: (step: Float64Array) => norms(space, step).l2,
  };
  checkBounds(system);
  return withStepping(system, { isVarying: boundsMove([lower, upper]) });
}
