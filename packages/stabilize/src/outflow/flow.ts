import { forEachCell, lengthAlong, type Model } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import { integralOf, measureOf } from '../cell-integrals.js';
import { quotient } from '../quotient.js';
import { vertexRates } from '../vertex-rates.js';

/** The mean flow b in each triangle. */
export interface MeanFlow {
  readonly area: Float64Array;
  readonly bx: Float64Array;
  readonly by: Float64Array;
  /** b·∇φ_i, three numbers a cell. */
  readonly beta: Float64Array;
  /** h/(2|b|), with the length h along b. */
  readonly standard: Float64Array;
}

export function meanFlow(model: Model): MeanFlow {
  const { cellCount } = model.space.mesh;
  const [area, bx, by, standard] = [0, 1, 2, 3].map(() => new Float64Array(cellCount));
  const beta = new Float64Array(3 * cellCount);
  // Only the velocity is wanted, and the other data may make no sense without an iterate.
  forEachCell(withOnly(model, 'velocity'), {}, (cell) => () => {
    cell.evaluate();
    const k = cell.values.cell;
    area[k] = measureOf(cell);
    const x = (bx[k] = integralOf(cell, cell.data.bx) / area[k]);
    const y = (by[k] = integralOf(cell, cell.data.by) / area[k]);
    vertexRates(cell, x, y, beta, 3 * k);
    standard[k] = quotient(lengthAlong(cell, x, y, 0), 2 * Math.sqrt(x * x + y * y));
  });
  return { area, bx, by, beta, standard };
}
