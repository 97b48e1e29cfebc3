import { forEachCell, forEachFacet } from '@fem/assembly';
import type { Field, Fluxes } from '@fem/assembly';
import { AXES, derivativeOf, fluxesOfFacets, kindOn, sample } from '@fem/assembly/parts';
import { facetMeasure, referenceCells } from '@fem/mesh';
import { lagrangeElement } from '@fem/spaces';
import { SideData } from './integrals.js';
import { PairBasis } from './pair-basis.js';
import type { Pair } from './pair.js';

/**
 * The L² errors of the total flux, and of the divergence of the method's own flux. The exact
 * divergence is taken from the equation.
 */
export function fluxErrors(
  pair: Pair,
  x: Float64Array,
  exact: Field,
  quadrature?: number,
): Record<string, number> {
  const { model, isTotal } = pair;
  const fields = [
    exact,
    ...AXES.slice(0, model.space.mesh.dimension).map((axis) => derivativeOf(exact, axis)),
  ];
  const sums = new Float64Array(2);
  forEachCell(model, { degree: () => quadrature ?? 2 * model.space.degree + 4 }, (cell) => {
    const basis = new PairBasis(pair, cell);
    const samples = fields.map(() => new Float64Array(cell.points.count));
    const [u, ...slopes] = samples;
    const { values, data } = cell;
    return () => {
      cell.evaluate();
      cell.mapPoints();
      basis.prepare();
      for (let k = 0; k < fields.length; k++) sample(fields[k], cell.points, samples[k]);
      for (let q = 0; q < u.length; q++) {
        basis.evaluateAt(q);
        const carried = u[q] - (isTotal ? 0 : pair.combine(basis.p, x, values.cell));
        let divergence = data.source[q] - basis.reaction[q] * u[q];
        for (let m = 0; m < slopes.length; m++) {
          const wanted = basis.velocity[m][q] * carried - data.eps[q] * slopes[m][q];
          sums[0] += (wanted - pair.combine(basis.v[m], x, values.cell)) ** 2 * values.dx[q];
          if (!isTotal) divergence -= basis.velocity[m][q] * slopes[m][q];
        }
        sums[1] += (divergence - pair.combine(basis.div, x, values.cell)) ** 2 * values.dx[q];
      }
    };
  });
  return { fluxL2: Math.sqrt(sums[0]), fluxDivergence: Math.sqrt(sums[1]) };
}

/** Shares what is left in the equation of each Dirichlet node among its facets, by their size. */
function addReactions({ model, flux }: Pair, residual: Float64Array, out: Float64Array): void {
  const { facets, space } = model;
  const { facetNodes } = lagrangeElement(referenceCells[space.mesh.cellShapes[0]], space.degree);
  const sizes = new Float64Array(space.dofCount);
  for (const isSummed of [false, true]) {
    facets.cells.forEach((cell, f) => {
      if (kindOn(facets, f) !== 'dirichlet') return;
      const size = facetMeasure(space.mesh, cell, facets.sides[f]);
      for (const i of facetNodes[facets.sides[f]]) {
        const dof = space.cellDofs[space.cellStart[cell] + i];
        if (isSummed) out[f] += (residual[flux.dofCount + dof] * size) / sizes[dof];
        else sizes[dof] += size;
      }
    });
  }
}

/** The fluxes through the boundaries. Give the `residual` if Dirichlet data fix unknowns. */
export function pairFluxes(pair: Pair, x: Float64Array, residual?: Float64Array): Fluxes {
  const { model, isTotal } = pair;
  const { facets } = model;
  const out = new Float64Array(facets.cells.length);
  forEachFacet(model, { only: (f) => !facets.isPeriodic[f] }, (cell) => {
    const [basis, side] = [new PairBasis(pair, cell), new SideData(pair, cell)];
    const { outflow, transfer, supply, g } = side;
    return () => {
      cell.evaluate();
      side.evaluate();
      for (let q = 0; q < g.length; q++) {
        basis.evaluateAt(q);
        const p = pair.combine(basis.p, x, cell.values.cell);
        const carried = isTotal
          ? 0
          : outflow[q] * (side.kind === 'dirichlet' && outflow[q] < 0 ? g[q] : p);
        const rate =
          side.kind === 'dirichlet' || pair.flux.perSide > 0
            ? pair.combine(basis.normal, x, cell.values.cell) + carried
            : (outflow[q] + transfer[q]) * p - supply[q];
        out[cell.facet] += rate * cell.values.dx[q];
      }
    };
  });
  if (residual) addReactions(pair, residual, out);
  let produced = 0;
  forEachCell(model, {}, (cell) => {
    const basis = new PairBasis(pair, cell);
    const { values, data } = cell;
    return () => {
      cell.evaluate();
      for (let q = 0; q < values.pointCount; q++) {
        basis.evaluateAt(q);
        produced +=
          (data.source[q] - data.reaction[q] * pair.combine(basis.p, x, values.cell)) *
          values.dx[q];
      }
    };
  });
  return fluxesOfFacets(model, out, produced);
}
