import { matrixFromTriplets, multiply } from '@fem/core';
import { maxDifference } from '@fem/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { generalScaling } from '../src/direct/equilibrate.js';
import { Factors } from '../src/direct/factors.js';
import { createDirectSolver, forecastDirectSolver } from '../src/direct/index.js';
import { Planner } from '../src/direct/plan.js';
import { Scheduler } from '../src/direct/scheduler.js';
import { Team } from '../src/direct/team.js';
import { Workspace } from '../src/direct/workspace.js';
import {
  convectionDiffusion,
  gridPositions,
  laplacian3d,
  randomSparse,
} from './direct-matrices.js';
import { mapEntries, randomVector } from './matrices.js';

const small = convectionDiffusion(12, { velocity: [1, 2] });
const large = laplacian3d(22);
const failure = (code, text) =>
  expect.objectContaining({ code, message: expect.stringMatching(text) });

function expectSolves(solver, matrix) {
  const exact = randomVector(matrix.rowCount, 3);
  const { x, residual } = solver.solve(multiply(matrix, exact));
  expect(residual).toBeLessThan(1e-12);
  expect(maxDifference(x, exact)).toBeLessThan(1e-10);
}

function spy(object, name) {
  const mock = vi.spyOn(object, name);
  onTestFinished(() => mock.mockRestore());
  return mock;
}

test('refuses bad input', () => {
  const solver = createDirectSolver(small);
  const b = new Float64Array(144);
  for (const [misuse, text] of [
    [() => createDirectSolver(matrixFromTriplets(2, 3, [0], [0], [1])), /square/],
    [() => solver.update(mapEntries(small, (a, i) => (i === 20 ? NaN : a))), /NaN/],
    [() => solver.solve(b.subarray(1)), /143/],
    [() => solver.applyInverse(b, b.subarray(1)), /143/],
    [() => createDirectSolver(small, { positions: gridPositions(5) }), /positions/],
    [() => createDirectSolver(small, { positions: gridPositions(12, () => [0, NaN]) }), /NaN/],
    [() => createDirectSolver(small, { threads: 0 }), /threads/],
    [() => createDirectSolver(small, { memoryLimit: -1 }), /memory/],
    [() => createDirectSolver(small, { precision: 'half' }), /half/],
  ]) {
    expect(misuse).toThrow(failure('invalid-input', text));
  }
  expectSolves(solver, small);
});

test.each([0, 1e-300, 1, 1e300])('applies the inverse in place to a vector of size %s', (size) => {
  const exact = randomVector(144, 1).map((value) => value * size);
  const x = multiply(small, exact);
  createDirectSolver(small, { precision: 'single' }).applyInverse(x, x);
  expect(maxDifference(x, exact)).toBeLessThanOrEqual(1e-3 * size);
});

test('takes new values and new patterns, and recovers from a singular matrix', () => {
  const solver = createDirectSolver(small, { positions: gridPositions(12) });
  for (const matrix of [
    convectionDiffusion(12),
    small,
    randomSparse(500, 3, 1),
    large.matrix,
    small,
  ]) {
    solver.update(matrix);
    expectSolves(solver, matrix);
  }
  expect(() => solver.update(convectionDiffusion(12, { fixed: false }))).toThrow(/singular/);
  expect(() => solver.solve(new Float64Array(144))).toThrow(/singular/);
  solver.update(small);
  expectSolves(solver, small);
});

test('orders a pattern once', () => {
  const phases = [];
  const { matrix, positions } = laplacian3d(28);
  const solver = createDirectSolver(matrix, {
    positions,
    onProgress: ({ phase }) => phases.push(phase),
  });
  expect(new Set(phases.splice(0))).toEqual(new Set(['ordering', 'factorising']));
  solver.update(structuredClone(matrix));
  expect(new Set(phases)).toEqual(new Set(['factorising']));
});

test('needs few memories for many solvers, and no more for many updates', () => {
  const allocate = spy(Workspace.prototype, 'allocate');
  const solvers = Array.from({ length: 500 }, () => createDirectSolver(small));
  expect(new Set(allocate.mock.contexts).size).toBeLessThan(10);
  allocate.mockClear();
  for (let i = 0; i < 500; i++) solvers[499].update(small);
  expect(new Set(allocate.mock.results.map(({ value }) => value)).size).toBeLessThan(50);
  for (const solver of solvers) expectSolves(solver, small);
});

test('foresees its size, and refuses what will not fit', () => {
  const { matrix, positions } = large;
  const forecast = forecastDirectSolver(matrix, { positions, precision: 'double' });
  expect(forecast).toMatchObject({ fits: true, algorithm: 'cholesky' });
  expectSolves(
    createDirectSolver(matrix, { positions, precision: 'double', memoryLimit: forecast.bytes }),
    matrix,
  );

  const tight = forecastDirectSolver(matrix, { positions, memoryLimit: 1e6 });
  expect(tight.fits).toBe(false);
  expect(tight.factorise).toThrow(failure('out-of-memory', /about [\d.]+ MB.* 1 MB/));
});

test('can be cancelled half way, and finishes when next asked', () => {
  const signal = { aborted: false };
  let isArmed = false;
  const onProgress = ({ fraction }) => (signal.aborted = isArmed && fraction > 0.3);
  const solver = createDirectSolver(large.matrix, {
    positions: large.positions,
    threads: 2,
    signal,
    onProgress,
  });
  isArmed = true;
  expect(() => solver.update(large.matrix)).toThrow(failure('cancelled', /factorising/));
  isArmed = false;
  expectSolves(solver, large.matrix);
});

test('does the work itself if workers do not come', () => {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const post = spy(Worker.prototype, 'postMessage').mockImplementation(() => {});
  expectSolves(
    createDirectSolver(large.matrix, { positions: large.positions, threads: 2 }),
    large.matrix,
  );
  expect(post).toHaveBeenCalled();
});

test('uses one thread outside Node', () => {
  const { getBuiltinModule } = process;
  onTestFinished(() => void (process.getBuiltinModule = getBuiltinModule));
  process.getBuiltinModule = undefined;
  const solver = createDirectSolver(large.matrix, { positions: large.positions, threads: 2 });
  expect(solver.statistics.threads).toBe(1);
  expectSolves(solver, large.matrix);
});

test('gives the same result with factors kept outside the WebAssembly memory', () => {
  const { matrix, positions } = large;
  const planner = new Planner(matrix, {}, positions);
  const { analysis } = planner;
  const { arithmetic, demand } = planner.plan(false, false);
  const scaling = generalScaling(matrix);
  const exact = randomVector(matrix.rowCount, 1);
  const [inside, outside] = [1, 0.2].map((part) => {
    const team = new Team(new Workspace(1, false), arithmetic, matrix.rowCount, 1, Infinity);
    const factors = new Factors(
      team,
      analysis.tasks,
      analysis.rank,
      scaling,
      part * demand.factorBytes,
    );
    new Scheduler(analysis, demand, { matrix, scaling }, factors).run({});
    const x = multiply(matrix, exact);
    factors.substitute(x, x);
    return { x, bytes: team.workspace.top };
  });
  expect(maxDifference(outside.x, exact)).toBeLessThan(1e-12);
  expect(maxDifference(outside.x, inside.x)).toBe(0);
  expect(outside.bytes).toBeLessThan(inside.bytes);
});
