import { afc } from '@fem/afc';
import {
  bindEquation,
  errors,
  facetPatches,
  galerkin,
  galerkinTerm,
  ofSolution,
  sampleAtDofs,
  systemOfTerms,
} from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { bubble, cip, ggls, gls, lps, mizukamiHughes, sold, supg, usfem } from '@fem/stabilize';
import { maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { IMPLICIT_SCHEMES, steadyInTime, timeSteps, transientGalerkin } from '../src/index.js';
import { lastStep, rotation, squares, walls } from './problems.js';

/** The solution (1 + t)(1 + x + 2y + bend·xy), for coefficients that are functions of (x, y, z, t). */
function linearInTime({ velocity, reaction, capacity }, bend = 0) {
  const shape = (x, y) => 1 + x + 2 * y + bend * x * y;
  const exact = (x, y, _, t) => (1 + t) * shape(x, y);
  const source = (x, y, z, t) => {
    const [bx, by, c, k] = [...velocity, reaction, capacity].map((f) => f(x, y, z, t));
    const transport = bx * (1 + bend * y) + by * (2 + bend * x);
    return k * shape(x, y) + (1 + t) * transport + c * exact(x, y, z, t);
  };
  const boundary = [
    { on: ['left', 'bottom', 'top'], dirichlet: exact },
    {
      on: 'right',
      robin: {
        coefficient: 0.01,
        value: (x, y, z, t) => exact(x, y, z, t) + (1 + t) * (1 + bend * y),
      },
    },
  ];
  return { equation: { diffusion: 0.01, velocity, reaction, capacity, source, boundary }, exact };
}

const lasting = {
  velocity: [(x, y) => 1 + y, () => 0.5],
  reaction: (x) => 1 + x,
  capacity: (x) => 2 + x,
};
const moving = { ...lasting, velocity: [(x, y, z, t) => 1 + y + 3 * t, () => 0.5] };

function errorOf(method, options, space, { equation, exact }, scheme) {
  const inTime = steadyInTime(method, space, equation, options);
  const last = lastStep(inTime, { initial: exact, end: 0.25, step: 0.1, scheme });
  expect(Math.abs(last.fluxes().balance)).toBeLessThan(1e-8);
  return errors(last.space, last.u, exact, { time: 0.25 }).l2;
}

describe('a solution that is linear in time is reproduced', () => {
  const residualBased = [
    ['supg', supg],
    ['supg with klr', supg, { tau: 'klr' }],
    ['supg with outflow', supg, { tau: 'outflow', scaleByStep: true }],
    ['gls', gls, { gradient: true }],
    ['ggls', ggls],
    ['usfem', usfem],
    ['bubble', bubble],
    ['sold', sold],
    ['cip', cip],
    ['lps of the gradient', lps, { fluctuation: 'gradient', patches: 'one-level' }],
    ['lps', lps, { crosswind: 'local', semiImplicit: true }],
  ];
  test.each(residualBased)('by %s', (_, method, options) => {
    for (const data of [lasting, moving]) {
      const problem = linearInTime(data);
      expect(errorOf(method, options, squares(3, 'triangle'), problem)).toBeLessThan(1e-9);
    }
  });

  test.each(['backward-euler', 'crank-nicolson', 'fractional-step'])(
    'at degree 2 by %s',
    (scheme) => {
      const space = lagrangeSpace(rectangleMesh({ cells: [2, 2] }), { degree: 2 });
      for (const data of [lasting, moving])
        expect(errorOf(supg, {}, space, linearInTime(data, 3), scheme)).toBeLessThan(1e-11);
    },
  );

  test('with data in u', () => {
    const { equation, exact } = linearInTime(lasting);
    const source = ofSolution(
      (u, x, y, z, t) => equation.source(x, y, z, t) + exact(x, y, z, t) ** 2 - u * u,
    );
    const problem = { equation: { ...equation, source }, exact };
    expect(errorOf(supg, {}, squares(3), problem)).toBeLessThan(1e-8);
  });
});

describe('supg shows the order of', () => {
  // The solution lies in the space, so all of the error is that in time.
  const exact = (x, y, _, t) => Math.sin(3 * t) * (1 + x + 2 * y);
  const source = (x, y, _, t) => 3 * Math.cos(3 * t) * (1 + x + 2 * y) + 2 * Math.sin(3 * t);
  const neumann = (slope) => (x, y, z, t) => 0.01 * slope * Math.sin(3 * t);
  const boundary = Object.entries({ left: -1, right: 1, bottom: -2, top: 2 }).map(
    ([on, slope]) => ({
      on,
      neumann: neumann(slope),
    }),
  );
  const method = steadyInTime(supg, squares(3), {
    diffusion: 0.01,
    velocity: [1, 0.5],
    source,
    boundary,
  });
  const run = (options) => {
    const { space, u, index } = lastStep(method, { end: 1, ...options });
    return { index, error: errors(space, u, exact, { time: 1 }).l2 };
  };

  test.each([
    ['backward-euler', 1, 0.1],
    ['crank-nicolson', 2, 1e-3],
    ['fractional-step', 2, 1e-3],
  ])('%s', (scheme, order, most) => {
    const [coarse, fine] = [40, 80].map((count) => run({ scheme, step: 1 / count }).error);
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 1);
    expect(fine).toBeLessThan(most);
  });

  test('tr-ab2', () => {
    const [coarse, fine] = [1e-5, 1e-7].map((tolerance) =>
      run({ scheme: 'tr-ab2', tolerance, averageEvery: 0 }),
    );
    expect(
      Math.log(coarse.error / fine.error) / Math.log(fine.index / coarse.index),
    ).toBeGreaterThan(1.9);
    expect(fine.error).toBeLessThan(1e-4);
  });
});

