// The Galerkin system piece by piece, for time steps that assemble only what has changed.
import { withValues, type SparseMatrix } from '@fem/core';
import { assemble, assembleResidual } from './assemble.js';
import { boundaryKernel } from './boundary-term.js';
import { isNatural } from './boundary.js';
import type { Cell } from './cell.js';
import { CoefficientError } from './coefficient.js';
import { forEachFacet } from './loops.js';
import { withOnly, type Model } from './model.js';
import { cellPattern, Scatter } from './pattern.js';
import type { Term } from './term.js';

function withoutFacets(model: Model): Model {
  const none = new Int32Array(0);
  return { ...model, facets: { ...model.facets, cells: none, sides: none } };
}

/** The matrix of a term's cell integrals, with none from the boundary. */
export function cellMatrix(model: Model, term: Term, iterate?: Float64Array): SparseMatrix {
  return assemble(withoutFacets(model), [term], iterate).matrix;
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
  assembleResidual(withoutFacets(withOnly(model, 'source')), [sourceTerm], iterate, load);
  return load;
}

function forEachBoundarySystem(
  model: Model,
  iterate: Float64Array,
  collect: (side: Cell, firstDof: number) => void,
): void {
  const { facets, isConservative, space } = model;
  const only = (f: number): boolean =>
    isNatural(facets, f) || (isConservative && !facets.isPeriodic[f]);
  forEachFacet(withOnly(model, 'velocity'), { iterate, only }, (side) => {
    const kernel = boundaryKernel(side);
    return () => {
      side.matrix.fill(0);
      side.load.fill(0);
      side.evaluate();
      kernel();
      collect(side, space.cellStart[side.values.cell]);
    };
  });
}

/** What Robin and flux data, and the conservative form, add to the matrix. */
export function boundaryMatrix(model: Model, iterate: Float64Array): SparseMatrix {
  const scatter = new Scatter(withValues(cellPattern(model.space)));
  forEachBoundarySystem(model, iterate, ({ matrix, load }, first) =>
    scatter.add(matrix, model.space.cellDofs, first, load.length),
  );
  return scatter.matrix;
}

/** What Neumann, Robin and flux data add to the load. */
export function boundaryLoad(model: Model, iterate: Float64Array): Float64Array {
  const total = new Float64Array(iterate.length);
  forEachBoundarySystem(model, iterate, ({ load }, first) => {
    for (let i = 0; i < load.length; i++) total[model.space.cellDofs[first + i]] += load[i];
  });
  return total;
}
