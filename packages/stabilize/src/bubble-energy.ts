import type { Cell, Model } from '@fem/assembly';
import { FemError } from '@fem/core';
import { needsDegreeOne } from './obstacles.js';

/** Why a bubble cannot be condensed out of every cell, as far as the data show before assembly. */
export function bubbleEnergyObstacle(model: Model): string | undefined {
  const isBare = model.materials.some(({ diffusion, reaction }) =>
    [...diffusion, reaction].every((field) => field.constant === 0),
  );
  return isBare ? 'needs diffusion or reaction in every cell' : needsDegreeOne(model);
}

/** The error for a cell whose bubble has no energy to divide by. */
export function withoutEnergy(method: string, cell: Cell): FemError {
  cell.mapPoints();
  const { x, y, z, mesh } = cell.points;
  const place = [x[0], y[0], z[0]].slice(0, mesh.dimension).map((value) => +value.toPrecision(6));
  return new FemError(
    'unsupported',
    `${method} needs diffusion or a positive reaction that gives each cell's bubble a positive energy, ` +
      `but cell ${cell.values.cell}, near (${place.join(', ')}), has too little. Use supg or gls.`,
  );
}
