import { CellFlow, forEachCell, StrongOperator } from '@fem/assembly';
import type { Coefficient, Model } from '@fem/assembly';
import { AXES, derivativeOf, sample, toField, withOnly } from '@fem/assembly/parts';
import { coercivityAt, streamlineWeight } from './residual/scales.js';

/** With μ = c − ½ div b, or 0 where that is negative. */
export interface EnergyErrors {
  /** ((A∇e, ∇e) + (μe, e))^½, which `equilibrated-flux` bounds. */
  readonly energy: number;
  /** The same with Σ δ_K ‖b·∇e‖² added, which `supg-norm` estimates. */
  readonly supg: number;
}

/** An exact solution to measure errors against. */
export interface ExactOptions {
  readonly exact?: Coefficient;
  /** The degree of the rule. Default: twice the element's degree, plus 4. */
  readonly errorQuadrature?: number;
}

/** How far a function of the model's space is from an exact solution, in the norms of the estimators. */
export function energyErrors(
  whole: Model,
  u: Float64Array,
  exact: Coefficient,
  quadrature = 2 * whole.space.degree + 4,
): EnergyErrors {
  const model = { ...withOnly(whole, 'diffusion', 'velocity', 'reaction'), step: undefined };
  const field = toField(exact, 'The exact solution');
  const slopes = AXES.slice(0, model.space.mesh.dimension).map((axis) => derivativeOf(field, axis));
  const sums = new Float64Array(2);
  const gradient = new Float64Array(3);
  forEachCell(model, { degree: () => quadrature, iterate: u }, (cell) => {
    const { values, points, data } = cell;
    const [value, ...slope] = [0, 1, 2, 3].map(() => new Float64Array(points.count));
    const operator = new StrongOperator(cell, { withAdjoint: true });
    const flow = new CellFlow();
    return () => {
      cell.evaluate();
      cell.mapPoints();
      operator.prepare();
      sample(field, points, value);
      for (let m = 0; m < slopes.length; m++) sample(slopes[m], points, slope[m]);
      const delta = streamlineWeight(cell, flow);
      for (let q = 0; q < points.count; q++) {
        if (q === 0 || values.gradStride > 0) values.gradientAt(q, cell.u, gradient);
        const e = value[q] - values.valueAt(q, cell.u);
        const x = slope[0][q] - gradient[0];
        const y = slope[1][q] - gradient[1];
        const z = slope[2][q] - gradient[2];
        const mu = Math.max(0, coercivityAt(operator, q));
        const along = data.bx[q] * x + data.by[q] * y + data.bz[q] * z;
        sums[0] += (data.diffusionBetween(q, x, y, z, x, y, z) + mu * e * e) * values.dx[q];
        sums[1] += delta * along * along * values.dx[q];
      }
    };
  });
  return { energy: Math.sqrt(sums[0]), supg: Math.sqrt(sums[0] + sums[1]) };
}
