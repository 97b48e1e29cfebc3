import { CellFlow, type Model } from '@fem/assembly';
import { needsLinearTriangles, refuse } from '../obstacles.js';
import type { TauRule } from '../residual-term.js';
import { meanFlow, type MeanFlow } from './flow.js';
import { OutflowStrip } from './strip.js';

/**
 * τ₀ ξ(Pe), with τ₀ fitted to the outflow boundary and the cell mean of b in Pe. Knobloch (2007),
 * "On the choice of the SUPG parameter at outflow boundary layers", eq. (19).
 */
export function outflowRule(xi: (pe: number) => number, alphaMin: number): TauRule {
  const flow = new CellFlow();
  let fitted: { model: Model; mean: MeanFlow; tau: Float64Array } | undefined;
  return (cell) => {
    const { model } = cell;
    if (fitted?.model !== model) {
      refuse('tau: outflow', needsLinearTriangles(model));
      const mean = meanFlow(model);
      fitted = { model, mean, tau: new OutflowStrip(model, mean, alphaMin).fit() };
    }
    const { mean, tau } = fitted;
    const k = cell.values.cell;
    const { speed, length, eps } = flow.measureAlong(cell.centre(), mean.bx[k], mean.by[k], 0);
    return speed && tau[k] * xi((speed * length) / (2 * eps));
  };
}
