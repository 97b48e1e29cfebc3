import { bindEquation, norms, ofSolution } from '@fem/assembly';
import { polygonMesh, rectangleMesh, refineMesh } from '@fem/mesh';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { maxDifference, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { finiteDifference, finiteDifferenceObstacle } from '../src/index.js';
import { cube, line, rotatingBodies, run, square } from './support.js';

const upwind = { convection: 'upwind' };
const ends = (left, right) => [
  { on: 'left', dirichlet: left },
  { on: 'right', dirichlet: right },
];
const offBy = ({ space, u }, exact) => maxDifference(u, interpolate(space, exact));

test.each([1, 2, 3, 4])('upwind keeps the bounds on random lines and data, seed %d', (seed) => {
  const random = seededRandom(seed);
  const lines = () => Array.from({ length: 7 }, (_, i) => i + 0.8 * random());
  const wild = (phase) => (x, y, z, t) => Math.sin(phase * (x + 2 * y + 3 * z)) * (1 + t);
  const equation = {
    velocity: [wild(3), wild(5), wild(7)],
    diffusion: 0.1 * random(),
    capacity: (x) => 1 + x,
    boundary: [
      { on: 'left', dirichlet: 1 },
      { on: 'top', robin: { coefficient: 5, value: 0 } },
    ],
  };
  const method = finiteDifference(cube({ x: lines(), y: lines(), z: lines() }), equation, upwind);
  const { warnings } = run(method, { initial: () => Math.round(random()), end: 9 }, (_, stepper) =>
    expect(stepper.solution().u.every((value) => value >= 0 && value <= 1 + 1e-15)).toBe(true),
  );
  expect(warnings).toEqual([]);
});

test.each([undefined, { coarsenBelow: 0.09, refineAbove: 0.2, minSize: 0.1, maxSize: 1 }])(
  'two regions conduct in series, with adapt %o',
  (adapt) => {
    const mesh = rectangleMesh({ x: [0, 0.2, 0.5, 0.6, 1], y: [0, 0.5, 1], shape: 'quad' });
    const regions = [{ name: 'metal', cells: Int32Array.of(2, 3, 6, 7) }];
    const equation = {
      diffusion: 1,
      regions: [{ in: 'metal', diffusion: 4, capacity: 3 }],
      boundary: ends(0, 0.25),
    };
    const space = lagrangeSpace({ ...mesh, regions });
    const state = run(finiteDifference(space, equation, { convection: 'eno', adapt }), { end: 4 });
    expect(offBy(state, (x) => Math.min(0.4 * x, 0.15 + 0.1 * x))).toBeLessThan(1e-12);
    expect(state.space === space).toBe(!adapt);
  },
);

test('a total flux at the inlet brings in that much', () => {
  const equation = { velocity: [2], diffusion: 0.01, boundary: [{ on: 'left', flux: 6 }] };
  const method = finiteDifference(line({ cells: 200 }), equation);
  const { space, u } = run(method, { end: 0.2 });
  expect(norms(space, u).integral).toBeCloseTo(1.2, 1);
  expect(offBy(run(method, { end: 2 }), () => 3)).toBeLessThan(1e-9);
});

test('diffusion may depend on u', () => {
  const equation = { diffusion: ofSolution((u) => 1 + u), boundary: ends(0, 1) };
  const state = run(finiteDifference(line({ cells: 6 }), equation), { end: 3 });
  expect(offBy(state, (x) => Math.sqrt(1 + 3 * x) - 1)).toBeLessThan(1e-12);
});

test('the chosen step sees a stiff source', () => {
  const method = finiteDifference(line({ cells: 2 }), { source: ofSolution((u) => 900 * (1 - u)) });
  expect(offBy(run(method, { end: 1 }), () => 1)).toBeLessThan(1e-12);
});

test('what does not depend on time is evaluated once', () => {
  let calls = 0;
  const equation = { source: (x) => x + calls++, velocity: [(x, y, z, t) => t] };
  run(finiteDifference(line({ cells: 4 }), equation), { end: 1 });
  expect(calls).toBe(5);
});

test('a mask holds the nodes outside at 0, where no coefficient is evaluated', () => {
  const mask = (x, y) => Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.3) < 0.1;
  const equation = { diffusion: 1e-10, velocity: [2, 3], source: (x, y) => (mask(x, y) ? 1 : NaN) };
  const method = finiteDifference(square({ cells: 48 }), equation, { convection: 'eno', mask });
  const { space, u } = run(method, { end: 0.6 });
  expect(interpolate(space, mask).every((inside, i) => inside || u[i] === 0)).toBe(true);
  // The longest chord of the ring, over the speed.
  expect(Math.max(...u) / (2 * Math.sqrt(0.12 / 13))).toBeCloseTo(1, 0);
  expect(Math.min(...u)).toBeGreaterThan(-0.005);
});

