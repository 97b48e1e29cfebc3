// The Galerkin system piece by piece, for time steps that assemble only what has changed.
import type { SparseMatrix } from '@fem/core';
import { equationsOfLoop } from './assemble.js';
import { CoefficientError } from './coefficient.js';
import { boundaryLoop, cellLoop, type Loop } from './local-systems.js';
import { withOnly, type Model } from './model.js';
import { cellPattern } from './pattern.js';
import type { Term } from './term.js';

const equationsOf = (model: Model, loop: Loop): ReturnType<typeof equationsOfLoop> =>
  equationsOfLoop(loop, cellPattern(model.space));

/** The matrix of a term's cell integrals, with none from the boundary. */
export function cellMatrix(model: Model, term: Term, iterate?: Float64Array): SparseMatrix {
  return equationsOf(model, cellLoop(model, [term])).assemble(iterate).matrix;
}

/** (capacity u, v), for a model that has its capacity in the place of the reaction. */
const massTerm: Term = {
  degree: ({ value, reaction }) => Math.max(0, reaction) + 2 * value,
  kernel: (cell) => () => {
    const { matrix, data, points } = cell;
    const { pointCount, dofCount: n, phi, dx } = cell.values;
    for (let q = 0; q < pointCount; q++) {
      if (data.reaction[q] <= 0) {
        cell.mapPoints();
        throw new CoefficientError(data.material.reaction, 'is not positive', points, q);
      }
      for (let i = 0; i < n; i++) {
        const v = data.reaction[q] * phi[q * n + i] * dx[q];
        for (let j = 0; j < n; j++) matrix[i * n + j] += phi[q * n + j] * v;
      }
    }
  },
};

/** The consistent mass matrix (capacity φ_j, φ_i). */
export function massMatrix(model: Model, iterate?: Float64Array): SparseMatrix {
  const materials = withOnly(model, 'capacity').materials.map((material) => ({
    ...material,
    reaction: material.capacity,
  }));
  return cellMatrix({ ...model, materials }, massTerm, iterate);
}

const sourceTerm: Term = {
  degree: ({ value, source }) => source + value,
  kernel:
    ({ load, data, values }) =>
    () => {
      const { pointCount, dofCount: n, phi, dx } = values;
      for (let q = 0; q < pointCount; q++) {
        const supply = data.source[q] * dx[q];
        for (let i = 0; i < n; i++) load[i] += supply * phi[q * n + i];
      }
    },
};

/** (source, φ_i) */
export function sourceLoad(model: Model, iterate: Float64Array): Float64Array {
  const load = new Float64Array(iterate.length);
  equationsOf(model, cellLoop(withOnly(model, 'source'), [sourceTerm])).residual(iterate, load);
  return load;
}

/** What Robin and flux data, and the conservative form, add to the matrix. */
export function boundaryMatrix(model: Model, iterate: Float64Array): SparseMatrix {
  return equationsOf(model, boundaryLoop(model)).assemble(iterate).matrix;
}

/** What Neumann, Robin and flux data add to the load. */
export function boundaryLoad(model: Model, iterate: Float64Array): Float64Array {
  const total = new Float64Array(iterate.length);
  boundaryLoop(model)(iterate, ({ load }, compute) => (dofs, first) => {
    compute();
    for (let i = 0; i < load.length; i++) total[dofs[first + i]] += load[i];
  });
  return total;
}
