import { endemicState } from '@fem/published/heydari-2024-monotone-schemes';
import { fittedOrder, lastDigitsOff, maxDifference } from '@fem/testing';
import { timeSteps } from '@fem/time';
import { expect, test } from 'vitest';
import { odeSystem, ofFields } from '../src/index.js';

const [mu, alpha, delta, gamma, sigma] = [0.02, 73, 1, 0.5, 0.05];

function sirc(beta, [S, I, R, C]) {
  return {
    S: {
      initial: S,
      reaction: ofFields(['I'], (I) => 2 * mu + beta * I),
      source: ofFields(['S', 'C'], (S, C) => mu + mu * S + gamma * C),
    },
    I: {
      initial: I,
      reaction: 2 * mu + alpha,
      source: ofFields(['S_new', 'C', 'I'], (S, C, I) => (beta * S + sigma * beta * C + mu) * I),
    },
    R: {
      initial: R,
      reaction: 2 * mu + delta,
      source: ofFields(
        ['C', 'I', 'I_new', 'R'],
        (C, I, next, R) => (1 - sigma) * beta * C * I + alpha * next + mu * R,
      ),
    },
    C: {
      initial: C,
      reaction: 2 * mu,
      source: ofFields(['R_new', 'I', 'C'], (R, I, C) => delta * R + (mu - gamma - beta * I) * C),
    },
  };
}

const dying = sirc(50, [0.75, 0.095, 0.15, 0.005]);
const endemic = sirc(100, [0.72, 0.001, 0.109, 0.17]);
const states = (fields, method, time) =>
  Array.from(timeSteps(odeSystem(fields, method), time), (step) =>
    Object.values(step.fields).map(([value]) => value),
  );
const sum = (values) => values.reduce((a, b) => a + b);

test.each([
  [1, undefined],
  [100, Math.tanh],
  [100, (dt) => 1 - Math.exp(-dt)],
])('nsfd with step %d finds both equilibria of SIRC, and keeps its sum', (step, denominator) => {
  const [free, lasting] = [dying, endemic].map((fields) =>
    states(fields, { name: 'nsfd', denominator }, { end: 1000 * step, step }),
  );
  expect(maxDifference(free.at(-1), [1, 0, 0, 0])).toBeLessThan(1e-10);
  expect(lasting.at(-1).map((value, k) => lastDigitsOff(value, endemicState[k]))).toEqual([
    0, 0, 0, 0,
  ]);
  for (const state of [...free, ...lasting]) expect(sum(state)).toBeCloseTo(1, 12);
});

test('nsfd keeps SIRC positive where euler blows up', () => {
  const time = { end: 60, step: 0.1 };
  expect(Math.min(...states(dying, { name: 'nsfd' }, time).flat())).toBeGreaterThan(0);
  expect(() => states(dying, { name: 'euler' }, time)).toThrow(
    /The field [SIRC] blows up at t = \d/,
  );
});

test.each([
  ['nsfd', 1],
  ['euler', 1],
  ['rk4', 4],
])('%s has order %i', (name, order) => {
  // q = 1/(1 + t²), and r is its integral.
  const fields = {
    q: { initial: 1, reaction: ofFields(['q', 't'], (q, t) => 2 * t * q) },
    r: { initial: 0, source: ofFields(['q_new'], (q) => q) },
  };
  const steps = [0.04, 0.02, 0.01];
  const errors = steps.map((step) =>
    maxDifference(states(fields, { name }, { end: 2, step }).at(-1), [0.2, Math.atan(2)]),
  );
  expect(fittedOrder(steps, errors)).toBeCloseTo(order, 0.7);
  expect(errors[2]).toBeLessThan(0.01 ** order);
});

test('an ODE system refuses what it cannot honour', () => {
  const early = { a: { initial: 1, source: ofFields(['a_new'], (a) => a) } };
  expect(() => odeSystem(early)).toThrow(/fields.a.source cannot use "a_new"/);
  expect(() => states(dying, { name: 'rk4' }, { end: 1, scheme: 'backward-euler' })).toThrow(
    /"scheme" has no use/,
  );
  expect(() => states(dying, { name: 'nsfd', denominator: (dt) => -dt }, { end: 1 })).toThrow(
    /denominator must be positive/,
  );
});
