import type {
  Assembled,
  Discretization,
  Equation,
  Field,
  Interpretation,
  Model,
} from '@fem/assembly';
import { equationsOfLoop, orNaN, resolveBounds } from '@fem/assembly/parts';
import { checkKeys, checkPositive, FemError, multiply, withValues } from '@fem/core';
import type { SparseMatrix } from '@fem/core';
import { shown } from '@fem/core/parts';
import {
  cellDiameter,
  facetMeasure,
  polytopeGeometry,
  type SubTriangulationOptions,
} from '@fem/mesh';
import { solveSystem, type LinearSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { dgFrame, startOf } from '../frame.js';
import { checkSymmetry, formLoop, type DgForm } from '../form/form.js';
import { blockPattern } from '../form/pattern.js';
import { checkPenaltyOptions, penaltiesOf, type PenaltyOptions } from '../penalty/penalties.js';
import { starConstant } from '../penalty/shapes.js';
import { dgFluxes, energyError, largestPenalties } from '../solution/figures.js';
import { ownUnknowns } from '../unknowns.js';
import {
  coefficientSizes,
  functionsOn,
  largestInPolytopes,
  settingOf,
  type Setting,
} from './submesh.js';

/** The options of `compositeDg`. */
export interface CompositeDgOptions
  extends SubTriangulationOptions, Pick<PenaltyOptions, 'penaltyFactor'> {
  /** Lower and upper, with null for none. `data` (default) takes those that the data of a steady problem imply. */
  readonly bounds?: readonly [number | null, number | null] | 'data';
  /** Scales the term that controls what is clipped off. Default 1. */
  readonly gamma?: number;
  /** As for `dg`, but the default is `star-shaped`. */
  readonly penalty?: PenaltyOptions['penalty'];
  /** From −1 to 1: 1 (default) is symmetric, 0 incomplete, −1 non-symmetric. */
  readonly symmetry?: number;
}

const KEYS = ['bounds', 'gamma', 'penalty', 'penaltyFactor', 'symmetry', 'submesh', 'subdivisions'];

function boundsOf(model: Model, option: CompositeDgOptions['bounds'] = 'data'): [number, number] {
  const given = resolveBounds(model, option);
  const [lower, upper] = [given[0] ?? -Infinity, given[1] ?? Infinity];
  if (typeof lower === 'number' && typeof upper === 'number' && lower <= upper)
    return [lower, upper];
  throw new FemError(
    'invalid-input',
    `The bounds of composite-dg must be two numbers in order, with null for none, not ${shown(given)}.`,
  );
}

/** True if adding a constant to a solution gives another one. */
function hasFreeLevel({ step, isConservative, materials, facets }: Model): boolean {
  const isZero = ({ constant }: Field): boolean => constant === 0;
  return (
    !step &&
    facets.conditions.every(({ kind }) => kind === 'neumann') &&
    materials.every(
      ({ reaction, velocity }) => isZero(reaction) && (!isConservative || velocity.every(isZero)),
    )
  );
}

/**
 * The weight of each node of each simplex in s, by (19) and (27). The paper has no flow, and no term
 * |b| h^(d−1), which is the one of the same dimension.
 */
function nodeWeights(setting: Setting, gamma: number, levels: readonly number[]): Float64Array {
  const { space, broken, faces } = setting;
  const { mesh, elements } = space;
  const { diameters } = polytopeGeometry(mesh);
  const star = starConstant(mesh, faces);
  const { diffusion, speed, reaction } = coefficientSizes(setting, levels);
  const own = largestInPolytopes(space, diffusion);
  const nearby = own.slice();
  const alpha = new Float64Array(elements.count).fill(1);
  faces.cells.forEach((cell, slot) => {
    if (cell < 0) return;
    const [element, across] = [elements.ofCell[cell], faces.cells[slot ^ 1]];
    const ratio = facetMeasure(mesh, cell, faces.sides[slot]) / broken.measures[cell];
    alpha[element] = Math.max(alpha[element], (diameters[element] * ratio) / (8 * star));
    if (across >= 0) nearby[element] = Math.max(nearby[element], own[elements.ofCell[across]]);
  });
  const weights = new Float64Array(broken.dofCount);
  elements.ofCell.forEach((element, cell) => {
    const h = cellDiameter(mesh, cell);
    const size =
      (nearby[element] / h ** 2 + speed[cell] / h + reaction[cell]) * h ** mesh.dimension;
    weights.fill(gamma * alpha[element] * size, broken.dofStart[cell], broken.dofStart[cell + 1]);
  });
  return weights;
}

/** A X + S (I − X), where X picks the nodes at which `w` is within its bounds. */
function withClippedColumns(
  matrix: SparseMatrix,
  weights: Float64Array,
  w: Float64Array,
  clipped: Float64Array,
): SparseMatrix {
  const { rowCount, rowStart, columns } = matrix;
  const values = matrix.values.slice();
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      if (w[j] !== clipped[j]) values[k] = i === j ? weights[j] : 0;
    }
  }
  return withValues(matrix, values);
}

