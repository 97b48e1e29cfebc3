import { expect, test } from 'vitest';
import { check, describeMethods, Run, solve } from '../src/index.js';

const problem = {
  mesh: { rectangle: { cells: [6, 6], shape: 'triangle' } },
  equation: { diffusion: 0.01, velocity: [1, 0.5], capacity: 2, source: 'manufactured' },
  boundary: [{ on: 'all', dirichlet: '(1 + sin(3*t))*(1 + x + y*y/2)' }],
  time: { end: 0.2, step: 0.05, initial: '1 + x + y*y/2' },
  exact: '(1 + sin(3*t))*(1 + x + y*y/2)',
};

test('a steady method names those that run in time', () => {
  expect(() => check({ ...problem, method: 'fosls' })).toThrow(
    /no form in time. These methods can solve this problem: .*supg/,
  );
});

test.each([
  ['from the start', [1, 0.5], 1],
  ['once the flow has turned', [1, '4*t'], 0],
])("a method's own warning reaches the report %s", (_, velocity, countAtStart) => {
  const given = { ...problem, equation: { diffusion: 0.01, velocity }, method: 'oriented-supg' };
  const ofAlignment = ({ warnings }) => warnings.filter((text) => /aligned/.test(text));
  expect(ofAlignment(check(given))).toHaveLength(countAtStart);
  expect(ofAlignment(solve(given).report)).toHaveLength(1);
});

test('a bound may move in time', () => {
  const method = { name: 'bound-preserving', bounds: [0, '2.5 + 9*t'] };
  expect(solve({ ...problem, method }).report.errors.l2).toBeLessThan(0.01);
});

test('options for time need the key, and their defaults are described', () => {
  expect(() =>
    check({
      ...problem,
      time: undefined,
      exact: 1,
      boundary: [],
      method: { name: 'supg', scaleByStep: true },
    }),
  ).toThrow(/only in a problem with a "time" key/);
  const { options, variants } = describeMethods().find(({ name }) => name === 'sold');
  expect(options.find(({ name }) => name === 'tau')).toMatchObject({
    only: 'time',
    default: 'klr',
  });
  expect(variants.find(({ name }) => name === 'c93').options).toMatchObject([
    { name: 'c', default: 0.6, inTime: { default: 0.4 } },
  ]);
});

test.each([
  ['auto', 0],
  [{ name: 'bound-preserving', bounds: [0, 1], solver: 'richardson' }, 0],
  [{ name: 'consistent-penalty', bounds: [0, 1] }, 1e-3],
])('%j holds a front of degree 2 within its bounds, and resumes', (method, slack) => {
  const front = {
    mesh: { interval: { cells: 12 } },
    element: { degree: 2 },
    equation: { velocity: ['1 + t'] },
    boundary: [{ on: 'left', dirichlet: 1 }],
    time: { end: 0.4, step: 0.02, initial: 'x < 0.2' },
    method,
  };
  const run = new Run(front);
  for (let k = 0; k < 7; k++) run.advance();
  const { u, report } = solve(front);
  expect(report.converged).toBe(true);
  expect(Math.min(...u)).toBeGreaterThanOrEqual(-slack);
  expect(Math.max(...u)).toBeLessThanOrEqual(1 + slack);
  expect(report.integral).toBeCloseTo(0.68, 1);
  expect(solve(front, { resume: run.checkpoint() }).u).toEqual(u);
});

test('bounds: data is refused in time', () => {
  const method = { name: 'bound-preserving', bounds: 'data' };
  expect(() => solve({ ...problem, method })).toThrow(/for steady problems/);
});
