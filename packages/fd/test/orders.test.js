import { interpolate } from '@fem/spaces';
import { fittedOrder, maxDifference, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { finiteDifference } from '../src/index.js';
import { cube, line, run, square } from './support.js';

const { sin, cos, exp, PI, abs } = Math;
const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];
const SCHEMES = [
  [{ convection: 'upwind' }, 1, 0.02],
  [{ convection: 'eno', order: 2 }, 2, 2e-3],
  [{ convection: 'eno' }, 3, 1e-4],
  [{ convection: 'weno' }, 5, 1e-7],
  [{ convection: 'weno', weightPower: 2 }, 5, 2e-7],
];
const stretched = (n) =>
  Array.from({ length: n + 1 }, (_, i) => i / n + 0.05 * sin((2 * PI * i) / n));

function expectOrder(sizes, errorOf, order, finest) {
  const errors = sizes.map(errorOf);
  const inverse = sizes.map((n) => 1 / n);
  expect(abs(fittedOrder(inverse, errors) - order), `errors ${errors}`).toBeLessThan(0.25);
  expect(errors.at(-1)).toBeLessThan(finest);
}

function meanError({ space, u }, exact) {
  return interpolate(space, exact).reduce((sum, value, i) => sum + abs(value - u[i]), 0) / u.length;
}

/** A wave in a periodic flow that changes its direction twice. */
function waveError(space, options) {
  const b = (x) => 0.3 + cos(2 * PI * x);
  const source = (x, y, z, t) => 2 * PI * (b(x) - 1) * cos(2 * PI * (x - t));
  const method = finiteDifference(space, { velocity: [b], source }, options);
  const state = run(method, { initial: (x) => sin(2 * PI * x), end: 0.05, step: 2e-4 });
  return meanError(state, (x) => sin(2 * PI * (x - 0.05)));
}

test.each(SCHEMES)('%o has order %d in space', (options, order, finest) => {
  const errorOf = (cells) => waveError(line({ cells }, [SIDES[0]]), options);
  expectOrder([32, 64, 128], errorOf, order, finest);
});

test.each(SCHEMES.slice(0, 3))('%o has order %d on unequal spacing', (options, order, finest) => {
  const errorOf = (n) => waveError(line({ x: stretched(n) }, [SIDES[0]]), options);
  expectOrder([32, 64, 128], errorOf, order, finest);
});

test.each([2, 3])('eno of order %d is exact for that degree on random lines', (order) => {
  const random = seededRandom(order);
  const x = Array.from({ length: 31 }, (_, i) => (i + 0.7 * random()) / 30);
  for (const b of [1, -1]) {
    const equation = { velocity: [b], source: (x) => b * order * (x + 1) ** (order - 1) };
    const method = finiteDifference(line({ x }), equation, { convection: 'eno', order });
    const { u } = run(method, { initial: (x) => (x + 1) ** order, end: 1e-3, step: 1e-3 });
    const exact = x.map((x) => (x + 1) ** order);
    expect(maxDifference(u.slice(10, 21), exact.slice(10, 21))).toBeLessThan(1e-14);
  }
});

test.each([
  ['heun', 2, 1e-4],
  ['ssp-rk3', 3, 1e-6],
])('%s has order %d in time', (scheme, order, finest) => {
  // Linear in x, so that only the error in time is left.
  const equation = {
    velocity: [(x, y, z, t) => 1 + t],
    reaction: (x, y, z, t) => t,
    capacity: (x, y, z, t) => 2 + t,
    source: (x, y, z, t) => (2 + t) * 3 * cos(3 * t) * (1 + x) + (1 + 2 * t + t * x) * sin(3 * t),
    boundary: [{ on: 'left', dirichlet: (x, y, z, t) => sin(3 * t) }],
  };
  const method = finiteDifference(line({ cells: 2 }), equation, { convection: 'upwind' });
  const errorOf = (n) =>
    meanError(run(method, { scheme, end: 1, step: 1 / n }), (x) => (1 + x) * sin(3));
  expectOrder([40, 80, 160], errorOf, order, finest);
});

test.each(SCHEMES)('%o treats every axis and direction alike', (options) => {
  const wave = (x) => exp(sin(2 * PI * x + 0.3));
  const time = { end: 0.1, step: 0.01 };
  const along = line({ cells: 12 }, [SIDES[0]]);
  const method = finiteDifference(along, { velocity: [1], diffusion: 0.01 }, options);
  const { u } = run(method, { ...time, initial: wave });
  for (const m of [0, 1, 2]) {
    const space = cube({ cells: [2, 3, 1].with(m, 12) }, SIDES);
    const equation = { velocity: [0.1, 0.2, 0.3].with(m, -1), diffusion: 0.01 };
    const initial = interpolate(space, (...x) => wave(-x[m]));
    const state = run(finiteDifference(space, equation, options), { ...time, initial });
    const mirrored = interpolate(space, (...x) => u[(12 - Math.round(12 * x[m])) % 12]);
    expect(maxDifference(state.u, mirrored)).toBeLessThan(1e-13);
  }
});

test('variable diffusion with Neumann and Robin sides has order 2', () => {
  const exact = (x, y, z, t) => exp(x + y - t);
  const eps = (x) => 0.1 * (1 + x);
  const equation = {
    diffusion: eps,
    source: (x, y, z, t) => -(1.1 + 2 * eps(x)) * exact(x, y, z, t),
    boundary: [
      { on: 'bottom', dirichlet: exact },
      { on: 'left', neumann: (x, y, z, t) => -eps(x) * exact(x, y, z, t) },
      {
        on: ['right', 'top'],
        robin: { coefficient: 2, value: (x, y, z, t) => (1 + eps(x) / 2) * exact(x, y, z, t) },
      },
    ],
  };
  const errorOf = (n) => {
    const method = finiteDifference(square({ x: stretched(n), cells: n }), equation, SCHEMES[2][0]);
    return meanError(run(method, { initial: exact, end: 0.1 }), (x, y) => exact(x, y, 0, 0.1));
  };
  expectOrder([8, 16, 32], errorOf, 2, 2e-4);
});
