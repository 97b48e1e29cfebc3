import { galerkin } from '@fem/assembly';
import type {
  Assembled,
  Coefficient,
  Discretization,
  Equation,
  Fluxes,
  Interpretation,
} from '@fem/assembly';
import { orNaN, toField } from '@fem/assembly/parts';
import {
  checkChoice,
  checkKeys,
  checkNonNegative,
  checkPositive,
  FemError,
  multiply,
  type SparseMatrix,
} from '@fem/core';
import type { SubTriangulationOptions } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { dgFrame, startOf } from '../frame.js';
import type { DgForm } from '../form/form.js';
import { roundedAtCentroids } from '../space/space.js';
import { ownUnknowns } from '../unknowns.js';
import type { Recovery } from './recovery.js';
import { splitScheme, type SplitPenalties } from './split.js';
import { functionsOn, settingOf, type Setting } from './submesh.js';
import { wrappedScheme } from './wrapped.js';

interface CommonOptions extends Pick<SubTriangulationOptions, 'subdivisions'> {
  /** How polytopes are cut into simplices. Default `corner-fan`. */
  readonly submesh?: SubTriangulationOptions['submesh'];
  /** Which function is the result: the continuous Eu (default), or the discontinuous u. */
  readonly output?: 'recovered' | 'broken';
}

interface SplitOptions extends CommonOptions, Partial<SplitPenalties> {
  readonly variant?: 'split';
  /**
   * Polytopes at whose centroids this rounds to different whole numbers are recovered apart, so that the result can jump between
   * them. The flow crosses there, and diffusion does not.
   */
  readonly parts?: Coefficient;
}

interface WrappedOptions extends CommonOptions {
  readonly variant: 'wrapped';
  /** The conforming method on the simplices. Default `galerkin`. */
  readonly base?: (space: Space, equation: Equation) => Discretization;
  /** Penalises u − Eu (`volume`, the default), or the jumps of u. */
  readonly stabilization?: 'volume' | 'jump';
  /** Scales that penalty. Default 1. */
  readonly stabilizationFactor?: number;
}

/** The options of `recovered`, in either variant. */
export type RecoveredOptions = SplitOptions | WrappedOptions;

/** A variant's equations: Eᵀ conforming(Eu + lift) + rest(u) = 0. */
export interface Scheme extends Recovery {
  /** The Dirichlet values at the nodes where E vanishes, if there are any. */
  readonly lift?: Float64Array;
  /** The equations for the recovered function z. The load is what remains of them at z = lift. */
  readonly conforming: {
    assemble(z?: Float64Array): Assembled;
    residual(z: Float64Array, out: Float64Array): void;
    jacobian?(z: Float64Array): SparseMatrix;
  };
  readonly isNonlinear: boolean;
  readonly rest: Assembled;
  fluxes(u: Float64Array, z: Float64Array, time: number): Fluxes;
}

const COMMON_KEYS = ['variant', 'submesh', 'subdivisions', 'output'];
const PENALTY_KEYS = [
  'boundaryPenalty',
  'jumpPenalty',
  'convectionPenalty',
  'streamlinePenalty',
] as const;
const OWN_KEYS = {
  split: [...PENALTY_KEYS, 'parts'],
  wrapped: ['base', 'stabilization', 'stabilizationFactor'],
};

function splitPenalties(options: SplitOptions): SplitPenalties {
  const {
    boundaryPenalty = 10,
    jumpPenalty = 10,
    convectionPenalty = 10,
    streamlinePenalty = 10,
  } = options;
  const penalties = { boundaryPenalty, jumpPenalty, convectionPenalty, streamlinePenalty };
  checkPositive(boundaryPenalty, 'boundaryPenalty');
  for (const key of PENALTY_KEYS) checkNonNegative(penalties[key], key);
  if (jumpPenalty + convectionPenalty > 0) return penalties;
  throw new FemError(
    'invalid-input',
    'jumpPenalty and convectionPenalty cannot both be 0: nothing would fix the functions whose recovery is zero.',
  );
}

/** The part of each simplex, numbered from 0. */
function partsOf({ space }: Setting, parts: Coefficient): Int32Array {
  const labels = roundedAtCentroids(space.mesh, toField(parts, 'parts'));
  const numbers = new Map([...new Set(labels)].map((label, part) => [label, part]));
  return space.elements.ofCell.map((element) => numbers.get(labels[element])!);
}

function schemeOf(
  setting: Setting,
  equation: Equation,
  options: RecoveredOptions,
  parts?: Int32Array,
): Scheme {
  if (options.variant !== 'wrapped') return splitScheme(setting, splitPenalties(options), parts);
  const { base = galerkin, stabilization = 'volume', stabilizationFactor = 1 } = options;
  checkChoice(stabilization, ['volume', 'jump'], 'stabilization');
  checkPositive(stabilizationFactor, 'stabilizationFactor');
  if (typeof base !== 'function') {
    throw new FemError(
      'invalid-input',
      `base must be a method, such as the function supg, not ${base}.`,
    );
  }
  if (equation.step) {
    throw new FemError(
      'unsupported',
      'The variant wrapped of recovered has no form in time. Take the variant split.',
    );
  }
  return wrappedScheme(setting, base(setting.nodal, equation), stabilization, stabilizationFactor);
}

