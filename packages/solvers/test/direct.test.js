import { multiply } from '@fem/core';
import { maxDifference, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { createDirectSolver } from '../src/direct/index.js';
import { build, convectionDiffusion, gridPositions, lagrangePattern } from './direct-matrices.js';
import { laplacian3d, randomSparse, saddlePoint } from './direct-matrices.js';
import { finiteElementMatrix, mapEntries, randomVector, straightFlow } from './matrices.js';

const velocity = [0.5, -Math.sqrt(0.75)];
const supg = (side, settings) =>
  convectionDiffusion(side, { diffusion: () => 1e-8, velocity, tau: 0.5, ...settings });
const inclusion = (jump) => (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.2 ? jump : 1);
const dense = (size, value) =>
  build(size, (add) => {
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) add(i, j, value(i, j));
  });
const shifted = (matrix, shift) => mapEntries(matrix, (a, i, j) => (i === j ? a + shift : a));
const singular = expect.objectContaining({
  code: 'singular',
  message: expect.stringMatching(/unknown \d+/),
});

/** Solves for a known solution, whose entries have the given units. Returns the error in those. */
function errorOf(matrix, options, units = () => 1) {
  const exact = randomVector(matrix.rowCount, 7);
  const b = multiply(
    matrix,
    exact.map((value, i) => value * units(i)),
  );
  const { x, algorithm } = createDirectSolver(matrix, options).solve(b);
  return {
    algorithm,
    error: maxDifference(
      x.map((value, i) => value / units(i)),
      exact,
    ),
  };
}

const arrow = (add) => {
  for (let i = 1; i < 3000; i++)
    [
      [i, i, 4],
      [0, i, 1],
      [i, 0, -1],
    ].forEach((entry) => add(...entry));
};

const REGULAR = [
  ['one unknown', 'lu', () => dense(1, () => -3)],
  ['no unknowns', 'cholesky', () => dense(0)],
  ['a Laplacian', 'cholesky', () => convectionDiffusion(50)],
  ['a Laplacian in 3D', 'cholesky', () => laplacian3d(14).matrix],
  [
    'an indefinite matrix with a positive diagonal',
    'lu',
    () => shifted(convectionDiffusion(40), -0.7),
  ],
  ['SUPG', 'lu', () => supg(60)],
  ['Galerkin at Péclet number 1e8', 'lu', () => supg(60, { tau: 0 })],
  ['the pattern of quartic elements', 'lu', () => lagrangePattern(10, 4)],
  ['a saddle point', 'lu', () => saddlePoint(40)],
  [
    'a cyclic shift',
    'lu',
    () => build(999, (add) => randomVector(999, 1).forEach((a, i) => add(i, (i + 1) % 999, 1 + a))),
  ],
  [
    'a diagonal matrix',
    'cholesky',
    () => build(50_000, (add) => randomVector(50_000, 1).forEach((a, i) => add(i, i, a))),
  ],
  ['a dense row and column', 'lu', () => build(3000, arrow)],
  [
    'a dense matrix',
    'lu',
    () =>
      dense(
        301,
        (
          (random) => () =>
            random() - 0.5
        )(seededRandom(1)),
      ),
  ],
  ['a dense definite matrix', 'cholesky', () => dense(531, (i, j) => 0.5 ** Math.abs(i - j))],
];

