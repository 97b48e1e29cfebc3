import type { Model } from '@fem/assembly';
import { kindOn, withOnly } from '@fem/assembly/parts';
import { checkChoice, checkPositive, checkSwitch, FemError } from '@fem/core';
import { polytopeGeometry } from '@fem/mesh';
import { ValuePool } from '../form/element-values.js';
import type { Faces } from '../form/faces.js';
import { projectFluxes, type FluxProjections } from '../form/projected-flux.js';
import { RuleDegrees } from '../form/rules.js';
import { elementName, type DgSpace } from '../space/space.js';
import { diffusionSizes, type DiffusionSizes } from './diffusion-sizes.js';
import { faceDiameter, starConstant, traceRatios } from './shapes.js';

/** The names of the rules for the interior penalty. */
export const DG_PENALTIES = [
  'robust',
  'classical',
  'diffusion-weighted',
  'one-sided',
  'facet-size',
  'star-shaped',
  'diameter',
] as const;

/** The default `penaltyFactor` of the penalties that have one. */
export const PENALTY_FACTORS: Readonly<Record<string, number>> = { 'facet-size': 5, diameter: 10 };

/** The options of `dg` that choose and tune the interior penalty. */
export interface PenaltyOptions {
  /** The weights and the size of the penalty on each face. Default `robust`. */
  readonly penalty?: (typeof DG_PENALTIES)[number];
  /** For `facet-size` (default 5) and `diameter` (default 10). */
  readonly penaltyFactor?: number;
  /** Projects √A∇u onto one degree less in the face terms, so that A may be singular. Default false. */
  readonly projectedFlux?: boolean;
}

/** What the diffusion terms of each face need. */
export interface Penalties {
  /** σ; 0 on a boundary face without Dirichlet data. */
  readonly sigma: Float64Array;
  /** The weight of the first side in the mean of the flux. */
  readonly weights: Float64Array;
  readonly projections?: FluxProjections;
}

/** A least eigenvalue that is this part of the greatest is zero. */
const SINGULAR = 1e-14;

export function checkPenaltyOptions(options: PenaltyOptions): void {
  const { penalty = 'robust', penaltyFactor, projectedFlux = false } = options;
  checkChoice(penalty, DG_PENALTIES, 'penalty');
  checkSwitch(projectedFlux, 'projectedFlux');
  if (penaltyFactor === undefined) return;
  checkPositive(penaltyFactor, 'penaltyFactor');
  if (penalty in PENALTY_FACTORS) return;
  throw new FemError(
    'invalid-input',
    `penaltyFactor is an option of the penalties facet-size and diameter, not of ${penalty}.`,
  );
}

interface Setting extends DiffusionSizes, PenaltyOptions {
  readonly space: DgSpace;
  readonly faces: Faces;
}

/**
 * True if an element's penalty can do without A⁻¹. It can with a projected flux, and for a singular
 * A that is constant, whose flux is its own projection.
 */
function avoidsInverse(setting: Setting, element: number): boolean {
  const { least, greatest, varies, projectedFlux, space } = setting;
  if (projectedFlux) return true;
  if (least[element] > SINGULAR * greatest[element]) return false;
  if (!varies[element]) return true;
  throw new FemError(
    'unsupported',
    `The diffusion varies and is singular in ${elementName(space.mesh, element)}, so the penalty would be infinite there. Set projectedFlux: true (in dg), or penalty: diameter.`,
  );
}

/** Sets the weight and σ of a face. */
type Rule = (face: number, out: Penalties) => void;

