import { SquareRoot } from '../penalty/spectrum.js';
import { basisSize } from '../space/polynomials.js';
import type { ValuePool } from './element-values.js';
import type { RuleDegrees } from './rules.js';

/**
 * For each element, the L² projection of √A ∇φ_i onto one degree less: for each function i, for each
 * component, the coefficients of the first functions of the basis.
 */
export type FluxProjections = readonly Float64Array[];

/** Section 5 of Dong and Georgoulis (2021), for a diffusion that may be singular. */
export function projectFluxes(
  pool: ValuePool,
  rules: RuleDegrees,
  iterate?: Float64Array,
): FluxProjections {
  const { mesh, elements, degrees, dofStart, measures } = pool.space;
  const d = mesh.dimension;
  const projections = Array.from(degrees, (degree, e) => {
    const n = dofStart[e + 1] - dofStart[e];
    const isTensor = n > basisSize(d, degree, false);
    return new Float64Array(n * d * basisSize(d, degree - 1, isTensor));
  });
  const root = new SquareRoot();
  const flux = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const element = elements.ofCell[cell];
    const values = pool.onCell(cell, rules.ofCell(cell));
    values.evaluate(iterate, dofStart[element]);
    const { entries, pointCount, width, dofCount } = values.basis;
    const moments = projections[element];
    const lowerCount = moments.length / (dofCount * d);
    for (let q = 0; q < pointCount; q++) {
      const share = values.cell.values.dx[q] / measures[element];
      root.of(values.cell.data, q);
      for (let i = 0, to = 0; i < dofCount; i++) {
        const at = i * width * pointCount + q;
        const uy = d > 1 ? entries[at + 2 * pointCount] : 0;
        const uz = d > 2 ? entries[at + 3 * pointCount] : 0;
        root.apply(entries[at + pointCount], uy, uz, flux, 0);
        for (let m = 0; m < d; m++) {
          for (let k = 0; k < lowerCount; k++)
            moments[to++] += share * flux[m] * entries[k * width * pointCount + q];
        }
      }
    }
  }
  return projections;
}
