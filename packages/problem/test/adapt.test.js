import { readVtu, writeVtu } from '@fem/io';
import { rectangleMesh } from '@fem/mesh';
import { expect, test } from 'vitest';
import { check, converge, outputFiles, parseProblem, Run, solve } from '../src/index.js';

const ONE_THREAD = { threads: 1 };
const smooth = {
  mesh: { rectangle: { cells: 3 } },
  equation: { diffusion: 0.1, velocity: [2, 1], reaction: 1, source: 'manufactured' },
  boundary: [{ on: 'all', dirichlet: 0 }],
  exact: 'x*(1 - x)*y*(1 - y)',
  probes: [[0.5, 0.5]],
};
const indicatorsOf = (result) =>
  readVtu(outputFiles(result, 'u.vtu')[0].content).data.find(({ name }) => name === 'indicator');

test.each(['galerkin', 'edge-diffusion', 'supg', { name: 'afc', limiter: 'mc' }])(
  '%j meets a tolerance, with a guarantee',
  (method) => {
    const adapt = { estimator: 'equilibrated-flux', tolerance: 0.01 };
    const result = solve({ ...smooth, method, adapt }, ONE_THREAD);
    const { estimate, errors, unknowns, mesh, probes, ...report } = result.report;
    expect(report).toMatchObject({
      stoppedBy: 'tolerance',
      warnings: [],
      estimator: { guaranteed: true },
    });
    expect(errors.energy).toBeLessThan(estimate);
    expect(estimate).toBeLessThan(Math.min(0.01, 3 * errors.energy));
    expect(report.adapt.at(-1)).toMatchObject({ unknowns, cells: mesh.cells, estimate, errors });
    expect(probes[0]).toBeCloseTo(1 / 16, 2);
    expect(Math.hypot(...indicatorsOf(result).values)).toBeCloseTo(estimate, 12);
    expect(outputFiles(result, 'u.svg').map(({ path }) => path)).toEqual([
      'u.svg',
      'u.mesh.svg',
      'u.adapt.svg',
    ]);
  },
);

test('estimator alone leaves the mesh, and works on quads of degree 2', () => {
  const mesh = { rectangle: { cells: 3, shape: 'quad' } };
  const given = {
    ...smooth,
    mesh,
    exact: 'sin(pi*x)*sin(pi*y)',
    element: { degree: 2 },
    method: 'supg',
  };
  const result = solve({ ...given, estimator: { name: 'supg-norm', mu0: 0.5 } }, ONE_THREAD);
  const { estimate, errors, estimator, adapt } = result.report;
  expect([adapt, estimator.guaranteed, estimator.mu0]).toEqual([undefined, false, 0.5]);
  expect(estimate / errors.supg).toBeGreaterThan(1);
  expect(indicatorsOf(result)).toMatchObject({ location: 'cell', values: { length: 36 } });
});

test('cell and point data of a file carry over to the adapted meshes', () => {
  const mesh = rectangleMesh({ cells: 2 });
  const k = Float64Array.from(mesh.cellShapes, (_, cell) =>
    mesh.cellVertices.subarray(3 * cell, 3 * cell + 3).some((v) => mesh.coordinates[2 * v] === 0)
      ? 1
      : 5,
  );
  const flow = mesh.coordinates.map((_, i, x) => (i % 2 ? 0 : 1 + x[i + 1]));
  const bytes = writeVtu(mesh, [
    { name: 'k', location: 'cell', components: 1, values: k },
    { name: 'U', location: 'point', components: 2, values: flow },
  ]);
  const [fromFile, byFormula] = [
    { diffusion: { file: 'a.vtu', name: 'k' }, velocity: { file: 'a.vtu', name: 'U' } },
    { diffusion: 'x < 0.5 ? 1 : 5', velocity: ['1 + y', 0] },
  ].map((equation) => {
    const adapt = { estimator: 'residual-h1', maxUnknowns: 200 };
    const given = {
      mesh: { file: 'a.vtu' },
      equation: { ...equation, source: 1 },
      boundary: smooth.boundary,
      adapt,
    };
    return solve(parseProblem(given, { readFile: () => bytes }), ONE_THREAD).report;
  });
  expect(fromFile.unknowns).toBe(byFormula.unknowns);
  expect(fromFile.estimate).toBeCloseTo(byFormula.estimate, 8);
});

