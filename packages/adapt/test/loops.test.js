import { afc } from '@fem/afc';
import { errors, galerkin, norms } from '@fem/assembly';
import { adaptMesh, boundingBox, cellDiameter, meshHierarchy } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { supg } from '@fem/stabilize';
import { distortedMesh, fittedOrder, maxDifference, seededRandom } from '@fem/testing';
import { fct, steadyInTime, timeSteps } from '@fem/time';
import { describe, expect, test } from 'vitest';
import * as adapt from '../src/index.js';
import { grid, layer, parabola, productProblem, ZERO_ALL_ROUND } from './problems.js';

const linear = { threads: 1 };

test('each marking takes the cells that it should', () => {
  const marks = (options) =>
    [...adapt.markCells(Float64Array.of(1, 6, 0, 4, 5, 2.9), options)].join('');
  expect(marks()).toBe('010110');
  expect(marks({ marking: 'maximum', fraction: 0.4 })).toBe('010111');
  expect(marks({ marking: 'bulk' })).toBe('010010');
  expect(marks({ marking: 'bulk', fraction: 1 })).toBe('110111');
  expect(() => marks({ fraction: 0.3 })).toThrow(/maximum and bulk/);
});

describe.each([1, 2, 3].flatMap((dimension) => [1, 2, 3].map((degree) => [dimension, degree])))(
  'a transfer in %iD at degree %i',
  (dimension, degree) => {
    const random = seededRandom(dimension);
    const on = (hierarchy) => ({ hierarchy, space: lagrangeSpace(hierarchy.mesh, { degree }) });
    const some = ({ levels }, share) => levels.map(() => random() < share);
    const root = meshHierarchy(distortedMesh(grid(dimension, [9, 3, 1][dimension - 1]), 1));
    const from = on(adaptMesh(root, { refine: root.levels.map(() => 3) }));
    const to = on(
      adaptMesh(from.hierarchy, {
        refine: some(from.hierarchy, 0.04),
        coarsen: some(from.hierarchy, 1),
      }),
    );
    const transfer = adapt.transferBetween(from, to);

    test('keeps polynomials', () => {
      const f = (x, y, z) => (x - 2 * y + z - 0.3) ** degree;
      const moved = transfer(interpolate(from.space, f), { keepBounds: false });
      expect(maxDifference(moved, interpolate(to.space, f))).toBeLessThan(1e-12);
    });

    test('keeps the bounds, and on request the mass', () => {
      const u = interpolate(from.space, () => +(random() < 0.4));
      const lost = (moved) =>
        Math.abs(norms(to.space, moved).integral - norms(from.space, u).integral);
      const [plain, conserved] = [transfer(u), transfer(u, { keepMass: true })];
      expect(lost(plain)).toBeGreaterThan(1e-5);
      expect(lost(conserved)).toBeLessThan(1e-14);
      for (const moved of [plain, conserved])
        expect(moved.every((value) => value >= 0 && value <= 1)).toBe(true);
    });
  },
);

