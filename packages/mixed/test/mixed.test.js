import { errors } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { ALONE } from '@fem/core';
import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { evaluateAt, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, fittedOrder, lastDigitsOff, renumberedMesh } from '@fem/testing';
import { expect, test } from 'vitest';
import * as methods from '../src/index.js';
import {
  layerWidth,
  skewRows,
  smoothErrors,
} from '@fem/published/barrenechea-poza-yorston-2018-mixed';

const square = (n, degree = 1) => lagrangeSpace(rectangleMesh({ cells: [n, n] }), { degree });

function solve(name, space, equation, options, exact) {
  const system = methods[name](space, equation, options);
  const result = system.interpret(solveSystem(system, { linear: { solver: 'direct' } }).u);
  if (!exact) return result;
  return {
    ...result,
    ...errors(result.space, result.u, exact),
    ...result.errors(toField(exact, 'u')),
  };
}

function rotatingFlow(degree, n, eps) {
  const f = (x) => [x * x * (1 - x) ** 2, 2 * x - 6 * x * x + 4 * x ** 3, 2 - 12 * x + 12 * x * x];
  const g = (y) => [y * (1 - y) * (1 - 2 * y), 1 - 6 * y + 6 * y * y, 12 * y - 6];
  const source = (x, y) => {
    const [a, b] = [f(x), g(y)];
    return 100 * (y * a[1] * b[0] - x * a[0] * b[1] - eps * (a[2] * b[0] + a[0] * b[2]));
  };
  const boundary = [{ on: 'all', dirichlet: 0 }];
  const equation = { diffusion: eps, velocity: [(x, y) => y, (x) => -x], source, boundary };
  return solve('mixed', square(n, degree), equation, {}, (x, y) => 100 * f(x)[0] * g(y)[0]);
}

test.each(smoothErrors)('the rotating flow, degree %i on %i²', (degree, n, l2, h1, flux) => {
  const found = rotatingFlow(degree, n, 1e-3);
  expect([lastDigitsOff(found.l2, l2), lastDigitsOff(found.h1Semi, h1)]).toEqual([0, 0]);
  if (flux) expect(lastDigitsOff(found.fluxL2, flux)).toBe(0);
  const growth = Math.round(rotatingFlow(degree, n, 1e-5).l2 / found.l2);
  expect(growth).toBeGreaterThanOrEqual(3);
  expect(growth).toBeLessThanOrEqual(7);
});

// The first row is that of SUPG.
test.each(skewRows.slice(1))('skew advection: %o', ({ name, ...options }, row) => {
  const boundary = [
    { on: ['right', 'bottom'], dirichlet: 0 },
    { on: ['left', 'top'], dirichlet: 1 },
  ];
  const equation = { diffusion: 1e-4, velocity: [1 / Math.sqrt(5), 2 / Math.sqrt(5)], boundary };
  const { space, u } = solve(name.replace('-k', 'K'), square(64), equation, options);
  const widthAlong = (point) =>
    layerWidth(
      evaluateAt(
        space,
        u,
        Array.from({ length: 1281 }, (_, k) => point(k / 1280)),
      ),
    );
  const found = [
    Math.min(...u),
    Math.max(...u) - 1,
    widthAlong((s) => [s, 0.5]),
    widthAlong((s) => [0.7, s]),
  ];
  row.split(' ').forEach((printed, k) => {
    // How the widths were sampled is not known, and that can move their last digit.
    if (printed !== '-')
      expect(lastDigitsOff(found[k], printed), `${found}`).toBeLessThanOrEqual(k < 2 ? 0 : 1);
  });
});

const variants = [
  ['mixed', {}],
  ['masudKwack', {}],
  ['fosls', {}],
  ['raviartThomas', {}],
  ['raviartThomas', { flux: 'diffusive' }],
  ['raviartThomas', { upwind: true }],
];

test.each(variants)(
  '%s %o is exact for a linear solution, with every kind of data',
  (name, options) => {
    const exact = (x, y, z) => 1 + 2 * x - y + z;
    for (const mesh of [
      intervalMesh({ cells: 3 }),
      rectangleMesh({ cells: [3, 3] }),
      boxMesh({ cells: [2, 2, 1] }),
    ]) {
      const d = mesh.dimension;
      const space = lagrangeSpace(renumberedMesh(distortedMesh(mesh, 1), 2), { degree: 2 });
      const boundary = [
        { on: 'left', dirichlet: exact },
        { on: 'right', robin: { coefficient: 2, value: (x, y, z) => exact(x, y, z) + 0.3 } },
        { on: 'bottom', flux: (x, y, z) => 0.3 + 0.5 * exact(x, y, z) },
        { on: 'top', neumann: -0.3 },
        { on: ['back', 'front'], dirichlet: exact },
      ].slice(0, [2, 4, 5][d - 1]);
      for (const form of ['convective', 'conservative']) {
        const rate = form === 'conservative' ? 3 : 2;
        const source = (x, y, z) => 2 * (1 + x) - (d > 1 ? 0.5 : 0) + rate * exact(x, y, z);
        const velocity = [(x) => 1 + x, 0.5, 0].slice(0, d);
        const equation = { diffusion: 0.3, velocity, reaction: 2, source, form, boundary };
        const found = solve(name, space, equation, options, exact);
        expect(Math.max(found.maxNodal, found.fluxL2, found.fluxDivergence)).toBeLessThan(1e-8);
        expect(found.fluxes.fluxes.left).toBeCloseTo(0.6 - [1, 0.5, 1][d - 1], 8);
        const [x, y = 0, z = 0] = found.space.nodeCoordinates.subarray(0, d);
        expect(found.data[0].values[0]).toBeCloseTo((1 + x) * exact(x, y, z) - 0.6, 8);
        if (form === 'conservative') expect(found.fluxes.balance).toBeCloseTo(0, 8);
      }
    }
  },
);