const front = {
  mesh: { interval: { cells: 10 } },
  equation: { diffusion: 1e-3, velocity: [1] },
  boundary: [{ on: 'left', dirichlet: 1 }],
  time: { end: 0.5, step: 0.005 },
  exact: 'erfc((x - t)/sqrt(4e-3*t + 1e-30))/2',
  probes: [0.5],
  method: 'supg',
  adapt: { refineAbove: 3e-3, maxLevel: 5 },
};

test('an adaptive run reports its last mesh, and resumes from a checkpoint', () => {
  const run = new Run(front, ONE_THREAD);
  while (run.step.index < 60) run.advance();
  const resume = run.checkpoint();
  while (!run.isOver) run.advance();
  const [whole, resumed] = [run.result(), solve(front, { ...ONE_THREAD, resume })].map(
    ({ report }) => ({ ...report, seconds: 0 }),
  );
  expect(resumed).toEqual(whole);
  expect(whole.adapt.at(-1)).toMatchObject({
    time: 0.5,
    cells: whole.mesh.cells,
    estimate: whole.estimate,
  });
  expect(whole.errors.l2).toBeLessThan(solve({ ...front, adapt: undefined }).report.errors.l2 / 5);
});

test('the bounds of a run follow data that only the adapted mesh sees', () => {
  const { report } = solve(
    {
      mesh: { rectangle: { cells: 2 } },
      equation: { velocity: [1, 0] },
      boundary: [{ on: 'left', dirichlet: 't*sin(pi*y^2)' }],
      time: { end: 0.2, step: 0.02 },
      method: 'fct',
      adapt: { maxLevel: 4 },
    },
    ONE_THREAD,
  );
  expect(report.max).toBeGreaterThan(0.19);
  expect(report.bounds.kept).toBe(true);
});

test.each([
  [
    { adapt: {}, mesh: { rectangle: { cells: 2, shape: 'quad' } } },
    /^adapt: Only a mesh of .* quad/,
  ],
  [{ adapt: { marking: 'bulc' } }, /adapt.marking: .*bulk/],
  [{ adapt: { fraction: 0.3 } }, /^adapt: fraction is an option/],
  [{ adapt: { estimator: 'supgnorm' } }, /adapt.estimator: .*supg-norm/],
  [{ adapt: { refineAbove: 1 } }, /adapt.refineAbove: .* with a "time" key/],
  [{ adapt: { tolerance: 1 }, time: { end: 1 } }, /adapt.tolerance: .* without a "time" key/],
  [{ adapt: { coarsenBelow: 1 }, time: { end: 1 } }, /^adapt: coarsenBelow must be/],
  [{ estimator: 'equilibrated-flux', time: { end: 1 } }, /for steady problems/],
  [{ estimator: 'equilibrated-flux', method: 'cip' }, /not cip/],
  [{ estimator: 'equilibrated-flux', method: 'supg', element: { degree: 2 } }, /degree 1/],
  [{ estimator: { name: 'residual-l2', mu0: 1 } }, /estimator.mu0: /],
  [{ estimator: 'supg-norm', adapt: { estimator: 'residual-l2' } }, /Keep one/],
  [{ adapt: {}, method: 'dg' }, /no error estimator/],
])('%j is refused before any solve', (change, message) => {
  expect(() => check({ ...smooth, ...change })).toThrow(message);
});

test('maxUnknowns counts all the unknowns of a mixed method', () => {
  const { report } = solve({ ...smooth, method: 'fosls', adapt: { maxUnknowns: 600 } }, ONE_THREAD);
  expect(report.stoppedBy).toBe('maxUnknowns');
  expect(report.unknowns).toBeGreaterThan(300);
  expect(report.unknowns).toBeLessThanOrEqual(600);
});

test('a convergence study refuses adapt', () => {
  expect(() => converge({ ...smooth, adapt: {} })).toThrow(/refines the mesh evenly/);
});