const disc = (x, y) => Number(Math.hypot(x - 0.5, y - 0.7) < 0.2);
const turning = { initial: disc, end: 0.2, step: 0.05 };

test.each([
  ['supg', supg, { tau: 'codina' }],
  ['jsw87', sold, { variant: 'jsw87' }],
  ['bubble', bubble],
  ['lps', lps],
])('%s gives the same with kept matrices as with new ones', (_, method, options) => {
  const eps = (x) => 0.01 + 0.01 * x;
  const source = (x, y, z, t) => x * Math.sin(9 * t);
  const run = (diffusion) => {
    const equation = { ...rotation, diffusion, source };
    const inTime = steadyInTime(method, squares(5, 'triangle'), equation, options);
    return lastStep(inTime, turning).u;
  };
  const renewed = run((x, y, z, t) => eps(x) + 0 * t);
  expect(maxDifference(run(eps), renewed)).toBeLessThan(1e-13);
});

test('with constant data, later steps evaluate no coefficient', () => {
  let evaluations = 0;
  const equation = { ...rotation, diffusion: () => (evaluations++, 0.01) };
  const counts = Array.from(
    timeSteps(steadyInTime(supg, squares(4), equation), turning),
    () => evaluations,
  );
  expect(counts.at(-1)).toBe(counts[1]);
});

test('a step of a nonlinear term, with its fluxes, visits the cells once at each iterate', () => {
  const visits = [];
  const cubic = {
    usesSolution: true,
    usesStep: true,
    kernel: (cell) => () => {
      if (cell.values.cell === 0) visits.push(cell.iterate.join());
      cell.u.forEach((value, i, { length }) => (cell.matrix[i * length + i] += 0.1 * value ** 2));
    },
  };
  const method = (space, equation) =>
    systemOfTerms(bindEquation(space, equation), [galerkinTerm(), cubic]);
  const options = { initial: disc, end: 0.1, step: 0.1, nonlinear: { solver: 'anderson' } };
  const [, step] = timeSteps(steadyInTime(method, squares(4), rotation), options);
  expect(step.fluxes().storage).not.toBe(0);
  expect(step.iterations).toBeGreaterThan(1);
  // The old values, the first linear solve, and then each iteration.
  expect(visits).toHaveLength(2 + step.iterations);
});

