import type { Discretization, Equation, Step } from '@fem/assembly';
import { dataInTime, timeLevels, type Stepping } from '@fem/assembly/parts';
import { FemError, multiply } from '@fem/core';
import { residualOf, type LinearSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { carriedOver, levelStep, plainEnds, type Levels } from './level-step.js';
import { recall } from './recall.js';
import type { TransientMethod } from './stepper.js';
import { thetaMethod } from './theta-method.js';
import { combine } from './vectors.js';

/** A method's system at a time, as one end of a step. */
type Build = (time: number, step: Step) => Discretization;

/** Builds both ends anew in each step. */
function rebuiltEnds(build: Build): Levels['ends'] {
  return (interval, u) => {
    const { from, to, length, theta } = interval;
    const step = { from, length, theta, previous: u };
    const old = (): Float64Array => residualOf(build(from, { ...step, isOldLevel: true }), u);
    return { level: build(to, step), carried: carriedOver(interval, u, old) };
  };
}

/** A linear system of constant matrix, with the load of any time. */
function withLoads(system: Discretization): (time: number) => Discretization & LinearSystem {
  const linear = system as Discretization & LinearSystem;
  if (!dataInTime(system.model, system.unknowns !== undefined).load) return () => linear;
  return recall((time: number) => ({ ...linear, load: system.stepping!.loadAt!(time) }), 2);
}

/** For a linear method that uses the step, with constant matrices: one set for each kind of step. */
function keptEnds(build: Build, start: number): Levels['ends'] {
  const matricesOf = recall((length: number, theta: number) => {
    const system = build(start, { from: start, length, theta });
    return { systemAt: withLoads(system), previous: system.stepping!.previousMatrix!() };
  }, 2);
  const oldLevel = recall(
    () => build(start, { from: start, length: 1, theta: 1, isOldLevel: true }) as LinearSystem,
  );
  return (interval, u) => {
    const { systemAt, previous } = matricesOf(interval.length, interval.theta);
    const carried = carriedOver(interval, u, () =>
      residualOf({ ...systemAt(interval.from), matrix: oldLevel().matrix }, u),
    );
    combine(1, carried, 1, multiply(previous, u), carried);
    return { level: systemAt(interval.to), carried };
  };
}

/** Keeps as much from step to step as the method and the data allow. */
function endsOf(build: Build, first: Discretization, stepping: Stepping): Levels['ends'] {
  const { usesStep, isVarying, loadAt, previousMatrix } = stepping;
  const varies = dataInTime(first.model, first.unknowns !== undefined);
  const hasOneMatrix = first.kind === 'linear' && !varies.matrix && loadAt !== undefined;
  if (isVarying) return rebuiltEnds(build);
  if (usesStep)
    return hasOneMatrix && previousMatrix ? keptEnds(build, first.model.time) : rebuiltEnds(build);
  if (hasOneMatrix) return plainEnds(withLoads(first));
  if (!varies.matrix && !varies.load) return plainEnds(() => first);
  return plainEnds(recall((time: number) => build(time, first.model.step!), 2));
}

/**
 * A steady method, such as `supg` or `afc`, in time: each step is a steady problem for it. Terms
 * that test the residual test that of the whole step; the others act on both time levels.
 */
export function steadyInTime<Options>(
  method: (space: Space, equation: Equation, options: Options) => Discretization,
  space: Space,
  equation: Equation,
  options?: Options,
): TransientMethod {
  const build: Build = (time, step) =>
    method(space, { ...equation, time, step }, options as Options);
  const { time: start = 0 } = equation;
  const first = build(start, { from: start, length: 1, theta: 1 });
  const { stepping, unknowns, interpret } = first;
  if (!stepping || (interpret && !unknowns)) {
    throw new FemError(
      'unsupported',
      'This method has no form in time. Take one that has, such as supg, lps, afc or fct.',
    );
  }
  const model = {
    ...first.model,
    step: undefined,
    warnings: first.warnings ?? first.model.warnings,
  };
  // This also refuses the data that no method can take in time.
  const levels = timeLevels(model);
  const own = unknowns && interpret && { ...unknowns, interpret };
  const ownMass = own && recall(own.mass);
  const mass = ownMass
    ? (time: number) => ownMass(levels.mass.isConstant ? start : time)
    : levels.mass;
  return thetaMethod(start, (solvers) =>
    levelStep({ ...stepping, model, mass, own, ends: endsOf(build, first, stepping) }, solvers),
  );
}
