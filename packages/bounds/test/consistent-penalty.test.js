import { boundaryFluxes, errors, ofSolution } from '@fem/assembly';
import { boxMesh, polygonMesh, rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { distortedMesh, fittedOrder, lastDigitsOff, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { consistentPenalty, weakInflowGls } from '../src/index.js';
import { pulse, pulseSolution, pulseSpace, range, violation } from './benchmarks.js';
import {
  glsUndershoots,
  pulseErrors,
  pulseSteps,
  pulseViolations,
} from '@fem/published/burman-ern-consistent-penalty';

function solve(space, equation, options, nonlinear) {
  const solution = solveSystem(consistentPenalty(space, equation, options), { nonlinear });
  expect(solution.converged).toBe(true);
  return solution;
}

const paper = (n) => ({ tau: 0.5 / n, gamma: 1e-4 / n });
const increment = (tolerance) => ({ criterion: 'increment', tolerance });

describe('the circular pulse', () => {
  test.each(glsUndershoots)('gls of degree %i, h = 1/%i, %s', (degree, n, diagonal, printed) => {
    const system = weakInflowGls(pulseSpace(n, degree, diagonal), pulse, { tau: 0.5 / n });
    const { u } = solveSystem(system);
    expect(lastDigitsOff(-100 * range(u)[0], printed)).toBeLessThan(0.51);
    expect(Math.abs(boundaryFluxes(system, u).balance)).toBeLessThan(1e-12);
  });

  test.each(pulseErrors)('the error with the bounds %j', (bounds, printed) => {
    const space = pulseSpace(20);
    const { u } = solve(space, pulse, { ...paper(20), bounds });
    const { l2 } = errors(space, u, pulseSolution);
    expect(lastDigitsOff(l2, printed)).toBeLessThan(1);
  });

  test.each([
    [1, 10],
    [1, 20],
    [1, 40],
    [2, 10],
  ])('the violation for degree %i, h = 1/%i', (degree, n) => {
    const options = { ...paper(n), bounds: [0, 1] };
    const { u, iterations } = solve(pulseSpace(n, degree), pulse, options, increment(1e-10));
    expect(violation(u)).toBeLessThan(pulseViolations[degree]);
    expect(iterations).toBeLessThanOrEqual(pulseSteps[degree][n]);
  });

  test.each([10, 20])('the balanced rule stops after two steps at h = 1/%i', (n) => {
    const { u, iterations } = solve(
      pulseSpace(n),
      pulse,
      paper(n),
      increment(0.01 / (n / 10) ** 1.5),
    );
    expect(iterations).toBe(2);
    expect(-range(u)[0]).toBeLessThan(pulseViolations[1]);
  });

  test.each([1, 2])(
    'on a random mesh, degree %i misses the bounds in proportion to γ',
    (degree) => {
      const space = lagrangeSpace(distortedMesh(pulseSpace(8).mesh, degree), { degree });
      const gammas = [1e-3, 1e-4, 1e-5, 1e-6];
      const misses = gammas.map((gamma) =>
        violation(solve(space, pulse, { bounds: [0, 1], gamma }).u),
      );
      expect(fittedOrder(gammas, misses)).toBeCloseTo(1, 0.8);
    },
  );

  test.each([{ quadrature: 'degree-5' }, { test: 'gls' }])('%o cuts the undershoot', (options) => {
    const space = pulseSpace(10, options.test ? 1 : 2);
    const plain = solveSystem(weakInflowGls(space, pulse)).u;
    expect(-range(solve(space, pulse, options).u)[0]).toBeLessThan(-range(plain)[0] / 4);
  });

  test('another nonlinear solver finds the same solution', () => {
    const [space, options] = [pulseSpace(5), { gamma: 0.01 }];
    const other = solve(space, pulse, options, { solver: 'fixed-point', tolerance: 1e-11 });
    expect(maxDifference(other.u, solve(space, pulse, options).u)).toBeLessThan(1e-6);
  });
});

test('in a ring, the penalty removes the undershoot at a sharp layer and keeps the error', () => {
  const arc = (radius, count) =>
    Array.from({ length: count + 1 }, (_, k) =>
      [Math.cos, Math.sin].map((f) => radius * f((k * Math.PI) / 2 / count)),
    );
  const h = 0.045;
  const space = lagrangeSpace(
    polygonMesh({ outline: [...arc(1, 16), ...arc(0.1, 2).reverse()], size: h }),
  );
  const exact = (x, y) => (1 + Math.tanh((Math.hypot(x, y) - 0.5) / 0.01)) / 2;
  const velocity = [(x, y) => y / Math.hypot(x, y), (x, y) => -x / Math.hypot(x, y)];
  const equation = { velocity, boundary: [{ on: 'all', dirichlet: exact }] };
  const [plain, penalized] = [null, 0].map(
    (lower) => solve(space, equation, { ...paper(1 / h), bounds: [lower, null] }).u,
  );
  expect(range(plain)[0]).toBeLessThan(-0.03);
  expect(-range(penalized)[0]).toBeLessThan(pulseViolations[1]);
  expect(errors(space, penalized, exact).l2).toBeLessThan(1.1 * errors(space, plain, exact).l2);
});

test.each([1, 2])('degree %i has order k + ½ where the solution touches a bound', (degree) => {
  const exact = (x, y) => Math.exp(-x) * Math.sin(4 * (y - 0.4 * x)) ** 2;
  const equation = { velocity: [1, 0.4], reaction: 1, boundary: [{ on: 'all', dirichlet: exact }] };
  const sizes = [6, 12, 24];
  const found = sizes.map((n) => {
    const space = lagrangeSpace(rectangleMesh({ cells: [n, n] }), { degree });
    return errors(space, solve(space, equation).u, exact).l2;
  });
  expect(-fittedOrder(sizes, found)).toBeGreaterThan(degree + 0.5);
  expect(found[2]).toBeLessThan(0.15 ** (degree + 1));
});

test.each([
  ['convective', { source: (x) => 1 + x }],
  ['conservative', { form: 'conservative', source: (x) => 1 + 2 * x }],
  ['nonlinear', { reaction: ofSolution((u) => u), source: (x) => 1 + x + x * x }],
])('a linear solution on the bound is exact in 3D: %s', (_, data) => {
  const space = lagrangeSpace(distortedMesh(boxMesh({ cells: [2, 2, 2] }), 1));
  // What is given on the outflow has no effect, even outside the bounds.
  const boundary = [
    { on: 'all', dirichlet: (x) => x },
    { on: 'right', dirichlet: -5 },
  ];
  const { u } = solve(space, { velocity: [(x) => 1 + x, 0.5, 0.2], boundary, ...data });
  expect(errors(space, u, (x) => x).maxNodal).toBeLessThan(1e-7);
});

test('what cannot be honoured is refused', () => {
  const build = (options, more) => () =>
    consistentPenalty(pulseSpace(4), { ...pulse, ...more }, options);
  expect(build({}, { diffusion: 1e-9 })).toThrow(/without diffusion/);
  expect(build({ bounds: [0, 0.5] })).toThrow(/contradict the Dirichlet data/);
  expect(build({ tau: 0.01, gamma: 0.1 })).toThrow(/at most tau/);
  expect(build({ quadrature: 'nodel' })).toThrow(/Did you mean "nodal"/);
});
