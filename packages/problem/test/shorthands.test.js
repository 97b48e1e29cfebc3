import { expect, test } from 'vitest';
import { compare, solve } from '../src/index.js';

const layer = {
  mesh: { rectangle: { cells: [4, 4] } },
  equation: { diffusion: 0.01, velocity: [1, 0.5], source: 1 },
  boundary: [{ on: 'all', dirichlet: 0 }],
};

test.each([
  [{ damping: 'dynamic' }, 'fixed-point'],
  [{ damping: 0.5 }, 'fixed-point'],
  [{ matrix: 'updated' }, 'fixed-point'],
  [{ depth: 3, damping: 0.8 }, 'anderson'],
])('the nonlinear options %j select %s', (options, solver) => {
  const [implied, named] = [options, { ...options, solver }].map(
    (nonlinear) => solve({ ...layer, method: 'afc', nonlinear }).report,
  );
  expect(implied.converged).toBe(true);
  expect([implied.iterations, implied.max]).toEqual([named.iterations, named.max]);
});

test('a bare number in a label goes to the one option that takes numbers', () => {
  const problem = {
    ...layer,
    mesh: { interval: { cells: 8 } },
    equation: { diffusion: 0.01, velocity: [1], source: 1 },
  };
  const { methods } = compare(problem, { methods: ['exponential-fitting:5'] });
  expect(methods[0].result.report.method.points).toBe(5);
  expect(() => compare(problem, { methods: ['dg:0'] })).toThrow(/symmetry=0 or upwind=0/);
});

test('a refusal names the variant that causes it', () => {
  const method = { name: 'dg', limiter: 'lin-quad-reco' };
  expect(() => solve({ ...layer, method })).toThrow(/because of limiter: lin-quad-reco/);
});
