import type { BlockIntegral } from '@fem/assembly';
import { meshFacets, referenceCells } from '@fem/mesh';
import { lagrangeElement } from '@fem/spaces';
import { addProduct } from './pair-basis.js';
import type { Pair } from './pair.js';

/** ∫ max(−b·n, 0) (p − p of the neighbour) q, over the sides that cells share. */
export function upwindJumps({ model, flux, scalar }: Pair): BlockIntegral {
  const { mesh, degree, cellStart, cellNodes } = model.space;
  const { facetNodes } = lagrangeElement(referenceCells[mesh.cellShapes[0]], degree);
  const all = meshFacets(mesh);
  const entries = all.cells.map((_, k) => k).filter((k) => all.cells[k | 1] >= 0);
  const facets = {
    cells: entries.map((k) => all.cells[k]),
    sides: entries.map((k) => all.sides[k]),
  };
  const isConstant = scalar.size === 1;
  const n = isConstant ? 1 : facetNodes[0].length;
  // The unknowns on the side, then those of the neighbour at the same nodes.
  const dofs = new Int32Array(2 * n * entries.length);
  entries.forEach((k, f) => {
    const [own, other] = [all.cells[k], all.cells[k ^ 1]];
    for (let j = 0; j < n; j++) {
      const i = isConstant ? 0 : facetNodes[all.sides[k]][j];
      const twin = isConstant
        ? 0
        : cellNodes.indexOf(cellNodes[cellStart[own] + i], cellStart[other]) - cellStart[other];
      dofs[2 * n * f + j] = flux.dofCount + scalar.size * own + i;
      dofs[2 * n * f + n + j] = flux.dofCount + scalar.size * other + twin;
    }
  });
  return {
    facets,
    dofs,
    size: 2 * n,
    kernel(side, matrix) {
      const [test, jump] = [new Float64Array(2 * n), new Float64Array(2 * n)];
      const { pointCount, dofCount, phi, dx, normal } = side.values;
      const { bx, by, bz } = side.data;
      return () => {
        const nodes = facetNodes[facets.sides[side.facet]];
        for (let q = 0; q < pointCount; q++) {
          const outflow =
            bx[q] * normal[3 * q] + by[q] * normal[3 * q + 1] + bz[q] * normal[3 * q + 2];
          if (outflow >= 0) continue;
          for (let j = 0; j < n; j++) {
            test[j] = jump[j] = isConstant ? 1 : phi[q * dofCount + nodes[j]];
            jump[n + j] = -test[j];
          }
          addProduct(matrix, -outflow * dx[q], test, jump);
        }
      };
    },
  };
}
