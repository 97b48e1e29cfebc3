import { expect, test } from 'vitest';
import { check, describeMethods, Run, solve } from '../src/index.js';

const problem = {
  mesh: { rectangle: { cells: [6, 6], shape: 'triangle' } },
  equation: { diffusion: 0.01, velocity: [1, 0.5], capacity: 2, source: 'manufactured' },
  boundary: [{ on: 'all', dirichlet: '(1 + sin(3*t))*(1 + x + y*y/2)' }],
  time: { end: 0.2, step: 0.05, initial: '1 + x + y*y/2' },
  exact: '(1 + sin(3*t))*(1 + x + y*y/2)',
};

const STEADY_ONLY = ['mixed', 'masud-kwack', 'fosls', 'raviart-thomas', 'matched-expansion'];
const ONLY_1D = [
  'upwind',
  'ilin-allen-southwell',
  'exponential-fitting',
  'local-green',
  'petrov-galerkin',
];

/** What a row needs that the problem above lacks. */
function fitted(method) {
  if (ONLY_1D.includes(method.name) || method.shape === 'residual-free')
    return {
      method,
      mesh: { interval: { cells: 6 } },
      equation: { ...problem.equation, velocity: [1] },
    };
  if (method.name === 'oriented-supg')
    return { method, equation: { ...problem.equation, velocity: [1, 0] } };
  if (method.name === 'bound-preserving')
    return { method: { ...method, bounds: [0, '2.5 + 9*t'] } };
  if (method.name === 'finite-difference') {
    const mesh = { rectangle: { cells: [6, 6], shape: 'quad' } };
    return { method, mesh, equation: { ...problem.equation, capacity: 1 } };
  }
  const isWeak = method.name === 'consistent-penalty' || method.inflow === 'weak';
  return { method, ...(isWeak && { equation: { ...problem.equation, diffusion: 0 } }) };
}

const rows = describeMethods()
  .filter(({ systems }) => systems !== 'ode')
  .flatMap(({ name, variantKey, variants }) =>
    variantKey ? variants.map((variant) => ({ name, [variantKey]: variant.name })) : [{ name }],
  );
const optionsInTime = [
  { name: 'galerkin', group: true },
  { name: 'supg', tau: 'franca-valentin' },
  { name: 'supg', scaleByStep: true },
  { name: 'sold', tau: 'standard', residual: 'new-level' },
  { name: 'sold', variant: 'yzbeta', direction: 'isotropic', beta: 2, reference: 3 },
  { name: 'lps', crosswind: 'local', semiImplicit: true },
  { name: 'lps', patches: 'two-level' },
  { name: 'lps', patches: 'one-level', fluctuation: 'gradient' },
];

test.each([...rows, ...optionsInTime])('%j runs in time, or says why not', (method) => {
  const given = { ...problem, ...fitted(method) };
  if (STEADY_ONLY.includes(method.name))
    return expect(() => check(given)).toThrow(/no form in time. These methods can do that: .*supg/);
  const { report } = solve(given);
  expect(report).toMatchObject({ converged: true, time: 0.2 });
  // Over the run the solution grows by about 1.
  expect(report.errors.l2).toBeLessThan(0.05);
});

test('options for time need the key, and their defaults are described', () => {
  expect(() =>
    check({ ...problem, time: undefined, exact: 1, boundary: [], method: optionsInTime[2] }),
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
