import { assembleBlocks, type Cell, type Equation } from '@fem/assembly';
import { checkChoice, checkKeys, matrixFromTriplets } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { cellDiameter, facetMeasure } from '@fem/mesh';
import { solveLinear, type Constraints } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { fluxDofsWhere, overBoundary, overCells } from './integrals.js';
import { bindMixed } from './obstacle.js';
import { addLoad, addProduct } from './pair-basis.js';
import { continuousScalar, Pair, raviartThomasFlux } from './pair.js';
import { pairSystem, type MixedDiscretization } from './system.js';

/** The options of `fosls`. */
export interface FoslsOptions {
  /** The inflow part of the boundary weight: divided by h (`scaled`, default) or not (`plain`). */
  readonly inflowWeight?: 'scaled' | 'plain';
}

/** The length of an edge; in 3D the leg of a right triangle of the facet's area. */
function facetSize({ model, values }: Cell, side: number): number {
  const { mesh } = model.space;
  if (mesh.dimension === 1) return cellDiameter(mesh, values.cell);
  const measure = facetMeasure(mesh, values.cell, side);
  return mesh.dimension === 2 ? measure : Math.sqrt(2 * measure);
}

/** Fixes the normal flux on Neumann facets at the projection of the data. */
function neumannConstraints(pair: Pair): Constraints {
  const { dofCount, model } = pair;
  const fixed = fluxDofsWhere(pair, (kind) => kind === 'neumann');
  const values = new Float64Array(dofCount);
  const projection = overBoundary(pair, ({ basis, matrix, load }, side, q, ds) => {
    if (side.kind !== 'neumann') return;
    addProduct(matrix, ds, basis.normal, basis.normal);
    addLoad(load, -side.supply[q] * ds, basis.normal);
  });
  const { matrix, load } = assembleBlocks(model, dofCount, [projection]);
  if (load.every((value) => value === 0)) return { fixed, values };
  // The mass matrix of those unknowns alone.
  const dofs = multiples(dofCount).filter((i) => fixed[i] === 1);
  const place = new Int32Array(dofCount);
  dofs.forEach((dof, k) => (place[dof] = k));
  const [rows, columns, entries]: number[][] = [[], [], []];
  for (const i of dofs) {
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      if (!fixed[matrix.columns[k]]) continue;
      rows.push(place[i]);
      columns.push(place[matrix.columns[k]]);
      entries.push(matrix.values[k]);
    }
  }
  const mass = matrixFromTriplets(
    dofs.length,
    dofs.length,
    Int32Array.from(rows),
    Int32Array.from(columns),
    Float64Array.from(entries),
  );
  const { x } = solveLinear(
    mass,
    Float64Array.from(dofs, (i) => load[i]),
  );
  dofs.forEach((dof, k) => (values[dof] = x[k]));
  return { fixed, values };
}

/**
 * First-order least squares on RT_k × P_k, with weak Dirichlet data: the method of Chen, Fu, Li and
 * Qiu, as eqs. (6.6) and (6.7) of the paper of `mixed`. The unknown is −ε∇p in place of −√ε∇p. That
 * changes nothing for a constant ε, and keeps the right flux continuous where ε jumps.
 */
export function fosls(
  space: Space,
  equation: Equation,
  options: FoslsOptions = {},
): MixedDiscretization {
  const { inflowWeight = 'scaled' } = options;
  checkKeys(options, ['inflowWeight'], 'the options of fosls');
  checkChoice(inflowWeight, ['scaled', 'plain'], 'inflowWeight');
  const model = bindMixed('fosls', space, equation, 'raviart-thomas');
  const pair = new Pair(
    model,
    raviartThomasFlux(model, space.degree),
    continuousScalar(model),
    false,
  );
  const inside = overCells(pair, ({ cell, basis, matrix, load, trial }, q, dx) => {
    const eps = cell.data.eps[q];
    for (let m = 0; m < basis.v.length; m++)
      addProduct(matrix, dx / eps, basis.mix(m, 1, 0, eps, trial), trial);
    basis.addConvection(q, basis.balance(q, trial));
    addProduct(matrix, dx, trial, trial);
    addLoad(load, cell.data.source[q] * dx, trial);
  });
  const boundary = overBoundary(pair, ({ cell, basis, matrix, load, trial }, side, q, ds) => {
    const h = facetSize(cell, side.index);
    if (side.kind === 'dirichlet') {
      const inflow = Math.max(-side.outflow[q], 0);
      const weight =
        ds * (cell.data.eps[q] / h + (inflowWeight === 'scaled' ? inflow / h : inflow));
      addProduct(matrix, weight, basis.p, basis.p);
      addLoad(load, weight * side.g[q], basis.p);
    } else if (side.kind !== 'neumann') {
      addProduct(matrix, ds / h, side.condition(basis, q, trial), trial);
      addLoad(load, (-side.supply[q] * ds) / h, trial);
    }
  });
  return pairSystem(
    pair,
    assembleBlocks(model, pair.dofCount, [inside, boundary]),
    neumannConstraints(pair),
  );
}
