import { forEachFacet, type Model } from '@fem/assembly';
import { kindOn, sample } from '@fem/assembly/parts';
import { maxAbs } from '@fem/core';
import { cellDiameter } from '@fem/mesh';

const RULE_DEGREE = 9;
/** A miss below this part of the solution's size is rounding. */
const ROUNDING = 1e-11;

/**
 * Visits each cell on one of whose sides the solution misses the Dirichlet data, with the energy
 * that it would take to correct that within the cell. Its unknown constant is taken as 1.
 */
export function forEachDirichletError(
  model: Model,
  u: Float64Array,
  visit: (cell: number, squared: number) => void,
): void {
  const { facets, space } = model;
  const negligible = ROUNDING * maxAbs(u);
  const only = (f: number): boolean => kindOn(facets, f) === 'dirichlet';
  forEachFacet(model, { degree: () => RULE_DEGREE, iterate: u, only }, (side) => {
    const { values, points } = side;
    const given = new Float64Array(points.count);
    return () => {
      side.mapPoints();
      sample(facets.conditions[facets.conditionOf[side.facet]].value, points, given);
      let squared = 0;
      for (let q = 0; q < points.count; q++) {
        const miss = given[q] - values.valueAt(q, side.u);
        if (Math.abs(miss) > negligible) squared += miss * miss * values.dx[q];
      }
      if (squared === 0) return;
      const h = cellDiameter(space.mesh, values.cell);
      const centre = side.centre().data;
      const weight = centre.largestDiffusion(0) / h + Math.max(0, centre.reaction[0]) * h;
      visit(values.cell, weight * squared);
    };
  });
}
