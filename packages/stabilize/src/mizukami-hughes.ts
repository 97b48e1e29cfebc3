import {
  bindEquation,
  type Cell,
  type Discretization,
  type Equation,
  type Model,
  type Term,
} from '@fem/assembly';
import { withStepping } from '@fem/assembly/parts';
import { checkChoice, checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { integralOf, measureOf } from './cell-integrals.js';
import { needsLinearTriangles, refuse } from './obstacles.js';
import { startingFromSupg } from './supg.js';
import { UpwindWeights } from './upwind-weights.js';

/** The options of `mizukamiHughes`. */
export interface MizukamiHughesOptions {
  /** `improved` (default) is Knobloch's of 2006. The iteration for `original` may never settle. */
  readonly variant?: 'improved' | 'original';
}

/** Galerkin diffusion, with convection and source tested by one constant for each vertex. */
function addUpwindedCell(cell: Cell, upwind: UpwindWeights): void {
  const { matrix, load, data } = cell;
  const { gradX, gradY } = cell.values;
  const { weights, beta } = upwind.update();
  const area = measureOf(cell);
  const diffusion = integralOf(cell, data.eps);
  const supply = integralOf(cell, data.source);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      matrix[3 * i + j] +=
        diffusion * (gradX[i] * gradX[j] + gradY[i] * gradY[j]) + area * weights[i] * beta[j];
    }
    load[i] += weights[i] * supply;
  }
}

/** Why the Mizukami–Hughes method cannot solve a problem, if it cannot. */
export function mizukamiHughesObstacle(model: Model): string | undefined {
  const { materials, isConservative } = model;
  if (materials.some(({ diffusion }) => diffusion.length > 1)) return 'needs a scalar diffusion';
  if (materials.some(({ reaction }) => reaction.constant !== 0)) return 'cannot take a reaction';
  return isConservative ? 'needs the convective form' : needsLinearTriangles(model);
}

/**
 * The nonlinear upwind method of Mizukami and Hughes, for degree 1 on triangles. It keeps the
 * bounds of the data on meshes without obtuse angles.
 */
export function mizukamiHughes(
  space: Space,
  equation: Equation,
  options: MizukamiHughesOptions = {},
): Discretization {
  checkKeys(options, ['variant'], 'the options of mizukami-hughes');
  const { variant = 'improved' } = options;
  checkChoice(variant, ['improved', 'original'], 'variant');
  const model = bindEquation(space, equation);
  refuse('mizukami-hughes', mizukamiHughesObstacle(model));
  const term: Term = {
    usesSolution: true,
    degree: ({ diffusion, source }) => Math.max(diffusion, source),
    kernel(cell) {
      const upwind = new UpwindWeights(cell, variant === 'improved');
      return () => addUpwindedCell(cell, upwind);
    },
  };
  return withStepping(startingFromSupg(model, [term]), { isLumped: true });
}
