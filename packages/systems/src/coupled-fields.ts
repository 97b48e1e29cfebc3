import { bindEquation, type Fluxes } from '@fem/assembly';
import { checkKeys, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { thetaMethod, type MethodOfFields, type SolverOptions, type ThetaStep } from '@fem/time';
import { nodalStep, recall } from '@fem/time/parts';
import { BreakdownError } from './breakdown.js';
import { exponentialUpdate } from './exponential.js';
import { taxisFeedback } from './feedback.js';
import { bindField, type Context } from './field-equation.js';
import { checkedFields, principalName, refuseOptions, type Fields } from './fields.js';
import { Iteration } from './iteration.js';
import { PointTable } from './point-table.js';
import { iterationSettings, type Settings } from './settings.js';
import { splitFields, State } from './state.js';
import { sweepsOf, type Member } from './sweeps.js';
import { schemeOf, transportUpdate, type TransportMethod } from './transport-update.js';

/** The options of `coupledFields`. */
export interface CoupledOptions {
  /** Default `{ name: 'fct' }`. */
  readonly method?: TransportMethod;
  /** The degree of the quadrature rules. Default: twice the element's degree, plus 1. */
  readonly quadrature?: number;
}

/**
 * A coefficient complains of the first bad value that it meets, which may be the faint tail of an
 * undershoot. This names the undershoot itself, if there is one.
 */
function undershootAdvice(state: State, members: readonly Member[]): string {
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));
  const culprit = members.find(
    ({ name, update }) =>
      update.mayUndershoot && least(state.old[name]) >= 0 && least(state.current[name]) < 0,
  );
  if (!culprit) return '';
  const { name, isPointwise } = culprit;
  const lowest = +least(state.current[name]).toPrecision(3);
  const cure = isPointwise ? 'ode: exponential' : 'the method fct, at degree 1,';
  return ` The field ${name} falls to ${lowest} in this step: galerkin does not keep a field positive, and ${cure} does.`;
}

/** The θ-step of all fields together. Its unknowns are theirs, one field after another. */
function coupledStep(
  { space, state }: Context,
  members: readonly Member[],
  settings: Settings,
): ThetaStep {
  const { names } = state;
  const principal = principalName(names);
  const stepLimit = (time: number, u: Float64Array, theta: number): number => {
    state.setOld(time, u);
    const limits = members.map(({ name, update }) =>
      update.stepLimit?.(time, state.old[name], theta),
    );
    return Math.min(...limits.map((limit) => limit ?? Infinity));
  };
  return {
    warnings: members.flatMap(({ model }) => model.warnings),
    initial() {
      const all = new Float64Array(names.length * space.dofCount);
      members.forEach(({ initial }, k) => all.set(initial, k * space.dofCount));
      // Whatever is wrong with a coefficient at the start is a fault of the input.
      state.setOld(0, all);
      const interval = { from: 0, to: 0, length: 0, theta: 0.5 };
      for (const { name, update } of members) update.begin(interval, state.old[name]);
      return all;
    },
    stepLimit,
    advance(interval, u, out) {
      const { from, to, length, theta } = interval;
      state.setOld(from, u);
      state.setCurrent(out);
      out.set(u);
      try {
        return new Iteration(sweepsOf(state, members, interval), out, names, settings).run(to);
      } catch (error) {
        if (!(error instanceof BreakdownError)) throw error;
        if (error.reason) error.message += undershootAdvice(state, members);
        // The warning that names a shorter step comes only with a step that has been taken.
        const limit = stepLimit(from, u, theta);
        if (length > limit)
          error.message += ` A step of ${+(0.95 * limit).toPrecision(2)} would keep the positivity condition, which this one breaks.`;
        throw error;
      }
    },
    fluxes(interval) {
      const each = members.flatMap(({ name, update }): [string, Fluxes][] =>
        update.fluxes
          ? [[name, update.fluxes(interval, state.old[name], state.current[name])]]
          : [],
      );
      const fields = Object.fromEntries(each);
      return { ...(fields[principal] ?? { fluxes: {}, balance: 0 }), fields };
    },
    interpret(all) {
      const fields = splitFields(names, all.slice());
      return { space, u: fields[principal], fields, unknownCount: all.length };
    },
  };
}

/**
 * Fields that diffuse, follow each other's gradients and react, for `timeSteps` of `@fem/time`.
 * Each of its steps has them by name in `fields`.
 */
export function coupledFields(
  space: Space,
  fields: Fields,
  options: CoupledOptions = {},
): MethodOfFields {
  checkKeys(options, ['method', 'quadrature'], 'the options of coupledFields');
  const { method = { name: 'fct' }, quadrature = 2 * space.degree + 1 } = options;
  if (space.sharing && space.sharing.count > 1)
    throw new FemError('unsupported', 'Coupled fields cannot be solved on several ranks.');
  const checked = checkedFields(fields);
  const names = Object.keys(checked);
  const [transport, galerkin] = [schemeOf(space, method), schemeOf(space, { name: 'galerkin' })];
  const table = recall(() => new PointTable(bindEquation(space, { quadrature })));

  const makeStep = (solvers: SolverOptions, settings: Settings): ThetaStep => {
    const context = { space, quadrature, table, state: new State(names) };
    const members = Object.entries(checked).map(([name, field]): Member => {
      const model = bindField(context, field);
      if (model.isNonlinear)
        throw new FemError(
          'invalid-input',
          `fields.${name} has data made by ofSolution. Use ofFields.`,
        );
      const update =
        field.ode === 'exponential'
          ? exponentialUpdate(context, name, field)
          : transportUpdate(context, field.ode ? galerkin : transport, field, model, solvers);
      const initial = nodalStep(model).initial(field.initial);
      const feedback = taxisFeedback(context, name, checked);
      return { name, model, update, initial, feedback, isPointwise: field.ode !== undefined };
    });
    return coupledStep(context, members, settings);
  };
  return {
    start: 0,
    fieldNames: names,
    stepper({ nonlinear, ...clock }) {
      refuseOptions(clock, ['initial'], 'coupled fields, each of which has its own');
      if (clock.scheme === 'tr-ab2') {
        const others = 'crank-nicolson, backward-euler or fractional-step';
        throw new FemError(
          'unsupported',
          `Coupled fields have no step control, so no tr-ab2. Use ${others}.`,
        );
      }
      const settings = iterationSettings(nonlinear);
      return thetaMethod(0, (solvers) => makeStep(solvers, settings)).stepper(clock);
    },
  };
}
