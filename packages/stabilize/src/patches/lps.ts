import { bindEquation, galerkinTerm, systemOfTerms, vertexPatches } from '@fem/assembly';
import type { Discretization, Equation, Model, PatchTerm } from '@fem/assembly';
import { withStepping } from '@fem/assembly/parts';
import {
  checkChoice,
  checkKeys,
  checkNonNegative,
  checkPositive,
  checkSwitch,
  FemError,
} from '@fem/core';
import type { NonlinearSystem } from '@fem/solvers';
import { bubbleSpace, type Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { needsOneProcess, onlyInTime, refuse } from '../obstacles.js';
import { crosswindTerm } from './crosswind.js';
import type { Projection } from './fluctuation.js';
import { cellPatches, parentPatches, twoLevelSpace } from './levels.js';
import { fluctuationTerm } from './lps-terms.js';
import { gradientScale } from './solution-scale.js';

/** The options of `lps`. */
export interface LpsOptions {
  /**
   * `overlapping` (default): the cells round each inner vertex. `two-level`: each cell, cut at its
   * centre. `one-level`: each cell, with bubbles added to the space.
   */
  readonly patches?: 'overlapping' | 'two-level' | 'one-level';
  /** Default 0.02. */
  readonly tau0?: number;
  /** Whether the derivative along the flow (default) or the whole gradient is stabilised. */
  readonly fluctuation?: 'streamline' | 'gradient';
  /** Default `p`. The others are for two-level patches on quads and hexahedra. */
  readonly projection?: Projection;
  /** Diffusion across the flow; `global` and `local` make the method nonlinear. Default `none`. */
  readonly crosswind?: 'none' | 'global' | 'local' | 'linear';
  /** Its factor. Default 0.1. */
  readonly beta?: number;
  /** For `global`, in place of `beta`: a pure number, which is divided by the size of ∇u that the data suggest. */
  readonly gamma0?: number;
  /** In time: takes the crosswind diffusion from the old values, so a step is linear. Default false. */
  readonly semiImplicit?: boolean;
}

/** For each kind of patches: the space of the solution, and the patches on that space. */
const LAYOUTS = {
  overlapping: { space: (given: Space): Space => given, patches: vertexPatches },
  'two-level': { space: twoLevelSpace, patches: parentPatches },
  'one-level': { space: bubbleSpace, patches: cellPatches },
};

function obstacleOn({ mesh }: Space, options: LpsOptions): string | undefined {
  const { patches, projection = 'p', crosswind = 'none', beta, gamma0 } = options;
  const shapes = byShape(mesh, (shape) => shape).filter(Boolean);
  if (patches === 'two-level' && shapes.length > 1)
    return 'needs a mesh of one cell shape for two-level patches, but not for the other kinds';
  if (projection !== 'p' && (patches !== 'two-level' || shapes[0].isSimplex))
    return `needs two-level patches on quads or hexahedra for the projection ${projection}`;
  if (beta !== undefined && crosswind === 'none') return 'needs a crosswind term to use beta';
  if (gamma0 !== undefined && crosswind !== 'global')
    return 'needs crosswind: global to use gamma0';
  if (gamma0 !== undefined && beta !== undefined) return 'takes beta or gamma0, not both';
  if (options.semiImplicit && crosswind !== 'global' && crosswind !== 'local')
    return 'needs crosswind: global or local to use semiImplicit';
  return undefined;
}

/** Why `lps` cannot solve a problem with these options, if it cannot. */
export function lpsObstacle({ space }: Model, options: LpsOptions = {}): string | undefined {
  return obstacleOn(space, options);
}

function checkOptions(space: Space, options: LpsOptions): void {
  const { patches = 'overlapping', fluctuation = 'streamline', projection = 'p' } = options;
  const { crosswind = 'none', tau0, beta, gamma0 } = options;
  const keys = ['patches', 'tau0', 'fluctuation', 'projection', 'crosswind', 'beta', 'gamma0'];
  checkKeys(options, [...keys, 'semiImplicit'], 'the options of lps');
  checkSwitch(options.semiImplicit ?? false, 'semiImplicit');
  checkChoice(patches, Object.keys(LAYOUTS), 'patches');
  checkChoice(fluctuation, ['streamline', 'gradient'], 'fluctuation');
  checkChoice(projection, ['p', 'mapped-p', 'mapped-q'], 'projection');
  checkChoice(crosswind, ['none', 'global', 'local', 'linear'], 'crosswind');
  if (tau0 !== undefined) checkPositive(tau0, 'tau0');
  if (beta !== undefined) checkNonNegative(beta, 'beta');
  if (gamma0 !== undefined) checkNonNegative(gamma0, 'gamma0');
  refuse('lps', needsOneProcess(space) ?? obstacleOn(space, options));
}

/** The space of the solution of `lps`: the given one, a finer one, or one with bubbles. */
export function lpsSpace(space: Space, options: LpsOptions = {}): Space {
  checkOptions(space, options);
  return LAYOUTS[options.patches ?? 'overlapping'].space(space);
}

/** A term with the old values of a time step in place of the iterate. */
function laggedTerm(term: PatchTerm, previous?: Float64Array): PatchTerm {
  const { dofStart, dofs } = term.patches;
  return {
    ...term,
    usesSolution: false,
    kernel(patch) {
      const kernel = term.kernel(patch);
      const held = new Float64Array(patch.gradients.length);
      return () => {
        const { u } = patch.local;
        held.set(u);
        for (let i = 0; i < u.length; i++)
          u[i] = previous ? previous[dofs[dofStart[patch.index] + i]] : 0;
        kernel();
        for (let i = 0; i < u.length; i++) u[i] = held[i];
      };
    },
  };
}

function termsOf(model: Model, options: LpsOptions, isTangent: boolean): PatchTerm[] {
  const { space, step } = model;
  checkOptions(space, options);
  if (options.semiImplicit && !step) throw onlyInTime('semiImplicit');
  if (options.gamma0 !== undefined && step) {
    const reason = 'the source and the Dirichlet data do not bound a solution in time';
    throw new FemError('unsupported', `lps cannot scale by gamma0, as ${reason}. Give beta.`);
  }
  const { patches = 'overlapping', tau0 = 0.02, fluctuation = 'streamline' } = options;
  const { projection = 'p', crosswind = 'none', gamma0 } = options;
  const where = { space, patches: LAYOUTS[patches].patches(space), projection };
  const linear = fluctuationTerm(where, tau0, fluctuation);
  if (crosswind === 'none' || space.mesh.dimension === 1) return [linear];
  const beta = gamma0 === undefined ? (options.beta ?? 0.1) : gamma0 / gradientScale(model);
  if (beta === 0) return [linear];
  const across = crosswindTerm(where, beta, crosswind, isTangent);
  return [linear, options.semiImplicit ? laggedTerm(across, step?.previous) : across];
}

/** The terms that `lps` adds to the Galerkin method, for a model on `lpsSpace` with the same options. */
export function lpsTerms(model: Model, options: LpsOptions = {}): PatchTerm[] {
  return termsOf(model, options, false);
}

/**
 * Local projection stabilisation, for every degree and cell shape. The solution is a function of
 * the returned `model.space`, which for two-level and one-level patches is not the given space.
 */
export function lps(space: Space, equation: Equation, options: LpsOptions = {}): Discretization {
  const model = bindEquation(lpsSpace(space, options), equation);
  const systemOf = (isTangent: boolean): Discretization =>
    systemOfTerms(model, [galerkinTerm(), ...termsOf(model, options, isTangent)]);
  const system = systemOf(false);
  if (system.kind === 'nonlinear' && !model.isNonlinear) {
    // Differences would compute the matrix of a patch once for each of its dofs: hundreds, in 3D.
    let tangent: NonlinearSystem | undefined;
    system.jacobian = (u) => (tangent ??= systemOf(true) as NonlinearSystem).frozenMatrix(u);
  }
  return withStepping(system, {
    isMidpoint: options.fluctuation !== 'gradient',
    isVarying: options.semiImplicit,
  });
}