describe('solveAdaptive', () => {
  const layered = (eps, dimension) =>
    productProblem([layer(eps), parabola, parabola].slice(0, dimension), {
      diffusion: eps,
      velocity: [1, 0, 0].slice(0, dimension),
      reaction: 1,
    });
  const run = (method, space, { equation, exact }, options) =>
    adapt.solveAdaptive(method, space, equation, {
      estimator: 'equilibrated-flux',
      exact,
      linear,
      ...options,
    });

  test.each([
    [1, 'maximum', afc, 0.01, 300],
    [2, 'average', afc, 0.01, 2000],
    [2, 'bulk', galerkin, 0.05, 1000],
    [3, 'average', galerkin, 0.2, 900],
  ])(
    'in %iD with %s marking stays above the error, which falls at the optimal rate',
    (dimension, marking, method, eps, maxUnknowns) => {
      const space = lagrangeSpace(grid(dimension, 1));
      const { history, stoppedBy, u } = run(method, space, layered(eps, dimension), {
        marking,
        maxUnknowns,
      });
      expect([stoppedBy, u.length <= maxUnknowns]).toEqual(['maxUnknowns', true]);
      expect(
        Math.min(...history.map((mesh) => mesh.estimate / mesh.errors.energy)),
      ).toBeGreaterThanOrEqual(1);
      const fine = history.filter(({ unknowns }) => unknowns > maxUnknowns / 5);
      const order = fittedOrder(
        fine.map(({ unknowns }) => unknowns),
        fine.map((mesh) => mesh.errors.energy),
      );
      expect(-order * dimension).toBeGreaterThan(0.9);
    },
  );

  test('meets a tolerance with under a third of the error of an even mesh', () => {
    const problem = layered(0.005, 2);
    const { history, stoppedBy, warnings } = run(galerkin, lagrangeSpace(grid(2, 2)), problem, {
      tolerance: 0.03,
    });
    const [before, last] = history.slice(-2);
    expect([stoppedBy, warnings, before.estimate > 0.03, last.estimate <= 0.03]).toEqual([
      'tolerance',
      [],
      true,
      true,
    ]);
    const even = galerkin(
      lagrangeSpace(grid(2, Math.ceil(Math.sqrt(last.unknowns)))),
      problem.equation,
    );
    const { energy } = adapt.energyErrors(
      even.model,
      solveSystem(even, { linear }).u,
      problem.exact,
    );
    expect(last.errors.energy).toBeLessThan(energy / 3);
  });

  test('says which limit kept it from the tolerance', () => {
    const step = { diffusion: 1, boundary: [{ on: 'all', dirichlet: (x) => +(x > 0.3) }] };
    for (const limit of [{ maxLevel: 4 }, { maxCells: 100 }]) {
      const { stoppedBy, warnings, space } = run(
        galerkin,
        lagrangeSpace(grid(2, 2)),
        { equation: step },
        { tolerance: 1e-3, ...limit },
      );
      expect([stoppedBy]).toEqual(Object.keys(limit));
      expect(warnings).toEqual([expect.stringContaining(`stopped at ${stoppedBy}`)]);
      expect(space.mesh.cellCount).toBeLessThanOrEqual(limit.maxCells ?? 8 * 2 ** 4);
    }
  });

  test.each([2, 3])('keeps periodic sides alike in %iD', (dimension) => {
    const periodic = [
      ['left', 'right'],
      ['back', 'front'],
    ].slice(0, dimension - 1);
    const space = lagrangeSpace(grid(dimension, 3), { periodic });
    const equation = {
      diffusion: 1,
      source: (x, y, z) => Math.exp(-30 * ((x - 0.1) ** 2 + (y - 0.5) ** 2 + z * z)),
      boundary: [{ on: ['top', 'bottom'], dirichlet: 0 }],
    };
    const { history } = run(galerkin, space, { equation }, { maxUnknowns: 300 });
    expect(history.at(-1).estimate).toBeLessThan(0.7 * history[0].estimate);
  });
});

