import { errors } from '@fem/assembly';
import { interpolate } from '@fem/spaces';
import { fittedOrder, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { gls, supg, supgParameter } from '../src/index.js';
import { skewInteriorLayer } from '@fem/published/john-knobloch-2005-sold';
import { dirichlet, gridSpace, solved } from './solving.js';

test.each([1, 0.05, 1e-3, 1e-9])('is nodally exact in 1D for ε = %s', (eps) => {
  const space = gridSpace('interval', 10);
  const equation = { diffusion: eps, velocity: [1], source: 1, boundary: dirichlet(0) };
  const exact = (x) => x - (Math.exp((x - 1) / eps) - Math.exp(-1 / eps)) / -Math.expm1(-1 / eps);
  expect(maxDifference(solved(supg(space, equation)), interpolate(space, exact))).toBeLessThan(
    1e-13,
  );
});

describe.each([0.5, 2, 5])('at the Péclet number %s', (pe) => {
  const [h, speed] = [0.1, 2];
  const equation = {
    diffusion: (speed * h) / (2 * pe),
    velocity: [speed],
    boundary: dirichlet((x) => x),
  };
  test.each([
    [{ upwindFunction: 'optimal' }, 1 / Math.tanh(pe) - 1 / pe],
    [{ upwindFunction: 'critical' }, Math.max(0, 1 - 1 / pe)],
    [{ upwindFunction: 'doubly-asymptotic' }, Math.min(1, pe / 3)],
    [{ tau: 'franca' }, Math.min(1, pe / 3)],
    [{ tau: 0.01 }, 0.4],
  ])('%o gives the solution of its difference scheme', (options, xi) => {
    const space = gridSpace('interval', 10);
    const effective = 1 / (1 / pe + xi);
    const decay = (1 - effective) / (1 + effective);
    const scheme = (x) => (decay ** Math.round(10 - 10 * x) - decay ** 10) / (1 - decay ** 10);
    const u = solved(supg(space, equation, options));
    expect(maxDifference(u, interpolate(space, scheme))).toBeLessThan(1e-13);
  });
});

test('tau: franca takes the diameter, and 1/12 for degree 2', () => {
  const space = gridSpace('triangle', 4, 2);
  const equation = { diffusion: 0.5, velocity: [3, 4], source: 1, boundary: dirichlet(0) };
  const [byName, byValue] = ['franca', 0.125 / 12 / 2].map((tau) =>
    solved(supg(space, equation, { tau })),
  );
  expect(maxDifference(byName, byValue)).toBeLessThan(1e-14);
});

test('the parameter has its limits', () => {
  expect(supgParameter(0.1, 0, 1)).toBe(0);
  expect(supgParameter(0.1, 2, 0)).toBe(0.025);
  expect(supgParameter(0.1, 1e-12, 1)).toBeCloseTo(0.01 / 12, 15);
});

test('overshoots at the interior layer as FreeFEM and DOLFINx do', () => {
  const u = solved(supg(gridSpace('triangle', 64), skewInteriorLayer));
  expect(Math.min(...u)).toBeCloseTo(-0.05373065, 4);
  expect(Math.max(...u)).toBeCloseTo(1.63443894, 4);
});

describe.each([supg, gls])('%o', (method) => {
  const exact = (x, y) => Math.sin(2 * x + y);
  const source = (x, y) => (1 + 5e-6) * exact(x, y) + 4 * Math.cos(2 * x + y);
  const equation = {
    diffusion: 1e-6,
    velocity: [1, 2],
    reaction: 1,
    source,
    boundary: dirichlet(exact),
  };
  const cases = ['triangle', 'quad'].flatMap((shape) => [1, 2, 3].map((degree) => [shape, degree]));
  test.each(cases)('has at least the order k + ½ on %ss of degree %i', (shape, degree) => {
    const counts = [4, 8, 16];
    const l2 = counts.map((cells) => {
      const system = method(gridSpace(shape, cells, degree), equation);
      return errors(system.model.space, solved(system), exact).l2;
    });
    expect(-fittedOrder(counts, l2)).toBeGreaterThan(degree + 0.5);
    expect(l2[2]).toBeLessThan(16 ** -(degree + 1));
  });
});

test.each([
  ['quad', 1, { tau: 'outflow' }, /needs triangle cells/],
  ['triangle', 2, { tau: 'outflow' }, /needs degree 1/],
  ['triangle', 3, { tau: 'franca' }, /degree 1 or 2/],
  ['triangle', 1, { alphaMin: 0.2 }, /only with tau: outflow/],
  ['triangle', 1, { tau: 1, upwindFunction: 'critical' }, /only with tau: standard/],
  ['triangle', 1, { tau: -1 }, /at least 0/],
  ['triangle', 1, { tau: 'outflwo' }, /outflow/],
])('refuses %ss of degree %i with %o', (shape, degree, options, message) => {
  expect(() => supg(gridSpace(shape, 2, degree), skewInteriorLayer, options)).toThrow(message);
});
