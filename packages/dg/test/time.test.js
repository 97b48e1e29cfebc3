import { ofSolution } from '@fem/assembly';
import { intervalMesh, rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { fittedOrder } from '@fem/testing';
import { steadyInTime, timeSteps } from '@fem/time';
import { expect, test } from 'vitest';
import { dg } from '../src/index.js';

const run = (space, equation, options, time) =>
  timeSteps(steadyInTime(dg, space, equation, options), { linear: { threads: 1 }, ...time });

// u = (1 + x²) cos t is in the space, so all of the error is the scheme's.
const exact = (x, y, z, t) => (1 + x * x) * Math.cos(t);
const line = lagrangeSpace(intervalMesh({ cells: 3 }));

function equationWith(diffusion, capacity) {
  const source = (x, y, z, t) =>
    -capacity(x, t) * (1 + x * x) * Math.sin(t) + (2 * x - 2 * diffusion(t)) * Math.cos(t);
  const neumann = (x, y, z, t) => 2 * diffusion(t) * Math.cos(t);
  return {
    velocity: [1],
    source,
    boundary: [
      { on: 'left', dirichlet: exact },
      { on: 'right', neumann },
    ],
  };
}

const equations = {
  'a constant matrix': {
    ...equationWith(
      () => 0.1,
      (x) => 2 + x,
    ),
    diffusion: 0.1,
    capacity: (x) => 2 + x,
  },
  'a matrix that moves': {
    ...equationWith(
      (t) => 0.1 + t,
      (x, t) => 1 + t,
    ),
    diffusion: (x, y, z, t) => 0.1 + t,
    capacity: (x, y, z, t) => 1 + t,
  },
  'a reaction in u': {
    ...equationWith(
      () => 0.1,
      () => 1,
    ),
    diffusion: 0.1,
    reaction: ofSolution((u, x, y, z, t) => u - exact(x, y, z, t)),
  },
};

test.each(Object.keys(equations))('each scheme has its order, and balances, with %s', (name) => {
  for (const [scheme, order] of [
    ['backward-euler', 1],
    ['crank-nicolson', 2],
    ['fractional-step', 2],
  ]) {
    const errors = [0.1, 0.05].map((step) => {
      const last = [
        ...run(line, equations[name], { degree: 2 }, { initial: exact, end: 0.5, step, scheme }),
      ].at(-1);
      expect(last.fluxes().balance).toBeCloseTo(0, 7);
      return last.measures.errors(exact, { time: 0.5 }).l2;
    });
    expect(fittedOrder([2, 1], errors), scheme).toBeGreaterThan(order - 0.15);
    expect(errors[1]).toBeLessThan(0.5 * 0.05 ** order);
  }
});

test.each(['crank-nicolson', 'tr-ab2'])('a run with %s resumes to the last bit', (scheme) => {
  const time = { initial: exact, end: 1, scheme, ...(scheme !== 'tr-ab2' && { step: 0.1 }) };
  const start = (more) =>
    run(line, equations['a constant matrix'], { degree: 2 }, { ...time, ...more });
  let [state, last] = [];
  for (last of start()) if (last.index === 5) state = last.state();
  expect([...start({ resume: state })].at(-1).u).toEqual(last.u);
  expect(last.measures.errors(exact, { time: 1 }).l2).toBeLessThan(1e-3);
});

test('a limiter acts on what each step shows, and leaves the steps and the mass alone', () => {
  const periodic = [['left', 'right']];
  const space = lagrangeSpace(rectangleMesh({ cells: [16, 1], shape: 'quad' }), { periodic });
  const time = {
    initial: (x) => +(x > 0.25 && x < 0.5),
    end: 0.3,
    scheme: 'tr-ab2',
    tolerance: 1e-3,
  };
  const [plain, limited] = ['none', 'const-quad-deriv'].map((limiter) =>
    [...run(space, { velocity: [1, 0] }, { limiter }, time)].at(-1),
  );
  expect(limited.index).toBe(plain.index);
  expect(limited.measures.norms().integral).toBeCloseTo(0.25, 12);
  expect(Math.min(...limited.u)).toBeGreaterThan(0.7 * Math.min(...plain.u));
});
