import { errors, type Field } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { compile, differentiate, type Expression } from '@fem/expression';
import { Run, type Problem } from '@fem/problem';
import { steadyInTime, timeSteps } from '@fem/time';
import { vertexRange } from '../../measures.js';
import type { Computed } from '../../paper.js';
import { CellProjection } from './projection.js';

/** When the hump is highest. */
const PEAK = 0.5;

const fieldOf = (formula: Expression): Field => {
  const f = compile(formula, ['x', 'y', 't']);
  return toField((x, y, _, t) => f(x, y, t), 'The hump');
};

/**
 * The pulsing hump by a method that tests the source only with polynomials, as all but the nonlinear
 * SOLD methods do. It gives what the problem file gives, to rounding, in a twentieth of the time:
 * the data are fixed shapes times sin πt and cos πt, so the fine rule is needed once, to project them.
 */
export function solveHump(problem: Problem): Computed {
  const { row, options, model, space, equation } = new Run(problem, { threads: 1 }).setUp;
  const bubbleDegree = space.mesh.cellVertices.length === 3 * space.mesh.cellCount ? 3 : 2;
  const degree = problem.method.name === 'lps' ? bubbleDegree : 1;
  const projection = new CellProjection(model, degree);
  const pulsing = (field: Field): Field => {
    const [atPeak, atStart] = [PEAK, 0].map((time) => projection.coefficients(field, time));
    return projection.field((time) => {
      const [sin, cos] = [Math.sin(Math.PI * time), Math.cos(Math.PI * time)];
      return atPeak.map((value, k) => sin * value + cos * atStart[k]);
    });
  };

  const formula = problem.spec.exact!;
  const [slopeX, slopeY] = ['x', 'y'].map((axis) => fieldOf(differentiate(formula, axis)));
  const withSlopes = (x: Field, y: Field): Field => ({
    ...toField(0, 'The hump'),
    constant: undefined,
    derivative: (axis) => (axis === 'x' ? x : y),
  });
  const projected = withSlopes(pulsing(slopeX), pulsing(slopeY));
  // By Pythagoras, what the projection misses of the gradient adds to the squared error.
  const [whole, kept] = [withSlopes(slopeX, slopeY), projected].map(
    (field) =>
      errors(space, new Float64Array(space.dofCount), field, {
        quadrature: model.quadrature,
        time: PEAK,
      }).h1Semi ** 2,
  );

  const quadrature = 2 * degree;
  const cheap = {
    ...equation,
    source: pulsing(toField(equation.source!, 'The source')),
    quadrature,
  };
  const method =
    row.evolve?.(space, cheap, options) ?? steadyInTime(row.build!, space, cheap, options);
  const { end, step } = problem.spec.time!;
  let [sum, range, converged] = [0, NaN, true];
  for (const state of timeSteps(method, { end, step, linear: { threads: 1 } })) {
    const { time } = state;
    const near = errors(state.space, state.u, projected, { quadrature, time }).h1Semi;
    sum += step! * (near ** 2 + Math.sin(Math.PI * time) ** 2 * (whole - kept));
    if (Math.abs(time - PEAK) < step! / 2) range = vertexRange(state);
    converged &&= state.converged;
  }
  return {
    measures: { 'errors.h1SemiOverTime': Math.sqrt(sum), range, converged: Number(converged) },
  };
}