test('the load of a patch term stays where only the source depends on time', () => {
  const method = (space, equation) => {
    const kernel = (patch) => () => patch.local.load.fill(0.01);
    const supply = { patches: facetPatches(space), degree: () => 0, kernel };
    return systemOfTerms(bindEquation(space, equation), [galerkinTerm(), supply]);
  };
  const [constant, varying] = [1, (x, y, z, t) => 1 + 0 * t].map(
    (source) => lastStep(steadyInTime(method, squares(3), { ...rotation, source }), turning).u,
  );
  expect(maxDifference(constant, varying)).toBeLessThan(1e-13);
});

test.each([
  [{ initial: ofSolution((u) => u) }, /initial cannot depend on u/],
  [{ linear: { tolerence: 1e-6 } }, /Did you mean "tolerance"/],
  [{ linear: { threads: 0 } }, /number of threads/],
])('bad options %# are refused before the first step', (options, message) => {
  const method = transientGalerkin(squares(2), rotation);
  expect(() => timeSteps(method, { end: 1, ...options })).toThrow(message);
});

test('galerkin is the same by either way', () => {
  const equation = { ...rotation, form: 'conservative', reaction: ofSolution((u) => u * u) };
  const [general, special] = [
    steadyInTime(galerkin, squares(4), equation),
    transientGalerkin(squares(4), equation),
  ].map((method) => lastStep(method, turning).u);
  expect(maxDifference(general, special)).toBeLessThan(1e-10);
});

test.each([
  ['afc', afc],
  ['afc with mc', afc, { limiter: 'mc' }],
  ['mizukami-hughes', mizukamiHughes],
])('%s keeps the bounds with backward Euler', (_, method, options) => {
  const inTime = steadyInTime(method, squares(10, 'triangle'), rotation, options);
  const { u, converged } = lastStep(inTime, { ...turning, scheme: 'backward-euler' });
  expect(converged).toBe(true);
  expect(Math.min(...u)).toBeGreaterThan(-1e-7);
  expect(Math.max(...u)).toBeLessThan(1 + 1e-7);
  expect(maxDifference(u, sampleAtDofs(squares(10, 'triangle'), disc))).toBeGreaterThan(0.1);
});

test.each([
  ['supg', supg, { tau: 'klr' }],
  ['sold', sold],
  ['lps', lps, { crosswind: 'global', semiImplicit: true }],
  ['afc', afc],
])('%s resumes to the last bit with every scheme', (_, method, options) => {
  for (const scheme of IMPLICIT_SCHEMES) {
    const make = () => steadyInTime(method, squares(4), rotation, options);
    const clock = { ...turning, scheme, ...(scheme === 'tr-ab2' && { tolerance: 1e-3 }) };
    let resume, last;
    for (last of timeSteps(make(), clock)) if (last.index === 2) resume = last.state();
    expect(lastStep(make(), { ...clock, resume }).u).toEqual(last.u);
  }
});

test.each([
  ['usfem', usfem],
  ['bubble', bubble],
  ['dcg91', sold, { variant: 'dcg91' }],
  ['as97', sold, { variant: 'as97' }],
])('%s carries a hump with little diffusion', (_, method, options) => {
  const exact = (x, y, z, t) => Math.exp(-30 * ((x - 0.3 - t) ** 2 + (y - 0.5) ** 2));
  const diffusion = (x, y) => 1e-6 * (1 + x + y);
  const equation = { diffusion, velocity: [1, 0], boundary: [{ on: 'left', dirichlet: exact }] };
  const inTime = steadyInTime(method, squares(12, 'triangle'), equation, options);
  const { space, u, converged } = lastStep(inTime, { initial: exact, end: 0.2, step: 0.04 });
  expect(converged).toBe(true);
  // The hump's own norm is 0.23.
  expect(errors(space, u, exact, { time: 0.2 }).l2).toBeLessThan(0.025);
});

test('options for time are errors in a steady problem', () => {
  const equation = { diffusion: 1, velocity: [1, 0], boundary: walls };
  const steady = (method, options) => () => method(squares(2), equation, options);
  expect(steady(supg, { tau: 'klr' })).toThrow(/tau: klr is for problems in time/);
  expect(steady(supg, { scaleByStep: true })).toThrow(/scaleByStep is for problems in time/);
  expect(steady(lps, { crosswind: 'local', semiImplicit: true })).toThrow(/problems in time/);
  expect(steady(sold, { residual: 'full' })).toThrow(/residual/);
});
