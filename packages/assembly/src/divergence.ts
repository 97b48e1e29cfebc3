import { ALONE, sumEach } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import { domainBox, lagrangeSpace } from '@fem/spaces';
import { forEachCell } from './loops.js';
import { withOnly, type Model } from './model.js';

/** On a larger mesh, an even sample of about this many vertices stands for all. */
const SAMPLED_VERTICES = 20_000;

/** How much the term u div b, by which the two forms of the equation differ, can matter. */
export interface Divergence {
  /** mean |div b| · L / mean |b|, with L the size of the domain: the part of the flow gained or lost. */
  readonly ofFlow: number;
  /** mean |div b| over the rate of transport and reaction, mean (|b|/L + diffusion/L² + |reaction|). */
  readonly ofAllRates: number;
}

/** 1 for the sampled vertices, which are all inside the mesh. */
function sampleVertices({ space: { mesh, sharing }, facets }: Model): Uint8Array {
  const share = SAMPLED_VERTICES / (sharing ?? ALONE).sum(mesh.vertexCount);
  // Multiples of the golden ratio spread evenly, whatever pattern the numbering has.
  const isSampled = new Uint8Array(mesh.vertexCount);
  for (let v = 0; v < isSampled.length; v++)
    isSampled[v] = +((Math.imul(v, 0x9e3779b9) >>> 0) / 2 ** 32 < share);
  for (let f = 0; f < facets.outerCount; f++) {
    const cell = facets.cells[f];
    for (const corner of referenceCells[mesh.cellShapes[cell]].facets[facets.sides[f]]) {
      isSampled[mesh.cellVertices[mesh.cellStart[cell] + corner]] = 0;
    }
  }
  return sharing ? isSampled.map((mark, v) => mark * sharing.isOwned[v]) : isSampled;
}

/**
 * Measures the divergence weakly, as −∫ b·∇φ round each vertex. That also sees the jumps of a
 * velocity that is constant in each cell or region.
 */
export function measureDivergence(model: Model): Divergence {
  const { space, materials } = model;
  const { mesh } = space;
  const isUniform = materials.every(({ velocity }) =>
    velocity.every(
      ({ constant }, m) => constant !== undefined && constant === materials[0].velocity[m].constant,
    ),
  );
  if (isUniform) return { ofFlow: 0, ofAllRates: 0 };

  const { min, max } = domainBox(space);
  const size = Math.max(...max.map((value, m) => value - min[m]));
  const { cellStart, cellVertices } = mesh;
  const isSampled = sampleVertices(model);
  const only = (cell: number): boolean => {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
      if (isSampled[cellVertices[k]]) return true;
    return false;
  };
  const gained = new Float64Array(mesh.vertexCount);
  const rates = new Float64Array(2);
  const linear = {
    ...(model.isNonlinear ? withOnly(model, 'velocity') : model),
    space: lagrangeSpace(mesh),
  };
  forEachCell(linear, { only }, (cell) => () => {
    cell.evaluate();
    const { pointCount, dofCount: n, gradStride, dx, phi, gradX, gradY, gradZ } = cell.values;
    const { bx, by, bz, reaction } = cell.data;
    for (let i = 0; i < n; i++) {
      const vertex = cellVertices[cellStart[cell.values.cell] + i];
      if (!isSampled[vertex]) continue;
      for (let q = 0; q < pointCount; q++) {
        const g = q * gradStride + i;
        const weight = phi[q * n + i] * dx[q];
        gained[vertex] -= (bx[q] * gradX[g] + by[q] * gradY[g] + bz[q] * gradZ[g]) * dx[q];
        rates[0] += (Math.sqrt(bx[q] ** 2 + by[q] ** 2 + bz[q] ** 2) / size) * weight;
        rates[1] += (cell.data.largestDiffusion(q) / size ** 2 + Math.abs(reaction[q])) * weight;
      }
    }
  });
  sumEach(rates, space.sharing);
  const total = (space.sharing ?? ALONE).sum(
    gained.reduce((sum, value) => sum + Math.abs(value), 0),
  );
  return { ofFlow: total && total / rates[0], ofAllRates: total && total / (rates[0] + rates[1]) };
}
