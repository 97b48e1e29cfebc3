import type { Coefficient, Model } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { needsConvectiveForm } from '@fem/stabilize/parts';
import { gridOf, type Grid } from './grid.js';
import { NodalData } from './nodal-data.js';
import { resolveOptions, type FiniteDifferenceOptions, type Settings } from './options.js';

export const refusal = (reason: string): FemError =>
  new FemError('unsupported', `finite-difference ${reason}.`);

function gridObstacle(grid: Grid, { facets }: Model, { convection, adapt }: Settings) {
  const uneven = grid.axes.findIndex(({ isUniform }) => !isUniform);
  if (convection === 'weno' && (adapt || uneven >= 0)) {
    const cause = adapt ? '"adapt" does not keep' : `the ${'xyz'[uneven]} lines do not have`;
    return `needs equal spacing for weno, which ${cause}; use "convection: eno"`;
  }
  if (adapt && facets.cells.length > facets.outerCount) {
    return 'cannot keep a condition on facets inside the grid with "adapt"';
  }
  return undefined;
}

function equationObstacle(model: Model, { mask }: Settings) {
  const { materials, facets } = model;
  if (materials.some(({ diffusion }) => diffusion.length > 1)) {
    return 'needs a scalar diffusion, not a matrix';
  }
  const ofForm = needsConvectiveForm(model);
  if (ofForm) return ofForm;
  const inside = toField((mask ?? 1) as Coefficient, 'mask');
  if (inside.usesTime || inside.usesSolution) {
    return 'needs a mask that depends on x, y and z only';
  }
  const moving = facets.filters.find(({ usesTime }) => usesTime);
  if (moving) return `needs each facet to keep its condition, but ${moving.label} depends on t`;
  return undefined;
}

function fluxObstacle(grid: Grid, model: Model, { mask }: Settings) {
  if (!model.facets.conditions.some(({ kind }) => kind === 'flux')) return undefined;
  const { natural, velocity } = new NodalData(grid, model, mask);
  for (const component of velocity) component.update(model.time, model.constraints.values);
  return natural.obstacle(velocity);
}

/**
 * Why `finiteDifference` would refuse a model with these options, as the rest of a sentence that
 * starts with its name ("needs a scalar diffusion"); undefined if it would not. Options that make no sense throw.
 */
export function finiteDifferenceObstacle(
  model: Model,
  options: FiniteDifferenceOptions = {},
): string | undefined {
  const settings = resolveOptions(options);
  const grid = gridOf(model.space);
  if (typeof grid === 'string') return grid;
  return (
    gridObstacle(grid, model, settings) ??
    equationObstacle(model, settings) ??
    fluxObstacle(grid, model, settings)
  );
}
