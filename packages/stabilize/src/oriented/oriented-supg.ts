import { bindEquation, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model } from '@fem/assembly';
import { variesInTime, withStepping } from '@fem/assembly/parts';
import { checkChoice, checkKeys, FemError, type SparseMatrix } from '@fem/core';
import { flowAlignment, type FlowAlignment } from '@fem/mesh';
import { flowEdges } from '@fem/mesh/parts';
import type { Space } from '@fem/spaces';
import { asConvective, needsConvectiveForm } from '../convective-form.js';
import { needsQuadrature, needsSimplices, refuse } from '../obstacles.js';
import { meanVelocities } from './cell-means.js';
import { LAYER_CORRECTIONS, layerCorrections, type LayerCorrection } from './layer-correction.js';
import { linearTerm } from './linear-term.js';
import { quadraticTerm } from './quadratic-term.js';

/** The options of `orientedSupg`. */
export interface OrientedSupgOptions {
  /**
   * Fits degree 1 on triangles to outflow layers. `acute` and `obtuse` are for meshes of congruent
   * cells, and `general` for others. Default `none`.
   */
  readonly layerCorrection?: LayerCorrection;
  /** ρ, between 0 and 1, of `general` on a streamline that ends in a corner. Default 0.5. */
  readonly cornerRho?: number;
}

/** An entry counts as positive above this part of its row's diagonal. */
const POSITIVE = 1e-9;
const CORNER_RHO = 0.5;

function correctionObstacle({ space, materials }: Model): string | undefined {
  if (space.degree > 1 || space.mesh.dimension !== 2)
    return 'has a layer correction only for degree 1 on triangles';
  const isPlain = materials.every(
    ({ diffusion }) => diffusion.length === 1 && !diffusion[0].usesSolution,
  );
  return isPlain ? undefined : 'needs for its layer correction a scalar diffusion without u';
}

/** Why `orientedSupg` cannot solve a problem, if it cannot. */
export function orientedSupgObstacle(
  model: Model,
  { layerCorrection = 'none', cornerRho = CORNER_RHO }: OrientedSupgOptions = {},
): string | undefined {
  const { degree, mesh } = model.space;
  const ofCells = needsSimplices(model);
  if (ofCells) return ofCells;
  if (layerCorrection !== 'general' && cornerRho !== CORNER_RHO)
    return 'uses cornerRho only with layerCorrection: general';
  if (degree > 2) return `needs degree 1 or 2, not ${degree}`;
  if (degree === 2 && mesh.dimension !== 2) return 'has degree 2 only on triangles';
  if (degree === 2 && model.step) return 'has a form in time only for degree 1';
  return (
    needsConvectiveForm(model) ??
    (layerCorrection === 'none' ? undefined : correctionObstacle(model)) ??
    (degree === 2 ? needsQuadrature(model, 4) : undefined)
  );
}

function alignmentWarnings(alignment: FlowAlignment, isMoving: boolean): string[] {
  const { isAligned, meanAngle, disputedEdges, flowEdges: count, brokenNodes } = alignment;
  if (isAligned) return [];
  // A warning whose figures change would be repeated in every time step.
  const figures = isMoving
    ? 'at some times its edges stray from the flow'
    : `its edges stray from the flow by ${meanAngle.toFixed(1)}° on average, cells disagree on ` +
      `${disputedEdges} of the ${count} flow edges, and streamlines break at ${brokenNodes} nodes`;
  return [
    `oriented-supg needs a mesh that is aligned with the flow, but ${figures}. It then solves for ` +
      'another velocity, however fine the mesh. Use a streamline-mesh, or the method afc or supg.',
  ];
}

function hasPositiveEntry({ rowStart, columns, values }: SparseMatrix, row: number): boolean {
  let diagonal = 0;
  let largest = 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
    if (columns[k] === row) diagonal = values[k];
    else largest = Math.max(largest, values[k]);
  }
  return largest > POSITIVE * diagonal;
}

/** The matrix shows whether obtuse angles matter. A nonlinear system has only the angles to go by. */
function signWarnings(system: Discretization, { obtuseCells }: FlowAlignment): string[] {
  const { fixed } = system.constraints;
  const isAtRisk =
    system.kind === 'linear'
      ? fixed.some((isFixed, row) => !isFixed && hasPositiveEntry(system.matrix, row))
      : obtuseCells > 0;
  if (!isAtRisk) return [];
  const cause =
    obtuseCells > 0
      ? 'the mesh has cells with obtuse angles'
      : 'the diffusion, the boundary data or the layer correction do not suit the angles of the cells';
  return [`oriented-supg may not keep the bounds of the data here: ${cause}.`];
}

/**
 * SUPG for meshes in which each cell has an edge along the flow, from Lamač (2017), "Adaptive methods
 * for singularly perturbed partial differential equations". It is linear, has no parameter and adds
 * no crosswind diffusion. Degree 1 keeps the bounds of the data where no angle is obtuse.
 */
export function orientedSupg(
  space: Space,
  equation: Equation,
  options: OrientedSupgOptions = {},
): Discretization {
  checkKeys(options, ['layerCorrection', 'cornerRho'], 'the options of oriented-supg');
  const { layerCorrection = 'none', cornerRho = CORNER_RHO } = options;
  checkChoice(layerCorrection, LAYER_CORRECTIONS, 'layerCorrection');
  if (!(cornerRho > 0 && cornerRho < 1))
    throw new FemError('invalid-input', `cornerRho must lie between 0 and 1, not ${cornerRho}.`);
  const given = bindEquation(space, equation);
  refuse('oriented-supg', orientedSupgObstacle(given, options));

  const model = asConvective(given);
  const velocities = meanVelocities(model);
  const edges = flowEdges(space.mesh, velocities);
  const corrections =
    layerCorrection === 'none'
      ? undefined
      : layerCorrections(model, velocities, edges, layerCorrection, cornerRho);
  const term = space.degree === 1 ? linearTerm(edges, corrections) : quadraticTerm(edges);
  const system = withStepping(systemOfTerms(model, [term]), { isLumped: true });

  const alignment = flowAlignment(space.mesh, velocities);
  const isMoving = model.materials.some(({ velocity }) => velocity.some(variesInTime));
  const warnings = [
    ...model.warnings,
    ...alignmentWarnings(alignment, isMoving),
    ...(space.degree === 1 ? signWarnings(system, alignment) : []),
  ];
  return { ...system, warnings };
}
