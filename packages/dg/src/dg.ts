import { bindEquation, type Discretization, type Equation, type Model } from '@fem/assembly';
import { equationsOfLoop, orNaN, variesInTime, type Pattern } from '@fem/assembly/parts';
import { checkKeys, checkNonNegative, checkSwitch, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { facesOf, type Faces } from './form/faces.js';
import { checkSymmetry, formLoop, type DgForm } from './form/form.js';
import { blockPattern } from './form/pattern.js';
import { checkQuadrature, dgFrame, startOf } from './frame.js';
import { checkLimiterOptions, LIMITER_KEYS, type LimiterOptions } from './limiters/limit.js';
import { checkPenaltyOptions, penaltiesOf } from './penalty/penalties.js';
import type { Penalties, PenaltyOptions } from './penalty/penalties.js';
import { interpret, type DgSolution } from './solution/interpret.js';
import { dgSpace, type DgSpace, type DgSpaceOptions } from './space/space.js';
import { ownUnknowns } from './unknowns.js';

/** The options of `dg`. */
export interface DgOptions extends DgSpaceOptions, PenaltyOptions, LimiterOptions {
  /** From −1 to 1: 1 (default) is symmetric, 0 incomplete, −1 non-symmetric. */
  readonly symmetry?: number;
  /** At least 0: 1 (default) is the upwind flux, 0 the central one. */
  readonly upwind?: number;
  /** Adds an estimate of the condition number to the figures, for two more factorisations. */
  readonly condition?: boolean;
  /** The range of the exact solution, for `oscMax` and `oscMean`. Default: what the data imply. */
  readonly oscRange?: readonly [number, number];
}

/** A system for the coefficients of a discontinuous function. `interpret` makes a solution of them. */
export type DgDiscretization = {
  readonly dgSpace: DgSpace;
  interpret(unknowns: Float64Array): DgSolution;
} & Discretization;

const KEYS = [
  ...['degree', 'space', 'penalty', 'penaltyFactor', 'projectedFlux'],
  ...['symmetry', 'upwind', 'condition', 'oscRange', ...LIMITER_KEYS],
];

function checkOptions(space: Space, options: DgOptions): void {
  checkKeys(options, KEYS, 'the options of dg');
  const { symmetry = 1, upwind = 1, condition = false, oscRange = [0, 0] } = options;
  checkPenaltyOptions(options);
  checkLimiterOptions(space.mesh, options);
  checkSymmetry(symmetry);
  checkNonNegative(upwind, 'upwind');
  checkSwitch(condition, 'condition');
  const isPair =
    Array.isArray(oscRange) && oscRange.length === 2 && oscRange.every(Number.isFinite);
  if (isPair && oscRange[0] <= oscRange[1]) return;
  throw new FemError('invalid-input', `oscRange must be two numbers in order, not ${oscRange}.`);
}

/** Penalties are found once, unless the diffusion depends on u; and then once for each iterate. */
function formOf(space: DgSpace, model: Model, faces: Faces, options: DgOptions): DgForm {
  const usesSolution = model.materials.some(({ diffusion }) =>
    diffusion.some((field) => field.usesSolution),
  );
  let known: Penalties | undefined;
  const penalties = (iterate?: Float64Array): Penalties =>
    usesSolution
      ? penaltiesOf(space, model, faces, options, iterate)
      : (known ??= penaltiesOf(space, model, faces, options));
  return { space, model, faces, penalties, symmetry: options.symmetry, upwind: options.upwind };
}

/** The last of each space. Steps whose matrix changes keep the pattern, and so the solver's analysis. */
const patterns = new WeakMap<DgSpace, { faces: Faces; pattern: Pattern }>();

function patternOf({ space, faces }: DgForm): Pattern {
  const last = patterns.get(space);
  if (last?.faces.count === faces.count && faces.cells.every((c, k) => c === last.faces.cells[k]))
    return last.pattern;
  const pattern = blockPattern(space, faces);
  patterns.set(space, { faces, pattern });
  return pattern;
}

/**
 * The interior penalty discontinuous Galerkin method with upwinding, on cells of any shape: Dong and
 * Georgoulis (2021), "Robust interior penalty discontinuous Galerkin methods". Of the Lagrange space
 * it takes the mesh, the periodic sides and the default degree.
 */
export function dg(lagrange: Space, equation: Equation, options: DgOptions = {}): DgDiscretization {
  checkOptions(lagrange, options);
  const model = bindEquation(lagrange, equation);
  const space = dgSpace(lagrange, options);
  checkQuadrature(space, model);
  const faces = facesOf(model);
  const form = formOf(space, model, faces, options);
  const movesPenalties = model.materials.some(({ diffusion }) => diffusion.some(variesInTime));
  const formAt = (time: number, isLoadOnly = false): DgForm => {
    const then = { ...model, time, isLoadOnly };
    return movesPenalties ? formOf(space, then, faces, options) : { ...form, model: then };
  };
  const pattern = patternOf(form);
  const { assemble, residual, jacobian } = equationsOfLoop(formLoop(form), pattern);
  const loadAt = (time: number): Float64Array => {
    const load = new Float64Array(space.dofCount);
    equationsOfLoop(formLoop(formAt(time, true)), pattern).residual(load.slice(), load);
    return load;
  };
  const frozenMatrix = (u: Float64Array) => assemble(u).matrix;
  const linear = model.isNonlinear ? undefined : assemble();
  const common = {
    ...dgFrame(space, model),
    dgSpace: space,
    unknowns: ownUnknowns(formAt, form),
    stepping: model.step && { loadAt },
    interpret: (u: Float64Array) =>
      interpret(form, options, linear ? () => linear.matrix : frozenMatrix, u),
  };
  if (linear) return { ...common, kind: 'linear', ...linear };
  const guess = (): Float64Array => startOf(space, model);
  return { ...common, kind: 'nonlinear', residual: orNaN(residual), frozenMatrix, jacobian, guess };
}