/** The penalties of Dong and Georgoulis (2021), from one number q for each side of a face. */
function ruleOfTraces(setting: Setting): Rule {
  const { space, faces, least, across, fluxSquared, penalty = 'robust' } = setting;
  const { dimension: d } = space.mesh;
  const ratios = traceRatios(space.mesh, faces);
  const qOf = (slot: number): number => {
    const element = space.elements.ofCell[faces.cells[slot]];
    const p = space.degrees[element];
    const size = avoidsInverse(setting, element)
      ? across[slot]
      : fluxSquared[slot] / least[element];
    return ((p * (p + d - 1)) / d) * ratios[slot] * size;
  };
  const share = (own: number, other: number): number =>
    own + other > 0 ? own / (own + other) : 0.5;
  return (face, { sigma, weights }) => {
    const front = qOf(2 * face);
    const isBoundary = faces.cells[2 * face + 1] < 0;
    const back = isBoundary ? 0 : qOf(2 * face + 1);
    if (isBoundary || penalty === 'one-sided') {
      // The text implies 2q on the boundary for `classical`, but its tables were made with 4q.
      weights[face] = 1;
      sigma[face] = 4 * front;
    } else if (penalty === 'classical') sigma[face] = 2 * Math.max(front, back);
    else if (penalty === 'robust') {
      const w = (weights[face] = share(Math.sqrt(back), Math.sqrt(front)));
      sigma[face] = 4 * w * w * front;
    } else {
      const w = (weights[face] = share(across[2 * face + 1], across[2 * face]));
      sigma[face] = 4 * (w * w * front + (1 - w) * (1 - w) * back);
    }
  };
}

/** The penalties with plain means: a factor of the face, times the greater of two of its sides. */
function ruleOfSizes(setting: Setting): Rule {
  const { space, faces, least, greatest, across, penalty } = setting;
  const { mesh, degrees, elements } = space;
  const { penaltyFactor = PENALTY_FACTORS[penalty!] } = setting;
  const star = penalty === 'star-shaped' ? starConstant(mesh, faces) : 0;
  const sizeOf = (slot: number): number => {
    if (penalty === 'facet-size') return across[slot] / faceDiameter(mesh, faces, slot >> 1);
    const element = elements.ofCell[faces.cells[slot]];
    const size = greatest[element] / polytopeGeometry(mesh).diameters[element];
    const isPlain = penalty === 'diameter' || avoidsInverse(setting, element);
    return isPlain ? size : (size * greatest[element]) / least[element];
  };
  const degreeOf = (slot: number): number => degrees[elements.ofCell[faces.cells[slot]]];
  return (face, { sigma }) => {
    const isBoundary = faces.cells[2 * face + 1] < 0;
    const other = isBoundary ? 2 * face : 2 * face + 1;
    const p = Math.max(degreeOf(2 * face), degreeOf(other));
    const factor =
      penalty === 'star-shaped'
        ? (8 * star * p * (p - 1 + mesh.dimension)) / mesh.dimension
        : penaltyFactor * p * p * (isBoundary && penalty === 'facet-size' ? 2 : 1);
    sigma[face] = factor * Math.max(sizeOf(2 * face), sizeOf(other));
  };
}

/** The penalties of a space's faces. A diffusion that depends on u is taken at `iterate`. */
export function penaltiesOf(
  space: DgSpace,
  model: Model,
  faces: Faces,
  options: PenaltyOptions = {},
  iterate?: Float64Array,
): Penalties {
  const pool = new ValuePool(space, withOnly(model, 'diffusion'));
  const rules = new RuleDegrees(space, model);
  const setting = { ...options, ...diffusionSizes(pool, rules, faces, iterate), space, faces };
  const isOfSizes = ['facet-size', 'star-shaped', 'diameter'].includes(options.penalty!);
  const rule = (isOfSizes ? ruleOfSizes : ruleOfTraces)(setting);
  const penalties = {
    sigma: new Float64Array(faces.count),
    weights: new Float64Array(faces.count).fill(0.5),
    projections: options.projectedFlux ? projectFluxes(pool, rules, iterate) : undefined,
  };
  for (let face = 0; face < faces.count; face++) {
    const isInterior = faces.cells[2 * face + 1] >= 0;
    if (isInterior || kindOn(model.facets, faces.facets[face]) === 'dirichlet')
      rule(face, penalties);
  }
  return penalties;
}
