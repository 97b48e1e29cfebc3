import { writeGmsh } from '@fem/io';
import { rectangleMesh } from '@fem/mesh';
import { maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { check, converge, parseProblem, solve } from '../src/index.js';

const layer = {
  mesh: { interval: { cells: 10 } },
  equation: { diffusion: 0.01, velocity: [1], source: 1 },
  boundary: [{ on: 'all', dirichlet: 0 }],
  exact: 'x - exp(100*(x - 1))',
};
const EXACT_SCHEMES = [
  { name: 'ilin-allen-southwell' },
  { name: 'exponential-fitting', points: 3 },
  { name: 'exponential-fitting', points: 5 },
  { name: 'local-green' },
  { name: 'artificial-diffusion', amount: 'optimal' },
  { name: 'petrov-galerkin', sigma: 'optimal' },
  { name: 'bubble', shape: 'residual-free' },
];

test.each([...EXACT_SCHEMES, { name: 'matched-expansion', order: 2 }])(
  '%j is nodally exact',
  (method) => {
    const { report } = solve({ ...layer, method });
    expect(report.method).toEqual(method);
    expect(report.errors.maxNodal).toBeLessThan(1e-14);
    if (method.name === 'matched-expansion')
      expect(report).toMatchObject({ fluxes: {}, balance: null });
    else expect(Math.abs(report.balance)).toBeLessThan(1e-13);
  },
);

describe.each([...EXACT_SCHEMES, { name: 'upwind' }, { name: 'oriented-supg' }])(
  'in time, %j',
  (method) => {
    test('settles on its steady solution', () => {
      const steady = solve({ ...layer, method });
      const { u } = solve({
        ...layer,
        method,
        time: { end: 100, step: 10, scheme: 'backward-euler' },
      });
      expect(maxDifference(u, steady.u)).toBeLessThan(1e-9);
    });

    test('converges, with a flow that changes', () => {
      const { levels } = converge(
        {
          mesh: { interval: { cells: 20 } },
          equation: {
            diffusion: 1e-6,
            velocity: ['1 + t + x'],
            capacity: 2,
            source: 'manufactured',
          },
          boundary: [{ on: 'all', dirichlet: 'sin(2*x - t)' }],
          time: { end: 0.4, step: 0.04, initial: 'sin(2*x)' },
          exact: 'sin(2*x - t)',
          method,
        },
        { levels: 2 },
      );
      expect(levels[1].errors.l2).toBeLessThan(0.03);
      expect(levels[1].orders.l2).toBeGreaterThan(0.85);
    });
  },
);

describe('streamline-mesh', () => {
  const turn = {
    mesh: { 'streamline-mesh': { x: [1, 2], y: [1, 2], spacing: 0.1 } },
    equation: { diffusion: 1e-9, velocity: ['-y', 'x'] },
    boundary: [{ on: ['bottom', 'right'], dirichlet: 'x^2 + y^2' }],
    exact: 'x^2 + y^2',
    method: 'oriented-supg',
  };

  test('carries the inflow data along its lines', () => {
    const { report } = solve(turn);
    expect(report.errors.maxNodal).toBeLessThan(1e-5);
    expect(report.mesh.boundaries).toEqual({ left: 1, right: 1, bottom: 1, top: 1 });
  });

  test('takes the velocity and the domain from a file', () => {
    const mesh = rectangleMesh({ x: [1, 2], y: [1, 2], cells: 5 });
    const values = mesh.coordinates.map((_, k, x) => (k % 2 ? x[k - 1] : -x[k + 1]));
    const file = writeGmsh(mesh, [{ name: 'U', location: 'point', components: 2, values }]);
    const fromFile = {
      ...turn,
      mesh: { 'streamline-mesh': { file: 'flow.msh', spacing: 0.1 } },
      equation: { ...turn.equation, velocity: { file: 'flow.msh', name: 'U' } },
    };
    const readFile = () => (typeof file === 'string' ? new TextEncoder().encode(file) : file);
    const { report } = solve(parseProblem(fromFile, { readFile }));
    expect(report.mesh.cells).toBe(check(turn).mesh.cells);
    expect(report.errors.maxNodal).toBeLessThan(1e-5);
  });

  test('is generated again for each level of a study', () => {
    const { levels } = converge(turn, { levels: 2 });
    expect(levels[1].errors.maxNodal).toBeLessThan(1e-5);
    expect(levels[1].orders.l2).toBeGreaterThan(1.8);
  });

  test('keeps the bounds in time', () => {
    const boundary = [{ on: ['bottom', 'right'], dirichlet: 'x < 1.5' }];
    const { report } = solve({ ...turn, boundary, time: { end: 0.2, step: 0.01 } });
    expect(report.bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
    expect(report.integral).toBeGreaterThan(0.08);
  });

  test('check says which mesh follows the flow', () => {
    expect(check(turn).alignment).toMatchObject({ isAligned: true, brokenNodes: 0 });
    const { alignment, warnings } = check({
      ...turn,
      mesh: { rectangle: { x: [1, 2], y: [1, 2] } },
    });
    expect(alignment.isAligned).toBe(false);
    expect(warnings[0]).toMatch(/aligned with the flow/);
  });

  test.each([
    [{ equation: {} }, /follows equation.velocity, which is missing/],
    [{ equation: { velocity: ['1.5 - y', 'x - 1.5'] } }, /streamline-mesh.*closed/],
    [{ mesh: { 'streamline-mesh': { x: [0, 1], file: 'a.msh', spacing: 1 } } }, /in one way/],
    [{ element: { degree: 2 }, time: { end: 1, step: 1 } }, /in time only for degree 1/],
  ])('refuses %j', (changes, message) => {
    expect(() => check({ ...turn, ...changes })).toThrow(message);
  });
});

test('exact takes the matched expansion, of any order', () => {
  const problem = {
    ...layer,
    equation: { ...layer.equation, source: '2*x' },
    method: 'local-green',
  };
  const errorOf = (exact) => solve({ ...problem, exact }).report.errors.maxNodal;
  // Order 0 lacks 2εx.
  expect(errorOf('matched-expansion')).toBeCloseTo(0.018, 5);
  expect(errorOf({ name: 'matched-expansion', order: 1 })).toBeLessThan(1e-13);
});

test.each([
  [{ method: { name: 'exponential-fitting', points: 4 } }, /method.points.*3 or 5/],
  [{ exact: 'matched-expansion', time: { end: 1 } }, /exact.*steady problems/],
  [
    { exact: 'matched-expansion', equation: { diffusion: 1, reaction: 1 } },
    /exact.*cannot take a reaction/,
  ],
  [{ exact: { name: 'matched-expansion', order: 9 } }, /exact.order.*at most 6/],
  [{ exact: 'sin(x' }, /exact.*\)/],
  [{ mesh: { rectangle: {} }, equation: {}, method: 'upwind' }, /needs interval cells/],
])('%j is refused', (changes, message) => {
  expect(() => check({ ...layer, ...changes })).toThrow(message);
});
