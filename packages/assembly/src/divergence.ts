import { ALONE, sumEach } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import { lagrangeSpace, type Space } from '@fem/spaces';
import { domainBox } from '@fem/spaces/parts';
import { forEachCell } from './loops.js';
import { withOnly, type Model } from './model.js';

/** On a larger mesh, an even sample of about this many vertices stands for all. */
const SAMPLED_VERTICES = 20_000;

/** An average is taken under each hat of a grid with so many cells along the longest side. */
const COARSE_CELLS = 2;

/** How much the term u div b, by which the two forms of the equation differ, can matter. */
export interface Divergence {
  /** mean |div b| · L / mean |b|, with L the size of the domain: the part of the flow gained or lost. */
  readonly ofFlow: number;
  /** mean |div b| over the rate of transport and reaction, mean (|b|/L + diffusion/L² + |reaction|). */
  readonly ofAllRates: number;
}

/** 1 for the sampled vertices, which are all inside the mesh. */
function sampleVertices({ space: { mesh, sharing }, facets }: Model, count: number): Uint8Array {
  const share = count / (sharing ?? ALONE).sum(mesh.vertexCount);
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

/** Gathers values at the vertices into the nodes of a coarse grid, by its multilinear hats. */
function gatherCoarsely(space: Space, values: Float64Array, size: number): Float64Array {
  const { dimension, coordinates } = space.mesh;
  const { min } = domainBox(space);
  const lines = COARSE_CELLS + 1;
  const gathered = new Float64Array(lines ** dimension);
  for (let vertex = 0; vertex < values.length; vertex++) {
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let node = 0;
      let share = values[vertex];
      for (let m = 0; m < dimension; m++) {
        const place = (COARSE_CELLS * (coordinates[dimension * vertex + m] - min[m])) / size;
        const line = Math.min(Math.floor(place), COARSE_CELLS - 1) + ((corner >> m) & 1);
        node = node * lines + line;
        share *= 1 - Math.abs(place - line);
      }
      gathered[node] += share;
    }
  }
  sumEach(gathered, space.sharing);
  return gathered;
}

const sumOfSizes = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0);

/**
 * Measures the divergence weakly, as −∫ b·∇φ round each vertex. That also sees the jumps of a
 * velocity that is constant in each cell or region.
 *
 * With `isAveraged`, gains and losses that lie close together cancel. Cell data from another mesh
 * have those at each of their jumps, of a size that no refinement lessens, even if they sample a
 * flow without divergence. That takes a pass over all cells, not a sample.
 */
export function measureDivergence(model: Model, { isAveraged = false } = {}): Divergence {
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
  const isSampled = sampleVertices(model, isAveraged ? Infinity : SAMPLED_VERTICES);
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
  const total = isAveraged
    ? sumOfSizes(gatherCoarsely(space, gained, size))
    : (space.sharing ?? ALONE).sum(sumOfSizes(gained));
  return { ofFlow: total && total / rates[0], ofAllRates: total && total / (rates[0] + rates[1]) };
}