/** The linear or nonlinear system of a scheme, without its frame. */
function equationsOf(
  { space, model }: Setting,
  scheme: Scheme,
  recover: (u: Float64Array) => Float64Array,
) {
  const { average, conforming, rest } = scheme;
  const restrict = average.restrictor(rest.matrix);
  if (!scheme.isNonlinear) {
    const { matrix, load } = conforming.assemble();
    const total = average.test(load).map((value, i) => value + rest.load[i]);
    return { kind: 'linear' as const, matrix: restrict(matrix), load: total };
  }
  const residual = (u: Float64Array, out: Float64Array): void => {
    const z = recover(u);
    const r = new Float64Array(z.length);
    conforming.residual(z, r);
    average.test(r, out);
    multiply(rest.matrix, u).forEach((value, i) => (out[i] += rest.load[i] - value));
  };
  // A base method's Jacobian may have another pattern than its matrix.
  const restrictJacobian = average.restrictor(rest.matrix);
  return {
    kind: 'nonlinear' as const,
    residual: orNaN(residual),
    frozenMatrix: (u: Float64Array) => restrict(conforming.assemble(recover(u)).matrix),
    jacobian:
      conforming.jacobian &&
      ((u: Float64Array) => restrictJacobian(conforming.jacobian!(recover(u)))),
    guess: () => startOf(space, model),
  };
}

/**
 * Recovered finite elements: the unknowns of DG on polytopes, tested with their averages on a submesh
 * of simplices. Dong, Georgoulis and Pryer (2018), "Recovered finite element methods on polygonal and
 * polyhedral meshes". Of the Lagrange space it takes the mesh, the degree and the periodic sides.
 */
export function recovered(
  lagrange: Space,
  equation: Equation,
  options: RecoveredOptions = {},
): Discretization {
  const { variant = 'split', submesh = 'corner-fan', subdivisions, output = 'recovered' } = options;
  checkChoice(variant, Object.keys(OWN_KEYS), 'variant');
  checkKeys(
    options,
    [...COMMON_KEYS, ...OWN_KEYS[variant]],
    `the options of recovered with variant ${variant}`,
  );
  checkChoice(output, ['recovered', 'broken'], 'output');
  const setting = settingOf(lagrange, equation, { submesh, subdivisions });
  const { space, broken, model, atNodes } = setting;
  const labels = (options as SplitOptions).parts;
  const parts = labels === undefined ? undefined : partsOf(setting, labels);
  const scheme = schemeOf(setting, equation, options, parts);
  const { average, spread, lift } = scheme;
  const recover = (u: Float64Array): Float64Array =>
    average.apply(u).map((value, i) => value + (lift?.[i] ?? 0));

  const brokenFunction = functionsOn(setting, space.elements.ofCell);
  const recoveredFunction = functionsOn(setting, parts ?? new Int32Array(space.mesh.cellCount));
  const interpret = (unknowns: Float64Array): Interpretation => {
    const u = unknowns.slice();
    const functions = {
      recovered: () => recoveredFunction(spread.apply(recover(u))),
      broken: () => brokenFunction(atNodes.apply(u)),
    };
    const other = output === 'broken' ? 'recovered' : 'broken';
    const solution = { ...functions[output](), unknownCount: space.dofCount };
    if (model.step) return solution;
    return {
      ...solution,
      fluxes: scheme.fluxes(u, recover(u), model.time),
      errors(exact, quadrature) {
        const { l2, h1Semi } = functions[other]().measures.errors(exact, { quadrature });
        return { [`${other}L2`]: l2, [`${other}H1Semi`]: h1Semi };
      },
    };
  };

  // The time derivative acts on the recovered function, as the reaction does.
  const formAt = (time: number) => ({ space: broken, model: { ...model, time } }) as DgForm;
  const { mass } = ownUnknowns(formAt, formAt(model.time));
  const [join, restrict] = [spread.restrictor(), average.restrictor()];
  const own = ownUnknowns(formAt, { ...formAt(model.time), space });
  const frame = dgFrame(space, model);
  const meanWeights = (): Float64Array => {
    const integrals = multiply(mass(model.time), new Float64Array(broken.dofCount).fill(1));
    return output === 'broken' ? atNodes.test(integrals) : average.test(spread.test(integrals));
  };
  return {
    ...frame,
    meanWeights: frame.meanWeights && meanWeights,
    ...equationsOf(setting, scheme, recover),
    interpret,
    stepping: model.step && {},
    unknowns: {
      ...own,
      mass: (time) => restrict(join(mass(time))),
      fluxes: (u, time) => scheme.fluxes(u, recover(u), time),
    },
  };
}
