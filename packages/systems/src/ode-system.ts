import { checkChoice, checkKeys, FemError } from '@fem/core';
import { intervalMesh } from '@fem/mesh';
import { lagrangeSpace, type Space } from '@fem/spaces';
import type { TimeInterval, MethodOfFields, Stepper } from '@fem/time';
import { combine, DEFAULT_STEP_COUNT, recover } from '@fem/time/parts';
import { checkBounded, onBehalfOf } from './breakdown.js';
import { isCoupling, sampleCoupling, type Coupling } from './coupling.js';
import { fieldNames, labelled, POINTWISE_KEYS, principalName, refuseOptions } from './fields.js';
import type { Fields } from './fields.js';
import { splitFields } from './state.js';

/** q' + reaction q = source. Couplings may read t, the fields, and `<name>_new` of earlier fields. */
export interface OdeField {
  readonly initial: number;
  readonly reaction?: number | Coupling;
  readonly source?: number | Coupling;
}

/** A scheme for `odeSystem`. */
export type OdeMethod =
  | { readonly name: 'euler' | 'rk4' }
  /** `denominator` is φ(dt) = dt + O(dt²), by which differences are divided. Default dt. */
  | { readonly name: 'nsfd'; readonly denominator?: (dt: number) => number };

/** A coefficient at a time, of the old values and of those that the step has already updated. */
type Rate = (time: number, old: Float64Array, updated: Float64Array) => number;
type Rates = readonly Readonly<Record<'reaction' | 'source', Rate>>[];
/** Gives the next values, and adds to `warnings` what the user should know of the step. */
type Scheme = (interval: TimeInterval, q: Float64Array, warnings: string[]) => Float64Array;

/** A coefficient of the field in place k. */
function rateOf(
  coefficient: number | Coupling,
  names: readonly string[],
  k: number,
  label: string,
): Rate {
  if (Number.isFinite(coefficient)) return () => coefficient as number;
  if (!isCoupling(coefficient))
    throw new FemError('invalid-input', `${label} must be a finite number, or come from ofFields.`);
  const { variables } = coefficient;
  const plain = variables.map((variable) => names.indexOf(variable));
  const fresh = variables.map((variable) => names.findIndex((name) => `${name}_new` === variable));
  const [out, ...inputs] = [0, ...variables].map(() => new Float64Array(1));
  const evaluate = (): number => sampleCoupling(coefficient, 1, inputs, out)[0];
  return (time, old, updated) => {
    for (let v = 0; v < inputs.length; v++)
      inputs[v][0] = plain[v] >= 0 ? old[plain[v]] : fresh[v] >= 0 ? updated[fresh[v]] : time;
    checkBounded(names[k], time, old[k]);
    // Whatever is wrong with a coefficient at the start is a fault of the input.
    return time === 0 ? evaluate() : onBehalfOf(names[k], time, evaluate);
  };
}

/**
 * Mickens' nonstandard differences, as in Mehdizadeh Khalsaraei, Shokri, Ramos and Heydari (2021),
 * "A positive and elementary stable nonstandard explicit scheme for a mathematical model of the
 * influenza disease": losses act on the new value, so no step is too long for positivity.
 */
function nsfd(names: readonly string[], rates: Rates, denominator: (dt: number) => number): Scheme {
  return ({ from, length }, q, warnings) => {
    const phi = denominator(length);
    if (!(phi > 0 && phi < Infinity)) {
      const fault = `The denominator must be positive, but it is ${phi} for dt = ${length}.`;
      throw new FemError('invalid-input', fault);
    }
    const next = q.slice();
    rates.forEach(({ reaction, source }, k) => {
      const divisor = 1 + phi * reaction(from, q, next);
      next[k] = (q[k] + phi * source(from, q, next)) / divisor;
      if (divisor > 0) return;
      warnings.push(
        `The reaction of ${names[k]} is too negative for this step: nsfd then turns growth into a change of sign. ` +
          'Write the growth as a source, or take a shorter step.',
      );
    });
    return next;
  };
}

function rungeKutta(rates: Rates, isClassical: boolean): Scheme {
  const slope = (time: number, q: Float64Array): Float64Array =>
    q.map((value, k) => rates[k].source(time, q, q) - rates[k].reaction(time, q, q) * value);
  return ({ from, to, length }, q) => {
    const k1 = slope(from, q);
    if (!isClassical) return combine(1, q, length, k1);
    const stages = [k1];
    for (const share of [0.5, 0.5, 1]) {
      const stage = combine(1, q, share * length, stages[stages.length - 1]);
      stages.push(slope(share === 1 ? to : from + share * length, stage));
    }
    const [, k2, k3, k4] = stages;
    return q.map((value, k) => value + (length * (k1[k] + 2 * k2[k] + 2 * k3[k] + k4[k])) / 6);
  };
}

/** A well-mixed domain: one cell of measure 1, whose two ends share the only dof. */
export const wellMixedSpace = (): Space =>
  lagrangeSpace(intervalMesh({ cells: 1 }), { periodic: [['left', 'right']] });

/** Ordinary differential equations, for `timeSteps`. In its steps, each of `fields` has one value. */
export function odeSystem(
  fields: Fields<OdeField>,
  method: OdeMethod = { name: 'nsfd' },
): MethodOfFields {
  checkChoice(method.name, ['nsfd', 'euler', 'rk4'], 'method for an ODE system');
  checkKeys(
    method,
    method.name === 'nsfd' ? ['name', 'denominator'] : ['name'],
    `the options of ${method.name}`,
  );
  if (
    method.name === 'nsfd' &&
    method.denominator !== undefined &&
    typeof method.denominator !== 'function'
  )
    throw new FemError('invalid-input', 'denominator must be a function of dt.');
  const names = fieldNames(fields);
  const rates = names.map((name, k) => {
    const path = `fields.${name}`;
    checkKeys(fields[name], POINTWISE_KEYS, path);
    const known = [...names, ...names.slice(0, k).map((earlier) => `${earlier}_new`), 't'];
    const { initial, reaction = 0, source = 0 } = labelled(name, fields[name], known);
    if (!Number.isFinite(initial))
      throw new FemError(
        'invalid-input',
        `${path}.initial must be a finite number, not ${initial}.`,
      );
    return {
      reaction: rateOf(reaction, names, k, `${path}.reaction`),
      source: rateOf(source, names, k, `${path}.source`),
    };
  });
  const scheme =
    method.name === 'nsfd'
      ? nsfd(names, rates, method.denominator ?? ((dt) => dt))
      : rungeKutta(rates, method.name === 'rk4');
  const space = wellMixedSpace();
  return {
    start: 0,
    fieldNames: names,
    stepper(options): Stepper {
      const unused = ['initial', 'scheme', 'tolerance', 'averageEvery', 'linear', 'nonlinear'];
      refuseOptions(options, unused, `an ODE system, which ${method.name} steps explicitly`);
      let q: Float64Array = Float64Array.from(names, (name) => fields[name].initial);
      return {
        warnings: [],
        nextStep: () => (options.step === undefined ? options.end / DEFAULT_STEP_COUNT : undefined),
        advance(interval) {
          const warnings: string[] = [];
          const next = scheme(interval, q, warnings);
          names.forEach((name, k) => checkBounded(name, interval.to, next[k]));
          q = next;
          return { converged: true, iterations: 0, residual: 0, warnings };
        },
        solution() {
          const values = splitFields(names, q.slice());
          return { space, u: values[principalName(names)], fields: values, unknownCount: q.length };
        },
        save: () => ({ q: q.slice() }),
        restore: (memory) => void ({ q } = recover(memory, { q })),
      };
    },
  };
}
