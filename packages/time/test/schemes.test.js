import { finiteDifference } from '@fem/fd';
import { intervalMesh } from '@fem/mesh';
import { ofSolution } from '@fem/assembly';
import { lagrangeSpace } from '@fem/spaces';
import { fittedOrder, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { fct, lowOrder, timeSteps, transientGalerkin } from '../src/index.js';
import { bodies, lastStep, rotation, squares, walls } from './problems.js';

const line = (cells, degree) => lagrangeSpace(intervalMesh({ cells }), { degree });

describe('order in time', () => {
  // u = (1 + x) e^sin t lies in the space, and every datum depends on time.
  const T = (t) => Math.exp(Math.sin(t));
  const exact = (x, y, z, t) => (1 + x) * T(t);
  const equation = {
    capacity: (x, y, z, t) => 2 + t,
    diffusion: (x, y, z, t) => 0.01 * (1 + t),
    velocity: [(x, y, z, t) => Math.cos(t)],
    reaction: ofSolution((u) => u),
    source: (x, y, z, t) => ((2 + t) * (1 + x) + 1) * Math.cos(t) * T(t) + exact(x, y, z, t) ** 2,
    boundary: [
      { on: 'left', dirichlet: exact },
      { on: 'right', robin: { coefficient: 1, value: (x, y, z, t) => (2.01 + 0.01 * t) * T(t) } },
    ],
  };
  const orders = { 'backward-euler': 1, 'crank-nicolson': 2, 'fractional-step': 2 };
  const steps = [0.1, 0.05, 0.025];
  const space = line(4);
  const run = (method, scheme, step) =>
    lastStep(method, { initial: exact, end: 1, step, scheme, nonlinear: { tolerance: 1e-12 } }).u;

  test.each(Object.entries(orders))('galerkin with %s', (scheme, order) => {
    const truth = space.dofCoordinates.map((x) => exact(x, 0, 0, 1));
    const method = transientGalerkin(space, equation);
    const errors = steps.map((step) => maxDifference(run(method, scheme, step), truth));
    expect(fittedOrder(steps, errors)).toBeCloseTo(order, 0.7);
    expect(errors[2]).toBeLessThan(steps[2] ** order);
  });

  test.each(Object.entries(orders))('low-order with %s', (scheme, order) => {
    const method = lowOrder(space, equation);
    const truth = run(method, 'fractional-step', 0.005);
    const errors = steps.map((step) => maxDifference(run(method, scheme, step), truth));
    expect(fittedOrder(steps, errors)).toBeCloseTo(order, 0.7);
  });
});

describe('tr-ab2', () => {
  const shape = (x) => 4 * x * (1 - x);
  const space = line(2, 2);
  const method = transientGalerkin(space, {
    diffusion: 0.01,
    source: (x, y, z, t) => 5 * Math.cos(5 * t) * shape(x) + 0.08 * Math.sin(5 * t),
    boundary: walls,
  });
  const truth = space.dofCoordinates.map((x) => Math.sin(5) * shape(x));

  test('has order 2, and the steps grow like the cube root of the tolerance', () => {
    const tolerances = [1e-4, 1e-5, 1e-7];
    const runs = tolerances.map((tolerance) =>
      lastStep(method, { end: 1, scheme: 'tr-ab2', tolerance, averageEvery: 0 }),
    );
    const sizes = runs.map(({ index }) => 1 / index);
    const errors = runs.map(({ u }) => maxDifference(u, truth));
    expect(fittedOrder(tolerances, sizes)).toBeCloseTo(1 / 3, 1);
    expect(fittedOrder(tolerances, errors)).toBeCloseTo(2 / 3, 1);
    expect(errors[2]).toBeLessThan(1e-5);
  });

  test('reaches a stiff steady state in few steps', () => {
    const heat = transientGalerkin(line(50), { diffusion: 1, source: 8, boundary: walls });
    const { index, u } = lastStep(heat, { end: 1000, scheme: 'tr-ab2' });
    expect(index).toBeLessThan(150);
    expect(Math.max(...u)).toBeCloseTo(1, 4);
  });
});

describe('the iterator', () => {
  const space = squares(10);
  const initial = bodies(0.03);
  const times = (options) =>
    Array.from(timeSteps(lowOrder(line(2), { time: 1 }), options), ({ time }) => time);

  test('starts with the initial state and ends on time', () => {
    expect(times({ end: 1.3, step: 0.1 })).toEqual([1, 1.1, 1.2, 1.3]);
    expect(times({ end: 1.25, step: 0.1 })).toEqual([1, 1.1, 1.2, 1.25]);
    expect(times({ end: 2, step: 5 })).toEqual([1, 2]);
    expect(times({ end: 2 })).toHaveLength(101);
  });

  const moving = { ...rotation, diffusion: 0.1, velocity: [(x, y, z, t) => 1 + t, 0.5] };
  const nonlinear = { ...rotation, diffusion: ofSolution((u) => 0.01 * (1 + u * u)) };
  test.each([
    ['fct', fct(space, rotation), { step: 0.03 }],
    ['fct, chosen steps', fct(space, moving, { variant: 'linear', group: true }), {}],
    ['fct, long steps', fct(space, moving), { step: 0.1, scheme: 'backward-euler' }],
    ['fct, tr-ab2', fct(space, rotation), { scheme: 'tr-ab2', averageEvery: 3, tolerance: 1e-3 }],
    ['galerkin', transientGalerkin(space, nonlinear), { step: 0.1, scheme: 'fractional-step' }],
    ['iterative', transientGalerkin(space, moving), { step: 0.1, linear: { solver: 'iterative' } }],
    ['finite differences', finiteDifference(space, rotation), { tolerance: 1e-4 }],
  ])('resumes to the last bit: %s', (_, method, given) => {
    const options = { ...given, initial, end: 0.4 };
    const states = Array.from(timeSteps(method, options), (step) => {
      step.fluxes();
      return structuredClone(step.state());
    });
    for (const resume of [states[1], states[states.length >> 1], states.at(-1)])
      expect(lastStep(method, { ...options, resume }).state()).toEqual(states.at(-1));
  });

  test('assembles only what depends on time', () => {
    const calls = { diffusion: 0, source: 0 };
    const equation = {
      diffusion: (x) => (calls.diffusion++, 1 + x),
      source: (x, y, z, t) => (calls.source++, t),
      boundary: [{ on: 'left', dirichlet: (x, y, z, t) => t }],
    };
    for (const method of [fct, transientGalerkin]) {
      const [few, many] = [1, 9].map((end) => {
        calls.diffusion = calls.source = 0;
        lastStep(method(line(4), equation), { end, step: 1 });
        return { ...calls };
      });
      expect(many).toEqual({ diffusion: few.diffusion, source: 5 * few.source });
    }
  });

  test.each([
    [{ end: 0 }, /end must be/],
    [{ step: -1 }, /step must be/],
    [{ step: 1e-12 }, /more than/],
    [{ schem: 'x' }, /scheme/],
    [{ scheme: 'heun' }, /implicit scheme/],
    [{ tolerance: 1e-3 }, /option of tr-ab2/],
    [{ scheme: 'tr-ab2', averageEvery: 0.5 }, /averageEvery/],
    [{ nonlinear: { solver: 'newton' } }, /newton/],
    [{ linear: { solver: 'lu' } }, /linear solver/],
    [{ linear: { tolerance: -1 } }, /tolerance/],
    [{ initial: new Float64Array(3) }, /121 finite values/],
    [{ resume: { index: 1, time: 0.5, memory: { u: new Float64Array(3) } } }, /same mesh/],
    [{ signal: { aborted: true } }, /Cancelled/],
  ])('refuses %j', (options, message) => {
    expect(() => lastStep(fct(space, rotation), { end: 1, ...options })).toThrow(message);
  });

  test.each([
    [{ capacity: 0 }, /capacity is not positive/],
    [{ capacity: ofSolution((u) => u) }, /cannot depend on u/],
    [{ boundary: [{ on: 'all', where: (x, y, z, t) => x > t, dirichlet: 0 }] }, /depend on t/],
  ])('refuses the equation %#', (equation, message) => {
    expect(() => lastStep(fct(space, equation), { end: 1 })).toThrow(message);
  });

  test('refuses the state of a step that is past', () => {
    const [first] = [...timeSteps(fct(space, rotation), { end: 1, step: 1 })];
    expect(() => first.state()).toThrow(/before taking the next/);
  });
});
