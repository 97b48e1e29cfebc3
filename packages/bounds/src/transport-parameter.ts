import { forEachCell, type Model } from '@fem/assembly';
import { AXES, derivativeOf, sample, startingGuess } from '@fem/assembly/parts';
import { checkChoice, checkNonNegative } from '@fem/core';
import { cellDiameter } from '@fem/mesh';

/**
 * τ in each cell. The standard one is ½ min(1/σ₀, h/β), with β the cell's largest speed and σ₀ the
 * least σ − ½ div b of the domain, or 0. Where neither sets a time, it is 0.
 */
export function transportParameter(model: Model, tau: 'standard' | number): Float64Array {
  if (typeof tau === 'number') checkNonNegative(tau, 'tau');
  else checkChoice(tau, ['standard'], 'tau');
  const { mesh } = model.space;
  if (tau !== 'standard') return new Float64Array(mesh.cellCount).fill(tau);
  const rates = new Float64Array(mesh.cellCount);
  const share = model.isConservative ? 0.5 : -0.5;
  let sigma = Infinity;
  const iterate = model.isNonlinear ? startingGuess(model) : undefined;
  forEachCell(model, { iterate, degree: () => 2 }, (cell) => {
    const { data, points } = cell;
    const [net, slope] = [0, 1].map(() => new Float64Array(points.count));
    return () => {
      cell.evaluate();
      net.set(data.reaction);
      for (let m = 0; m < mesh.dimension && data.varies; m++) {
        sample(derivativeOf(data.material.velocity[m], AXES[m]), points, slope);
        for (let q = 0; q < points.count; q++) net[q] += share * slope[q];
      }
      let squared = 0;
      for (let q = 0; q < points.count; q++) {
        squared = Math.max(squared, data.bx[q] ** 2 + data.by[q] ** 2 + data.bz[q] ** 2);
        sigma = Math.min(sigma, net[q]);
      }
      rates[points.cell] = Math.sqrt(squared) / cellDiameter(mesh, points.cell);
    };
  });
  return rates.map((rate) => (rate > 0 || sigma > 0 ? 0.5 / Math.max(rate, sigma) : 0));
}
