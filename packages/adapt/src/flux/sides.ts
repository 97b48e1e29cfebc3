import { forEachFacet, type Model } from '@fem/assembly';
import { kindOn, NaturalCondition } from '@fem/assembly/parts';
import { DIRICHLET } from '../sides-across.js';
import type { Balance } from './balance.js';

/** Adds the moments of Neumann, Robin and flux data. Inside the mesh, the two cells take half each. */
function addNaturalData(
  data: Float64Array,
  across: Int32Array,
  model: Model,
  u: Float64Array,
): void {
  const { facets, space } = model;
  const only = (f: number): boolean => (kindOn(facets, f) ?? 'dirichlet') !== 'dirichlet';
  forEachFacet(model, { iterate: u, only }, (side) => {
    const condition = new NaturalCondition(side);
    const { values } = side;
    const { phi, dx, dofCount: n } = values;
    return () => {
      side.evaluate();
      condition.evaluate();
      const first = n * values.cell;
      const slot = first + facets.sides[side.facet];
      const other = across[slot];
      for (let j = 0; j < n; j++) {
        if (first + j === slot) continue;
        let moment = 0;
        for (let q = 0; q < dx.length; q++) {
          const given = condition.supply[q] - condition.transfer[q] * values.valueAt(q, side.u);
          moment += given * phi[q * n + j] * dx[q];
        }
        data[n * slot + j] += other < 0 ? moment : moment / 2;
        if (other < 0) continue;
        const start = other - (other % n);
        const corner = space.cellDofs.indexOf(space.cellDofs[first + j], start) - start;
        data[n * other + corner] += moment / 2;
      }
    };
  });
}

/** Starts each side's flux at the mean of its two cells' fluxes, or at the boundary data. */
export function addMeanFluxes(
  { data, demands, outflows }: Balance,
  across: Int32Array,
  model: Model,
  u: Float64Array,
): void {
  const n = model.space.mesh.dimension + 1;
  addNaturalData(data, across, model, u);
  for (let first = 0; first < across.length; first += n) {
    for (let i = 0, slot = first; i < n; i++, slot++) {
      const other = across[slot];
      if (other === DIRICHLET) continue;
      const change = other < 0 ? -outflows[slot] : -(outflows[slot] + outflows[other]) / 2;
      for (let j = 0; j < n; j++) if (j !== i) demands[first + j] -= data[n * slot + j] += change;
    }
  }
}