/** The form on the simplices with the penalties of the polytopes, for data of some time and some unknowns. */
function formsOf({ space, broken, model, faces }: Setting, options: CompositeDgOptions) {
  const { penalty = 'star-shaped', penaltyFactor, symmetry = 1 } = options;
  checkPenaltyOptions({ penalty, penaltyFactor });
  checkSymmetry(symmetry);
  return (time: number, u?: Float64Array): DgForm => {
    const then = { ...model, time };
    let known: ReturnType<DgForm['penalties']> | undefined;
    const penalties = () =>
      (known ??= penaltiesOf(space, then, faces, { penalty, penaltyFactor }, u));
    return { space: broken, model: then, faces, symmetry, penalties };
  };
}

/**
 * Interior penalty DG whose solution is clipped to its bounds at the nodes of a submesh, inside the
 * equations: Amiri, Barrenechea, Georgoulis and Pryer, "A nodally bound-preserving composite
 * discontinuous Galerkin method on polytopic meshes", (20). Of the Lagrange space it takes the mesh,
 * the degree and the periodic sides. `interpret` gives the clipped function.
 */
export function compositeDg(
  lagrange: Space,
  equation: Equation,
  options: CompositeDgOptions = {},
): Discretization {
  checkKeys(options, KEYS, 'the options of composite-dg');
  const { submesh = 'centroid-fan', subdivisions, gamma = 1 } = options;
  checkPositive(gamma, 'gamma');
  const setting = settingOf(lagrange, equation, { submesh, subdivisions });
  const { space, broken, model, faces, atNodes } = setting;
  const formAt = formsOf(setting, options);
  const [lower, upper] = boundsOf(model, options.bounds);
  const clip = (w: Float64Array): Float64Array =>
    w.map((value) => Math.min(upper, Math.max(lower, value)));
  // s acts only where the clipped function is on a bound, so that is where data in u count.
  const weights = nodeWeights(setting, gamma, [lower, upper].filter(Number.isFinite));

  const pattern = blockPattern(broken, faces);
  const equationsAt = (u?: Float64Array) =>
    equationsOfLoop(formLoop(formAt(model.time, u)), pattern);
  const linear = model.isNonlinear ? undefined : equationsAt().assemble();
  const restrict = atNodes.restrictor();
  const residual = (u: Float64Array, out: Float64Array): void => {
    const w = atNodes.apply(u);
    const clipped = clip(w);
    const r = linear ? multiply(linear.matrix, clipped) : new Float64Array(w.length);
    if (!linear) equationsAt(u).residual(clipped, r);
    for (let i = 0; i < r.length; i++) {
      r[i] = (linear ? linear.load[i] - r[i] : r[i]) - weights[i] * (w[i] - clipped[i]);
    }
    atNodes.test(r, out);
  };
  const matrixAt = (u: Float64Array, isJacobian: boolean): SparseMatrix => {
    const w = atNodes.apply(u);
    const clipped = clip(w);
    const matrix =
      linear?.matrix ??
      (isJacobian ? equationsAt(u).jacobian(clipped) : equationsAt(u).assemble(clipped).matrix);
    return restrict(withClippedColumns(matrix, weights, w, clipped));
  };

  const functionOf = functionsOn(setting, space.elements.ofCell);
  const interpret = (u: Float64Array): Interpretation => {
    const w = atNodes.apply(u);
    const clipped = clip(w);
    const form = formAt(model.time, u.slice());
    const clippedNorm = Math.sqrt(
      w.reduce((sum, it, i) => sum + weights[i] * (it - clipped[i]) ** 2, 0),
    );
    return {
      ...functionOf(clipped),
      unknownCount: space.dofCount,
      figures: () => ({ ...largestPenalties(form, clipped), clippedNorm }),
      ...(!model.step && {
        fluxes: dgFluxes(form, clipped),
        errors: (exact, quadrature) => ({ dgNorm: energyError(form, clipped, exact, quadrature) }),
      }),
    };
  };

  const frame = dgFrame(space, model);
  // Plain DG, which is already the solution if it keeps the bounds.
  const plainSystem = ({ matrix, load }: Assembled): LinearSystem => {
    const plain: LinearSystem = {
      ...frame,
      kind: 'linear',
      matrix: restrict(matrix),
      load: atNodes.test(load),
    };
    if (!hasFreeLevel(model)) return plain;
    // The solver refuses incompatible data here, and otherwise takes the solution of mean 0.
    const w = atNodes.apply(solveSystem(plain).u);
    if (w.every((value) => value >= lower && value <= upper)) return plain;
    throw new FemError(
      'unsupported',
      'Nothing fixes the level of the solution, so bounds on it have no meaning. Add a Dirichlet or Robin condition or a reaction, or use dg.',
    );
  };
  const unclippedAt = (time: number): DgForm => ({ ...formAt(time), space });
  return {
    ...frame,
    kind: 'nonlinear',
    residual: orNaN(residual),
    frozenMatrix: (u) => matrixAt(u, false),
    jacobian: (u) => matrixAt(u, true),
    guess: () => startOf(space, model),
    starts: linear && (() => [plainSystem(linear)]),
    interpret,
    stepping: model.step && {},
    unknowns: {
      ...ownUnknowns(unclippedAt, unclippedAt(model.time)),
      fluxes: (u, time) => dgFluxes(formAt(time, u), clip(atNodes.apply(u))),
    },
  };
}
