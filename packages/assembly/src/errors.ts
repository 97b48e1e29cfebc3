import { ALONE, checkKeys, sumEach } from '@fem/core';
import type { Space } from '@fem/spaces';
import {
  AXES,
  derivativeOf,
  sample,
  toField,
  type Coefficient,
  type Field,
} from './coefficient.js';
import { bareModel } from './integrals.js';
import { forEachCell } from './loops.js';
import type { Model } from './model.js';
import { sampleAtDofs } from './nodal-values.js';

/** The distance from a discrete solution to the exact one, in three norms. */
export interface Errors {
  readonly l2: number;
  readonly h1Semi: number;
  readonly maxNodal: number;
}

/** The options of `errors`. */
export interface ErrorNormOptions {
  /** The degree of the rule. Default: twice the element's degree, plus 4. */
  readonly quadrature?: number;
  readonly time?: number;
}

function integralErrors(model: Model, u: Float64Array, exact: Field, degree: number): number[] {
  const slopes = AXES.slice(0, model.space.mesh.dimension).map((axis) => derivativeOf(exact, axis));
  const sums = new Float64Array(2);
  const gradient = new Float64Array(3);
  forEachCell(model, { degree: () => degree, iterate: u, isOwnedOnly: true }, (cell) => {
    const { values, points } = cell;
    const value = new Float64Array(points.count);
    const slope = slopes.map(() => new Float64Array(points.count));
    return () => {
      cell.mapPoints();
      sample(exact, points, value);
      for (let m = 0; m < slopes.length; m++) sample(slopes[m], points, slope[m]);
      for (let q = 0; q < points.count; q++) {
        if (q === 0 || values.gradStride > 0) values.gradientAt(q, cell.u, gradient);
        sums[0] += (value[q] - values.valueAt(q, cell.u)) ** 2 * values.dx[q];
        for (let m = 0; m < slopes.length; m++)
          sums[1] += (slope[m][q] - gradient[m]) ** 2 * values.dx[q];
      }
    };
  });
  sumEach(sums, model.space.sharing);
  return [...sums].map(Math.sqrt);
}

/** How far a function of the space is from an exact solution. */
export function errors(
  space: Space,
  u: Float64Array,
  exact: Coefficient,
  options: ErrorNormOptions = {},
): Errors {
  checkKeys(options, ['quadrature', 'time'], 'the options of errors');
  const { quadrature = 2 * space.degree + 4, time = 0 } = options;
  const field = toField(exact, 'The exact solution');
  const [l2, h1Semi] = integralErrors({ ...bareModel(space, u), time }, u, field, quadrature);
  const nodal = sampleAtDofs(space, field, time);
  const maxNodal = nodal.reduce((most, value, i) => Math.max(most, Math.abs(value - u[i])), 0);
  return { l2, h1Semi, maxNodal: (space.sharing ?? ALONE).max(maxNodal) };
}