test('the numbering of the vertices does not matter', () => {
  const { equation, initial } = rotatingBodies;
  const solve = (space) =>
    run(finiteDifference(space, equation), { initial, end: 0.5, step: 0.02 });
  const { u } = solve(square({ cells: 16 }));
  const refined = solve(lagrangeSpace(refineMesh(square({ cells: 8 }).mesh)));
  expect(offBy(refined, (x, y) => u[16 * x + 17 * 16 * y])).toBe(0);
});

test.each([
  [1e12, 1e-12],
  [1e-12, 1e12],
  [1, 1e60],
  [1, 1e-60],
])('lengths times %d and values times %d change only the scale', (length, value) => {
  const solve = (l, v) => {
    const equation = { velocity: [l], diffusion: 1e-3 * l * l, boundary: ends(v, 0) };
    const options = { weightPower: 2, weightEpsilon: 1e-6 * (v / l) ** 2 };
    const method = finiteDifference(line({ x: [0, l], cells: 40 }), equation, options);
    return run(method, { end: 0.5 }).u.map((u) => u / v);
  };
  expect(maxDifference(solve(length, value), solve(1, 1))).toBeLessThan(1e-11);
});

const bent = square({ cells: 3 }).mesh;
const triangles = polygonMesh({
  outline: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  size: 0.5,
});
test.each([
  [/triangles/, lagrangeSpace(triangles), {}, {}],
  [/degree 1/, lagrangeSpace(bent, { degree: 2 }), {}, {}],
  [/tensor grid/, lagrangeSpace({ ...bent, coordinates: bent.coordinates.with(10, 0.4) }), {}, {}],
  [/x lines/, line({ x: [0, 0.1, 1] }), {}, {}],
  [/"adapt" does not keep/, line({}), {}, { adapt: {} }],
  [
    /scalar diffusion/,
    square({}),
    {
      diffusion: [
        [1, 0],
        [0, 2],
      ],
    },
    {},
  ],
  [/conservative form/, line({}), { form: 'conservative', velocity: [(x) => x] }, {}],
  [/leaves through/, line({}), { velocity: [1], boundary: [{ on: 'right', flux: 0 }] }, {}],
  [/mask/, line({}), {}, { mask: (x, y, z, t) => x < t }],
])('refuses: %s', (reason, space, equation, options) => {
  expect(finiteDifferenceObstacle(bindEquation(space, equation), options)).toMatch(reason);
  expect(() => finiteDifference(space, equation, options)).toThrow(
    expect.objectContaining({ code: 'unsupported', message: expect.stringMatching(reason) }),
  );
});

test.each([
  [/Did you mean "weno"/, {}, { convection: 'wenno' }, {}],
  [/option of eno/, {}, { order: 2 }, {}],
  [/1 or 2/, {}, { weightPower: 3 }, {}],
  [/coarsenBelow/, {}, { convection: 'eno', adapt: { coarsenBelow: 1 } }, {}],
  [/false at every node/, {}, { mask: 0 }, {}],
  [/explicit/, {}, {}, { scheme: 'crank-nicolson' }],
  [/step must be/, {}, {}, { step: -1 }],
  [/11 finite numbers/, {}, {}, { initial: new Float64Array(3) }],
  [/capacity is not positive/, { capacity: 0 }, {}, {}],
  [/diffusion is negative at/, { diffusion: (x) => x - 0.5 }, {}, {}],
])('bad input: %s', (message, equation, options, time) => {
  const solve = () => run(finiteDifference(line({}), equation, options), { end: 1, ...time });
  expect(solve).toThrow(message);
});
