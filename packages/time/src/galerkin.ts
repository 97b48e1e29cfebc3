import {
  assembleJacobian,
  bindEquation,
  galerkinTerm,
  modelAt,
  orNaN,
  stepFluxes,
  timeLevels,
  type Equation,
  type Model,
} from '@fem/assembly';
import { checkKeys, multiply, withValues, type SparseMatrix } from '@fem/core';
import { residualOf, type NonlinearSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { checkedForGroup, checkSwitches, impose, nodalStep } from './nodal-step.js';
import { recall } from './recall.js';
import { StepSolver } from './step-solver.js';
import type { SolverOptions, ThetaInterval, ThetaStep, TransientMethod } from './stepper.js';
import { thetaMethod } from './theta-method.js';
import { combine, flushNegligible, sumOf } from './vectors.js';

/** The options of `transientGalerkin`. */
export interface TransientGalerkinOptions {
  /** Interpolates velocity times u, so that a new velocity needs no quadrature. Default false. */
  readonly group?: boolean;
}

function galerkinStep(model: Model, group: boolean, options: SolverOptions): ThetaStep {
  const levels = timeLevels(model, { group });
  const solver = new StepSolver(model, options);
  const massPlus = (mass: SparseMatrix, weight: number, matrix: SparseMatrix): SparseMatrix =>
    withValues(mass, combine(1, mass.values, weight, matrix.values));
  const stepMatrix = recall(massPlus);
  const massOver = ({ from, length, theta }: ThetaInterval, u: Float64Array): SparseMatrix =>
    levels.mass(from + theta * length, u);
  const rateAt = (time: number, u: Float64Array): Float64Array =>
    combine(1, levels.load(time, u), -1, multiply(levels.matrix(time, u), u));

  /** The step's equations in the new values. */
  const systemOf = (interval: ThetaInterval, u: Float64Array): NonlinearSystem => {
    const { from, to, length, theta } = interval;
    const mass = massOver(interval, u);
    const oldRate = theta < 1 ? rateAt(from, u) : new Float64Array(u.length);
    const end = modelAt(model, to);
    const jacobian = (x: Float64Array): SparseMatrix =>
      massPlus(mass, theta * length, assembleJacobian(end, [galerkinTerm()], x));
    return {
      kind: 'nonlinear',
      constraints: end.constraints,
      residual: orNaN((x, out) => {
        combine(theta * length, rateAt(to, x), (1 - theta) * length, oldRate, out);
        if (x !== u) combine(1, out, -1, multiply(mass, combine(1, x, -1, u)), out);
      }),
      frozenMatrix: (x) => stepMatrix(mass, theta * length, levels.matrix(to, x)),
      jacobian: group ? undefined : jacobian,
    };
  };

  return {
    ...nodalStep(model),
    advance(interval, u, out) {
      const system = systemOf(interval, u);
      const { fixed, values } = system.constraints;
      solver.beginStep();
      // Solving for the change keeps its digits in a short step. For nonlinear data it is the start.
      let solution = solver.solve({
        kind: 'linear',
        matrix: system.frozenMatrix(u),
        load: residualOf(system, u),
        constraints: { fixed, values: values.map((value, i) => fixed[i] * (value - u[i])) },
      });
      impose(system.constraints, combine(1, u, 1, solution.u, out));
      if (model.isNonlinear) {
        solution = solver.solve(system, residualOf(system, out).some(Number.isNaN) ? u : out);
        out.set(solution.u);
      }
      flushNegligible(out);
      const { converged, iterations, residual, warnings } = solution;
      return { converged, iterations, residual, warnings };
    },
    fluxes(interval, u, out) {
      const { from, to, length, theta } = interval;
      const ends = [
        { model: modelAt(model, from), u, weight: 1 - theta },
        { model: modelAt(model, to), u: out, weight: theta },
      ];
      const residual = residualOf(systemOf(interval, u), out).map((value) => value / length);
      const stored = sumOf(multiply(massOver(interval, u), combine(1, out, -1, u)));
      return stepFluxes(ends, residual, stored / length);
    },
  };
}

/** The plain Galerkin method in time, of any degree. It oscillates at a front that it cannot resolve. */
export function transientGalerkin(
  space: Space,
  equation: Equation,
  options: TransientGalerkinOptions = {},
): TransientMethod {
  checkKeys(options, ['group'], 'the options of galerkin');
  const { group = false } = options;
  checkSwitches({ group });
  const model = checkedForGroup(bindEquation(space, equation), group);
  return thetaMethod(model.time, (solvers) => galerkinStep(model, group, solvers));
}
