import { ALONE } from '@fem/core';
import { cellDiameter } from '@fem/mesh';
import { CellFlow } from './flow-length.js';
import { forEachCell } from './loops.js';
import { withOnly, type Model } from './model.js';
import { startingGuess } from './starting-guess.js';

/** How well a mesh resolves a problem. Plain Galerkin is reliable while both numbers are at most 1. */
export interface CellNumbers {
  /** The largest |b| h / (2 k ε), with h the cell's length along the flow and k the degree. */
  readonly peclet: number;
  /** The largest |c| d² / (6 k² ε), with d the cell's diameter. In 1D, Galerkin oscillates above 1. */
  readonly reaction: number;
  /** The part of the cells in which either number is above 1. */
  readonly unresolved: number;
}

/** Takes the numbers at the barycentres. Data that depend on u are taken at the starting guess. */
export function cellNumbers(model: Model): CellNumbers {
  const { mesh, degree: k, sharing: ranks = ALONE } = model.space;
  const flow = new CellFlow();
  const found = new Float64Array(4);
  const options = {
    degree: () => 0,
    isOwnedOnly: true,
    iterate: model.isNonlinear ? startingGuess(model) : undefined,
  };
  forEachCell(withOnly(model, 'diffusion', 'velocity', 'reaction'), options, (cell) => () => {
    cell.evaluate();
    const { speed, length, eps } = flow.measure(cell.centre());
    const rate = Math.abs(cell.data.reaction[0]);
    const peclet = speed && (speed * length) / (2 * k * eps);
    const reaction =
      rate &&
      (rate * cellDiameter(mesh, cell.values.cell) ** 2) /
        (6 * k * k * cell.data.largestDiffusion(0));
    found[0] = Math.max(found[0], peclet);
    found[1] = Math.max(found[1], reaction);
    // The slack keeps rounding from deciding the case of exactly 1.
    if (Math.max(peclet, reaction) > 1 + 1e-6) found[2]++;
    found[3]++;
  });
  return {
    peclet: ranks.max(found[0]),
    reaction: ranks.max(found[1]),
    unresolved: ranks.sum(found[2]) / ranks.sum(found[3]),
  };
}
