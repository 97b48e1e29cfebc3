import { errors, ofSolution } from '@fem/assembly';
import { describeMesh } from '@fem/mesh';
import { expect, test } from 'vitest';
import { finiteDifference } from '../src/index.js';
import { cube, line, march, run, square } from './support.js';

const inflow = { velocity: [1], diffusion: 1e-3, boundary: [{ on: 'left', dirichlet: 1 }] };

test('a step above the limit is one warning, and the step that it names gives none', () => {
  const method = finiteDifference(line({ cells: 50 }), { ...inflow, reaction: 5 });
  const { warnings } = run(method, { end: 0.2, step: 0.02 });
  // 1 / (50 + 5 + 5), rounded down
  expect(warnings).toEqual([expect.stringContaining('A step of 0.0166 would do')]);
  expect(run(method, { end: 0.2, step: 0.0166 }).warnings).toEqual([]);
});

test('blow-up is an error with the time', () => {
  const unstable = finiteDifference(line({ cells: 50 }), inflow);
  expect(() => run(unstable, { end: 1, step: 0.1 })).toThrow(/blew up at t = 0\.\d.*would do/);
  const explosive = finiteDifference(line({ cells: 2 }), { source: ofSolution((u) => u * u) });
  expect(() => run(explosive, { initial: 1, end: 2 })).toThrow(/blew up.* at t = 1\.\d/);
  expect(() => run(explosive, { initial: 1, end: 2, tolerance: 1e6 })).toThrow(/t = 1/);
});

test('growth that the equation asks for is no blow-up', () => {
  const method = finiteDifference(line({ cells: 2 }), { reaction: -20 });
  expect(run(method, { initial: 1, end: 1, step: 1e-3 }).u[1] / Math.exp(20)).toBeCloseTo(1, 4);
});

test('a chosen step follows a flow that starts all at once', () => {
  const equation = { ...inflow, diffusion: 0, velocity: [(x, y, z, t) => (t > 0.505 ? 90 : 0)] };
  const method = finiteDifference(line({ cells: 20 }), equation, { convection: 'upwind' });
  const { u } = run(method, { end: 1 }, (_, stepper) =>
    expect(Math.max(...stepper.solution().u)).toBeLessThanOrEqual(1),
  );
  expect(u[20]).toBeCloseTo(1, 12);
});

test.each([
  ['heun', 2],
  ['ssp-rk3', 3],
])('under step control %s takes tolerance^(-1/%d) steps', (scheme, order) => {
  const method = finiteDifference(line({ cells: 1 }), { reaction: 1 });
  const [rough, fine] = [1e-5, 1e-8].map((tolerance) => {
    const { u, steps } = run(method, { initial: 1, end: 2, step: 1, scheme, tolerance });
    expect(Math.abs(u[0] - Math.exp(-2))).toBeLessThan(2 * tolerance);
    return steps;
  });
  expect(Math.log(1000) / Math.log(fine / rough)).toBeCloseTo(order, 0);
});

test('no value is subnormal ahead of a front', () => {
  const method = finiteDifference(line({ cells: 400 }), inflow, { convection: 'upwind' });
  const { u } = run(method, { end: 0.002, step: 1e-5 });
  expect(u.every((value) => value === 0 || value > 1e-100)).toBe(true);
});

test('grid lines follow a front, within their limits', () => {
  const equation = { ...inflow, diffusion: 0 };
  const options = { convection: 'eno', adapt: {} };
  const adapted = run(finiteDifference(line({ cells: 256 }), equation, options), { end: 0.5 });
  const x = adapted.space.mesh.coordinates;
  const widths = x.slice(1).map((value, i) => value - x[i]);
  expect(Math.min(...widths)).toBeGreaterThanOrEqual(0.001);
  expect(Math.max(...widths)).toBeLessThanOrEqual(0.1);
  expect(
    Math.max(...widths.slice(1).map((h, i) => Math.abs(Math.log2(h / widths[i])))),
  ).toBeCloseTo(1, 5);
  const even = line({ cells: widths.length });
  const plain = run(finiteDifference(even, equation, { convection: 'eno' }), { end: 0.5 });
  const errorOf = ({ space, u }) => errors(space, u, (x) => Number(x < 0.5)).l2;
  expect(errorOf(adapted)).toBeLessThan(0.8 * errorOf(plain));
});

test('adapted grids keep their sides, and the ends of an inlet', () => {
  const inlet = (x, y, z) => y > 0.125 && y < 0.375 && z < 0.5;
  const equation = { velocity: [1, 0, 0], boundary: [{ on: 'left', where: inlet, dirichlet: 0 }] };
  const options = { convection: 'eno', adapt: { maxSize: 1 } };
  const first = cube({ cells: 8 });
  const { space } = run(finiteDifference(first, equation, options), { end: 0.1 });
  expect(space.dofCount).toBeLessThan(first.dofCount / 10);
  expect(describeMesh(space.mesh).boundaries).toEqual(describeMesh(first.mesh).boundaries);
  const ys = space.mesh.coordinates.filter((_, k) => k % 3 === 1);
  expect([...ys]).toEqual(expect.arrayContaining([0.125, 0.375]));
});

test.each([
  [{}, { step: 0.01 }],
  [{ convection: 'upwind' }, {}],
  [{}, { tolerance: 1e-4 }],
  [{ convection: 'eno', adapt: { minSize: 0.03, maxSize: 0.3 } }, { tolerance: 1e-3 }],
])('%o with %o resumes to the last bit after any step', (options, control) => {
  const equation = {
    velocity: [1, (x, y, z, t) => Math.sin(9 * t + x)],
    source: ofSolution((u) => -u * u),
    boundary: [{ on: 'left', dirichlet: (x, y, z, t) => Number(y > 0.4) * (1 + t) }],
  };
  const make = () =>
    finiteDifference(square({ cells: 10 }, [['bottom', 'top']]), equation, options);
  const time = { end: 0.1, ...control };
  const saved = [];
  const { steps } = run(make(), time, (from, stepper) => saved.push([from, stepper.save()]));
  for (const k of [0, 1, steps >> 1, steps - 2]) {
    const stepper = make().stepper(time);
    stepper.restore(structuredClone(saved[k][1]));
    march(stepper, { ...time, from: saved[k][0] });
    expect(stepper.save()).toEqual(saved.at(-1)[1]);
  }
  const other = finiteDifference(line({}), {}).stepper(time);
  expect(() => other.restore(saved[0][1])).toThrow(/state to resume from/);
});
