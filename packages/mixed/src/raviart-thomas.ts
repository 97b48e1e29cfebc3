import {
  assembleBlocks,
  cellNumbers,
  forEachFacet,
  type Equation,
  type Model,
} from '@fem/assembly';
import { checkChoice, checkKeys, checkSwitch, checkWhole, FemError } from '@fem/core';
import { cellDiameter } from '@fem/mesh';
import { lagrangeSpace, MAX_LAGRANGE_DEGREE, type Space } from '@fem/spaces';
import { fluxDofsWhere, overBoundary, overCells, SideData } from './integrals.js';
import { bindMixed, requireOneProcess } from './obstacle.js';
import { addLoad, addProduct } from './pair-basis.js';
import { brokenScalar, Pair, raviartThomasFlux } from './pair.js';
import { pairSystem, type MixedDiscretization } from './system.js';
import { upwindJumps } from './upwind.js';

/** The options of `raviartThomas`. */
export interface RaviartThomasOptions {
  /** The unknown flux. Default `total`, or `diffusive` with `upwind`. */
  readonly flux?: 'total' | 'diffusive';
  /** Takes the convection in upwind discontinuous Galerkin form. Default false. */
  readonly upwind?: boolean;
  /** The k of RT_k × P_k, which may be 0. Default: the degree of the space. */
  readonly degree?: number;
}

/** A rate below this part of the cell's own is rounding. */
const NEGLIGIBLE = 1e-8;

/** 1 for each facet where v·n = rate·p − supply can be solved for p, which then acts as Dirichlet data. */
function permeableFacets(pair: Pair): Uint8Array {
  const { facets, space } = pair.model;
  const marks = new Uint8Array(facets.cells.length);
  forEachFacet(pair.model, {}, (cell) => {
    const side = new SideData(pair, cell);
    const { eps, bx, by, bz } = cell.data;
    return () => {
      cell.evaluate();
      side.evaluate();
      const h = cellDiameter(space.mesh, cell.values.cell);
      const isOpen = eps.every(
        (value, q) => side.rate(q) > NEGLIGIBLE * (value / h + Math.hypot(bx[q], by[q], bz[q])),
      );
      marks[cell.facet] = Number(isOpen && side.kind !== 'dirichlet');
    };
  });
  return marks;
}

/** Without upwinding, the error can grow like the square of the cell Péclet number. */
function stabilityWarnings(model: Model): string[] {
  const peclet = +cellNumbers(model).peclet.toPrecision(3);
  if (peclet <= 1) return [];
  return [
    `Without upwind, raviart-thomas is not stabilised, and the largest cell Péclet number is ${peclet}: the solution may be far off. Set upwind: true, or refine the mesh.`,
  ];
}

/**
 * The classical mixed method on RT_k × discontinuous P_k, after Douglas and Roberts: eqs. (2.3) and
 * (2.5) of the paper of `mixed`. Dirichlet data are natural, as are those that let p out; the rest set the normal flux.
 */
export function raviartThomas(
  space: Space,
  equation: Equation,
  options: RaviartThomasOptions = {},
): MixedDiscretization {
  const { upwind = false, flux = upwind ? 'diffusive' : 'total', degree = space.degree } = options;
  checkKeys(options, ['flux', 'upwind', 'degree'], 'the options of raviart-thomas');
  checkSwitch(upwind, 'upwind');
  checkWhole(degree, 'degree', 0, MAX_LAGRANGE_DEGREE);
  checkChoice(flux, ['total', 'diffusive'], 'flux');
  const isTotal = flux === 'total';
  if (upwind && isTotal) throw new FemError('invalid-input', 'upwind needs flux: diffusive.');
  requireOneProcess('raviart-thomas', space);
  const nodal =
    degree === space.degree
      ? space
      : lagrangeSpace(space.mesh, { degree: degree === 0 ? 1 : degree, periodic: space.periodic });
  const model = bindMixed('raviart-thomas', nodal, equation, 'raviart-thomas');
  const pair = new Pair(
    model,
    raviartThomasFlux(model, degree),
    brokenScalar(model, degree === 0),
    isTotal,
  );
  // The equations of these unknowns are the boundary conditions.
  const isPermeable = permeableFacets(pair);
  const isGiven = fluxDofsWhere(pair, (kind, f) => kind !== 'dirichlet' && !isPermeable[f]);
  const admissible = (basis: Float64Array, cell: number, out: Float64Array): Float64Array => {
    for (let i = 0; i < out.length; i++)
      out[i] = isGiven[pair.cellDofs[pair.size * cell + i]] ? 0 : basis[i];
    return out;
  };
  const inside = overCells(pair, ({ cell, basis, matrix, load, test, trial }, q, dx) => {
    const { v, p, div, velocity } = basis;
    const c = cell.values.cell;
    const eps = cell.data.eps[q];
    for (let m = 0; m < v.length; m++)
      addProduct(
        matrix,
        dx / eps,
        admissible(v[m], c, test),
        basis.mix(m, 1, isTotal ? -velocity[m][q] : 0, 0, trial),
      );
    addProduct(matrix, -dx, admissible(div, c, test), p);
    basis.balance(q, trial);
    if (upwind) basis.addConvection(q, trial);
    else if (!isTotal)
      for (let m = 0; m < v.length; m++) addLoad(trial, -velocity[m][q] / eps, v[m]);
    addProduct(matrix, dx, p, trial);
    addLoad(load, cell.data.source[q] * dx, p);
  });
  const boundary = overBoundary(pair, ({ cell, basis, matrix, load, trial }, side, q, ds) => {
    if (isPermeable[cell.facet]) {
      const weight = ds / side.rate(q);
      addProduct(matrix, weight, basis.normal, basis.normal);
      return addLoad(load, -side.supply[q] * weight, basis.normal);
    }
    if (side.kind !== 'dirichlet') {
      // Weighted like the flux's mass matrix, which keeps the rows of one size.
      const weight = (ds * cellDiameter(space.mesh, cell.values.cell)) / cell.centre().data.eps[0];
      addProduct(matrix, weight, basis.normal, side.condition(basis, q, trial));
      return addLoad(load, -side.supply[q] * weight, basis.normal);
    }
    addLoad(load, -side.g[q] * ds, basis.normal);
    if (!upwind || side.outflow[q] >= 0) return;
    addProduct(matrix, -side.outflow[q] * ds, basis.p, basis.p);
    addLoad(load, -side.outflow[q] * side.g[q] * ds, basis.p);
  });
  const integrals = [inside, boundary, ...(upwind ? [upwindJumps(pair)] : [])];
  const system = pairSystem(pair, assembleBlocks(model, pair.dofCount, integrals));
  return upwind
    ? system
    : { ...system, warnings: [...model.warnings, ...stabilityWarnings(model)] };
}
