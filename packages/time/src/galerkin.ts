import { assembleJacobian, bindEquation, galerkinTerm } from '@fem/assembly';
import type { Equation, Model } from '@fem/assembly';
import { orNaN, timeLevels } from '@fem/assembly/parts';
import { checkKeys } from '@fem/core';
import { residualOf, type LinearSystem, type NonlinearSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { checkedForGroup } from './group.js';
import { levelStep, plainEnds, type Levels } from './level-step.js';
import type { TransientMethod } from './stepper.js';
import { thetaMethod } from './theta-method.js';

/** The options of `transientGalerkin`. */
export interface TransientGalerkinOptions {
  /** Interpolates velocity times u, so that a new velocity needs no quadrature. Default false. */
  readonly group?: boolean;
}

/** The Galerkin equations from parts, of which each is assembled only when its own data change. */
function galerkinLevels(model: Model, group: boolean): Levels {
  const { mass, matrix, load } = timeLevels(model, { group });
  const { constraints } = model;
  const systemAt = (time: number, u: Float64Array): LinearSystem => ({
    kind: 'linear',
    constraints,
    matrix: matrix(time, u),
    load: load(time, u),
  });
  const nonlinearAt = (time: number): NonlinearSystem => ({
    kind: 'nonlinear',
    constraints,
    residual: orNaN((u, out) => void residualOf(systemAt(time, u), u, out)),
    frozenMatrix: (u) => matrix(time, u),
    jacobian: group ? undefined : (u) => assembleJacobian({ ...model, time }, [galerkinTerm()], u),
  });
  const linearAt = (time: number): LinearSystem => systemAt(time, constraints.values);
  return { model, mass, ends: plainEnds(model.isNonlinear ? nonlinearAt : linearAt) };
}

/** The plain Galerkin method in time, of any degree. It oscillates at a front that it cannot resolve. */
export function transientGalerkin(
  space: Space,
  equation: Equation,
  options: TransientGalerkinOptions = {},
): TransientMethod {
  checkKeys(options, ['group'], 'the options of galerkin');
  const { group = false } = options;
  const model = checkedForGroup(bindEquation(space, equation), group);
  return thetaMethod(model.time, (solvers) => levelStep(galerkinLevels(model, group), solvers));
}