describe.each(['single', 'double'])('starting in %s precision', (precision) => {
  test.each(REGULAR)('solves %s by %s', (_name, expected, make) => {
    const { error, algorithm } = errorOf(make(), { precision });
    expect(algorithm).toBe(expected);
    expect(error).toBeLessThan(1e-8);
  });

  test('solves random unsymmetric and permutation-like matrices of every small size', () => {
    for (let size = 1; size < 150; size++) {
      const matrix = randomSparse(size, size % 5, size, { permuted: size % 3 > 0 });
      expect(errorOf(matrix, { precision }).error, `size ${size}`).toBeLessThan(1e-10);
    }
  });

  test.each([1e-200, 1e-12, 1e12, 1e200])('is indifferent to a factor of %s', (factor) => {
    for (const matrix of [supg(12), convectionDiffusion(12)]) {
      expect(
        errorOf(
          mapEntries(matrix, (a) => a * factor),
          { precision },
        ).error,
      ).toBeLessThan(1e-10);
    }
  });

  test.each([
    ['SUPG', () => supg(30)],
    ['a Laplacian', () => convectionDiffusion(30)],
    ['a saddle point', () => saddlePoint(20)],
    ['a permutation-like matrix', () => randomSparse(400, 3, 5, { permuted: true })],
  ])('solves %s with rows and columns scaled by up to 1e±12', (_name, make) => {
    const matrix = make();
    const size = matrix.rowCount;
    const random = (seed) => randomVector(size, seed).map((r) => 1e12 ** (2 * r - 1));
    const blocks = (cut) =>
      Float64Array.from({ length: size }, (_, i) => (i < cut * size ? 1e12 : 1e-12));
    for (const [rows, columns] of [
      [random(1), random(2)],
      [random(3), random(3)],
      [random(4).map((r) => (r < 1 ? 1e-12 : 1e12)), random(5).map((r) => (r < 1 ? 1e-12 : 1e12))],
      [blocks(0.3), blocks(0.6)],
    ]) {
      const scaled = mapEntries(matrix, (a, i, j) => a * rows[i] * columns[j]);
      expect(errorOf(scaled, { precision }, (j) => 1 / columns[j]).error).toBeLessThan(1e-7);
    }
  });

  test('solves across coefficient jumps of 1e10', () => {
    const soft = convectionDiffusion(40, { diffusion: inclusion(1e-10) });
    expect(errorOf(soft, { precision }).error).toBeLessThan(1e-8);
    // A stiff inclusion floats: its level is known to about 1e10 roundings, as a milder one shows.
    const load = new Float64Array(1600).fill(1);
    const [mild, stiff] = [1e6, 1e10].map((jump) => {
      const matrix = convectionDiffusion(40, { diffusion: inclusion(jump) });
      return createDirectSolver(matrix, { precision }).solve(load).x;
    });
    expect(maxDifference(mild, stiff) / Math.max(...mild)).toBeLessThan(1e-3);
  });

  test.each([2, 3, 8, 33, 70])('refuses pure Neumann problems on %i² nodes', (side) => {
    const diffusion = (x, y) => 1.1 + Math.sin(9 * x + 5 * y);
    for (const settings of [
      {},
      { diffusion },
      { diffusion, velocity, tau: 0.1 },
      { diffusion: () => 1e-8, velocity, tau: 0.5 },
    ]) {
      const matrix = convectionDiffusion(side, { ...settings, fixed: false });
      const options = { precision, positions: gridPositions(side) };
      expect(() => createDirectSolver(matrix, options)).toThrow(singular);
    }
  });

  test('refuses pure Neumann problems of higher degree and dimension', () => {
    for (const form of [
      { cells: 9 },
      { cells: 3, dimension: 3 },
      { cells: 7, jitter: 0.3, velocity: straightFlow },
    ]) {
      const matrix = finiteElementMatrix({ ...form, degree: 2, dirichlet: false });
      expect(() => createDirectSolver(matrix, { precision })).toThrow(singular);
    }
  });

  test('refuses a pure Neumann problem whose rows sum to some tens of roundings', () => {
    const matrix = mapEntries(convectionDiffusion(15, { fixed: false }), (a, i, j) =>
      i === j ? a * (1 + 2e-14) : a,
    );
    expect(() => createDirectSolver(matrix, { precision })).toThrow(singular);
  });

  test('refuses matrices that lack one in rank', () => {
    for (let size = 2; size < 60; size++) {
      const [left, right] = [1, 2].map((seed) =>
        randomVector(size * size, size * seed).map((r) => r - 0.5),
      );
      const product = dense(size, (i, j) =>
        left
          .subarray(i * size + 1, (i + 1) * size)
          .reduce((sum, a, k) => sum + a * right[k * size + j], 0),
      );
      expect(() => createDirectSolver(product, { precision }), `size ${size}`).toThrow(singular);
    }
  });

  test('names the unknown of a zero row or column', () => {
    for (const isZero of [(i) => i === 77, (_i, j) => j === 77]) {
      const matrix = mapEntries(supg(20), (a, i, j) => (isZero(i, j) ? 0 : a));
      expect(() => createDirectSolver(matrix, { precision })).toThrow(/singular at unknown 77:/);
    }
  });

  test.each([
    ['Cholesky', () => laplacian3d(24)],
    ['delayed pivots', () => ({ matrix: supg(190, { tau: 0 }), positions: gridPositions(190) })],
  ])('gives the same bits on any number of threads, with %s', (_name, make) => {
    const { matrix, positions } = make();
    const exact = randomVector(matrix.rowCount, 1);
    const b = multiply(matrix, exact);
    const alone = createDirectSolver(matrix, { positions, precision, threads: 1 }).solve(b).x;
    expect(maxDifference(alone, exact)).toBeLessThan(1e-7);
    for (const threads of [2, 3]) {
      const solver = createDirectSolver(matrix, { positions, precision, threads });
      expect(solver.statistics.threads).toBe(threads);
      solver.update(matrix);
      expect(maxDifference(solver.solve(b).x, alone)).toBe(0);
    }
  });
});

test('gives way to double precision only where single will not do', () => {
  const precisionOf = (matrix) =>
    createDirectSolver(matrix, { precision: 'single' }).statistics.precision;
  expect(precisionOf(convectionDiffusion(30))).toBe('single');
  expect(precisionOf(convectionDiffusion(30, { diffusion: inclusion(1e9) }))).toBe('double');
});

test('solves a matrix whose elimination grows by 2^70', () => {
  const wilkinson = dense(71, (i, j) =>
    i === j ? 1 : j === 70 ? 1 / (1 + i / 99) : i > j ? -1 : 0,
  );
  expect(errorOf(wilkinson).error).toBeLessThan(1e-9);
});