describe('adaptiveInTime', () => {
  const supgInTime = (space, equation) => steadyInTime(supg, space, equation);
  const hump = (x, y, z, t) => Math.exp(-200 * ((x - 0.25 - t) ** 2 + (y - 0.5) ** 2));
  const drift = { velocity: [1, 0], boundary: [{ on: 'left', dirichlet: 0 }] };
  const clock = { initial: (x, y) => hump(x, y, 0, 0), end: 0.3, linear };
  const first = lagrangeSpace(grid(2, 6));
  const steps = (method, options, more) =>
    timeSteps(adapt.adaptiveInTime(method, first, drift, { maxLevel: 5, ...options }), {
      ...clock,
      ...more,
    });
  const finest = ({ mesh }) => {
    const cells = [...mesh.cellShapes.keys()].filter((cell) => cellDiameter(mesh, cell) < 0.05);
    const xs = cells.map((cell) => mesh.coordinates[2 * mesh.cellVertices[3 * cell]]);
    return boundingBox({ dimension: 1, coordinates: xs });
  };

  test('carries the fine cells along with a hump', () => {
    const all = [...steps(supgInTime, { refineAbove: 3e-3, coarsenBelow: 1e-3 }, { step: 0.015 })];
    const [start, last] = [all[0], all.at(-1)];
    expect(finest(start.space).max[0]).toBeLessThan(0.55);
    expect(finest(last.space).min[0]).toBeGreaterThan(0.25);
    const plain = [...timeSteps(supgInTime(first, drift), { ...clock, step: 0.015 })].at(-1);
    const miss = ({ space, u }) => errors(space, u, hump, { time: 0.3 }).l2;
    expect(miss(last)).toBeLessThan(miss(plain) / 5);
  });

  test('with fct keeps the bounds, and on request the mass', () => {
    const closed = {
      velocity: [(x, y) => x * (1 - x) * (1 - 2 * y), (x, y) => y * (1 - y) * (2 * x - 1)],
    };
    const drifts = [false, true].map((keepMass) => {
      const options = { maxLevel: 3, refineAbove: 4e-3, coarsenBelow: 3e-3, keepMass };
      const all = [
        ...timeSteps(adapt.adaptiveInTime(fct, first, closed, options), {
          ...clock,
          end: 0.6,
          step: 0.05,
        }),
      ];
      expect(all.every(({ u }) => u.every((value) => value > -1e-9 && value <= 1))).toBe(true);
      const [start, end] = [all[0], all.at(-1)].map(({ space, u }) => norms(space, u).integral);
      return Math.abs(end / start - 1);
    });
    expect(drifts[0]).toBeGreaterThan(1e-4);
    expect(drifts[1]).toBeLessThan(1e-7);
  });

  test('resumes tr-ab2 to the last bit', () => {
    const more = { scheme: 'tr-ab2', tolerance: 1e-3, end: 0.1 };
    const options = { maxLevel: 3, refineAbove: 1e-2, coarsenBelow: 5e-3 };
    const states = [];
    let whole;
    for (whole of steps(supgInTime, options, more)) states.push(whole.state());
    const resumed = [...steps(supgInTime, options, { ...more, resume: states.at(-3) })].at(-1);
    expect(resumed.u).toEqual(whole.u);
    const [ours, theirs] = [resumed, whole].map((step) => adapt.stepEstimate(step).history());
    expect(ours.length).toBeGreaterThan(2);
    expect(ours).toEqual(theirs);
  });
});

test.each(['crank-nicolson', 'tr-ab2'])(
  'with %s, supg-norm is √48 times the error where the flow dominates',
  (scheme) => {
    const exact = (x, y, z, t) => Math.cos(t) * parabola(x)[0] * parabola(y)[0];
    const source = (x, y, z, t) =>
      (Math.cos(t) * parabola(x)[1] - Math.sin(t) * parabola(x)[0]) * parabola(y)[0];
    const equation = { velocity: [1, 0], source, boundary: ZERO_ALL_ROUND };
    const space = lagrangeSpace(grid(2, 12, { shape: 'quad' }));
    const method = adapt.estimatedInTime(
      (on, given) => steadyInTime(supg, on, given),
      space,
      equation,
    );
    const last = [
      ...timeSteps(method, { initial: exact, end: 0.3, step: 0.02, scheme, linear }),
    ].at(-1);
    const error = adapt.energyErrors(
      { ...supg(space, equation).model, time: 0.3 },
      last.u,
      exact,
    ).supg;
    expect(adapt.stepEstimate(last).estimate.value / error / Math.sqrt(48)).toBeCloseTo(1, 1);
  },
);

test('options of the wrong kind are refused', () => {
  const space = lagrangeSpace(grid(2, 2));
  const solveWith = (options) => () => adapt.solveAdaptive(galerkin, space, {}, options);
  expect(solveWith({ estimator: null })).toThrow(/Unknown estimator/);
  expect(solveWith({ estimator: 'supg-norm', delaunay: 'no' })).toThrow(/true or false/);
  expect(() => adapt.adaptiveInTime(fct, space, {}, { keepMass: 'no' })).toThrow(/true or false/);
});