test.each([
  ...variants.map((variant) => [...variant, 2]),
  ['raviartThomas', { degree: 0 }, 1],
  ['raviartThomas', { degree: 0, upwind: true }, 1],
])('%s %o has order %i', (name, options, order) => {
  const exact = (x, y) => Math.sin(2 * x + y);
  const source = (x, y) => 0.5 * exact(x, y) + 2.5 * Math.cos(2 * x + y);
  const boundary = [
    { on: ['left', 'bottom', 'top'], dirichlet: exact },
    { on: 'right', neumann: (x, y) => 0.2 * Math.cos(2 * x + y) },
  ];
  const equation = { diffusion: 0.1, velocity: [1, 0.5], source, boundary };
  const sizes = [6, 12, 24];
  const found = sizes.map((n) => solve(name, square(n), equation, options, exact).l2);
  expect(-fittedOrder(sizes, found)).toBeGreaterThan(order - 0.2);
  expect(found[2]).toBeLessThan((1.5 / 24) ** order);
});

test('RT₁ × P₁ has two unknowns for each edge and triangle, and one for each vertex', () => {
  expect(methods.fosls(square(2), { diffusion: 1, reaction: 1 }).load).toHaveLength(
    2 * 16 + 2 * 8 + 9,
  );
});

test('what cannot be honoured is refused', () => {
  expect(() => methods.mixed(square(2), { reaction: 1 })).toThrow(/diffusion above 0/);
  expect(() => methods.fosls(square(2), { diffusion: 1 })).toThrow(/fixes the level/);
  expect(() => methods.raviartThomas(square(2), {}, { upwind: true, flux: 'total' })).toThrow(
    /diffusive/,
  );
  expect(() => methods.raviartThomas(square(2), {}, { upwind: 'no' })).toThrow(/true or false/);
  const shared = { ...square(2), sharing: ALONE };
  expect(() => methods.mixed(shared, {})).toThrow(/over ranks/);
  expect(() => methods.raviartThomas(shared, {}, { degree: 0 })).toThrow(/over ranks/);
});

test('the total Raviart–Thomas flux leaves smoothly through a free outflow', () => {
  const exact = (x, y) => Math.sin(4 * (y - 0.4 * x)) ** 2;
  const source = (x, y) => -1e-3 * 32 * 1.16 * Math.cos(8 * (y - 0.4 * x));
  const slope = (x, y) => 4e-3 * Math.sin(8 * (y - 0.4 * x));
  const boundary = [
    { on: ['left', 'bottom'], dirichlet: exact },
    { on: 'top', neumann: slope },
    { on: 'right', neumann: (x, y) => -0.4 * slope(x, y) },
  ];
  const equation = { diffusion: 1e-3, velocity: [1, 0.4], source, boundary };
  const found = solve('raviartThomas', square(12, 2), equation, {}, exact);
  expect(found.l2).toBeLessThan(0.01);
  expect(found.fluxes.balance).toBeCloseTo(0, 10);
});

test.each([
  [1, 32, 1e-8, 0.1, /smears/],
  [1, 32, 1e-4, 0.1, undefined],
  [2, 16, 1e-8, 0.02, /one degree less/],
  [2, 16, 1e-4, 0.02, undefined],
])(
  'mixed warns when a turning flow makes it lock: degree %i on %i², diffusion %d',
  (degree, n, diffusion, largeError, warning) => {
    const space = square(n, degree);
    const hump = (x, y) => Math.exp(-50 * (Math.hypot(x, y) - 0.55) ** 2);
    const boundary = [{ on: ['bottom', 'right'], dirichlet: hump }];
    const system = methods.mixed(space, {
      diffusion,
      velocity: [(x, y) => -y, (x) => x],
      boundary,
    });
    const { u, warnings } = solveSystem(system);
    expect(errors(space, system.interpret(u).u, hump).l2 > largeError).toBe(warning !== undefined);
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  },
);

test.each([
  [1e-5, false, true],
  [1e-5, true, false],
  [0.1, false, false],
])(
  'raviartThomas warns where it is far off: diffusion %d, upwind %s',
  (diffusion, upwind, isOff) => {
    const exact = (x, y) => Math.sin(2 * x + y);
    const source = (x, y) => 5 * diffusion * exact(x, y) + 2.5 * Math.cos(2 * x + y);
    const equation = {
      diffusion,
      velocity: [1, 0.5],
      source,
      boundary: [{ on: 'all', dirichlet: exact }],
    };
    const system = methods.raviartThomas(square(8), equation, { upwind });
    const { space, u } = system.interpret(solveSystem(system).u);
    expect(errors(space, u, exact).l2 > 0.01).toBe(isOff);
    expect(system.warnings).toEqual(isOff ? [expect.stringMatching(/Péclet number/)] : []);
  },
);
