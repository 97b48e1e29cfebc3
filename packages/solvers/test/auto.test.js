import { maxDifference, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { estimateDimension } from '../src/auto/survey.js';
import { createLinearSolver, matrixFromTriplets, multiply, solveLinear } from '../src/index.js';
import {
  finiteElementMatrix,
  lowOrder,
  mapEntries,
  matrixFromRows,
  randomVector,
  rotatingFlow,
  rowsOf,
  shuffled,
  straightFlow,
  withCode,
} from './matrices.js';

const flow = { diffusion: 1e-8, velocity: straightFlow };
const cube = finiteElementMatrix({ cells: 18, dimension: 3 });
const convectiveCube = finiteElementMatrix({ cells: 18, dimension: 3, ...flow });
const square = finiteElementMatrix({ cells: 64 });
const layer = finiteElementMatrix({ cells: 64, ...flow });
const upwind = lowOrder(finiteElementMatrix({ cells: 64, ...flow, supg: false }));
const vortex = finiteElementMatrix({ cells: 64, diffusion: 1e-3, velocity: rotatingFlow });

/** Claims three dimensions, so that a small matrix is given to the iterations first. */
const asSolid = ({ rowCount }) => ({ dimension: 3, coordinates: randomVector(3 * rowCount, 1) });

/** Solves for a known x, checks the error, and returns the solution. */
function solveKnown(matrix, solver = createLinearSolver(matrix), bound = 1e-8) {
  const exact = randomVector(matrix.rowCount, 5);
  const solution = solver.solve(multiply(matrix, exact));
  expect(maxDifference(solution.x, exact)).toBeLessThan(bound);
  return solution;
}

describe('the choice', () => {
  test.each([
    ['a small system', finiteElementMatrix({ cells: 6, dimension: 3 }), 'cholesky'],
    ['plane diffusion', square, 'cholesky'],
    ['plane SUPG', layer, 'lu'],
    ['a plane upwind scheme', upwind, 'bicgstab+ilu'],
    ['a short time step', finiteElementMatrix({ cells: 64, reaction: 1e4 }), 'cg+gauss-seidel'],
    ['solid diffusion', cube, 'cg+multigrid'],
    ['solid SUPG', convectiveCube, 'bicgstab+ilu'],
  ])('for %s', (_, matrix, algorithm) => {
    expect(solveKnown(matrix).algorithm).toBe(algorithm);
  });

  test('knows the dimension from the graph', () => {
    const chain = Array.from(
      { length: 5000 },
      (_, i) =>
        new Map([
          [Math.max(i - 1, 0), 1],
          [Math.min(i + 1, 4999), 1],
        ]),
    );
    const quadratic = finiteElementMatrix({ cells: 32, degree: 2 });
    const matrices = [matrixFromRows(chain), shuffled(square, 1), quadratic, shuffled(cube, 1)];
    expect(matrices.map(estimateDimension)).toEqual([1, 2, 2, 3]);
  });

  test('stays with sweeps for rough solves, and reports their true residual', () => {
    const solver = createLinearSolver(upwind);
    const largest = rowsOf(upwind).map((row) => Math.max(...[...row.values()].map(Math.abs)));
    const norm = (v) => Math.hypot(...v.map((value, i) => value / largest[i]));
    for (let seed = 0; seed < 50; seed++) {
      const b = randomVector(upwind.rowCount, seed);
      const { x, residual, iterations, algorithm } = solver.solve(b, 0.1);
      expect([algorithm, iterations]).toEqual(['bicgstab+ilu', 1]);
      expect(
        norm(multiply(upwind, x).map((value, i) => value - b[i])) / norm(b) / residual,
      ).toBeCloseTo(1, 4);
    }
  });

  test('factorises once many solves have made that worth while', () => {
    const solver = createLinearSolver(vortex);
    const b = randomVector(vortex.rowCount, 1);
    const algorithms = Array.from({ length: 20 }, () => solver.solve(b, 0.1).algorithm);
    expect(algorithms[0]).toMatch(/multigrid/);
    expect(algorithms[19]).toBe('lu');
  });

  test('upwinds the factors where streamlines are long', () => {
    const matrix = finiteElementMatrix({ cells: 160, ...flow });
    const solution = solveKnown(matrix, createLinearSolver(matrix, { solver: 'iterative' }));
    expect(solution.algorithm).toBe('bicgstab+upwind-ilu');
    expect(solution.iterations).toBeLessThan(130);
  });

  test('is made again for each matrix', () => {
    const solver = createLinearSolver(layer);
    const algorithms = [layer, upwind, vortex, cube].map((matrix) => {
      solver.update(matrix);
      return solveKnown(matrix, solver).algorithm;
    });
    expect(algorithms).toEqual(['lu', 'bicgstab+ilu', 'lu', 'cg+multigrid']);
  });
});

describe('falling back', () => {
  test('leaves an indefinite matrix to the direct solver, early and for good', () => {
    const helmholtz = finiteElementMatrix({ cells: 64, reaction: -3000 });
    let setups = 0;
    let steps = 0;
    const onProgress = ({ phase }) => {
      setups += phase === 'preconditioning';
      steps += phase === 'iterating';
    };
    const solver = createLinearSolver(helmholtz, { positions: asSolid(helmholtz), onProgress });
    expect(solveKnown(helmholtz, solver).algorithm).toBe('lu');
    expect(setups).toBeGreaterThan(0);
    expect(steps).toBeLessThan(60);
    setups = 0;
    solver.update(mapEntries(helmholtz, (value) => 2 * value));
    expect(solver.solve(randomVector(helmholtz.rowCount, 1)).algorithm).toBe('lu');
    expect(setups).toBe(0);
  });

  test('iterates if the factors do not fit', () => {
    const solver = createLinearSolver(vortex, { memoryLimit: 1000 });
    expect(solveKnown(vortex, solver).algorithm).toMatch(/multigrid/);
  });

  test.each(['auto', 'iterative'])('%s solves badly scaled rows', (solver) => {
    const powers = randomVector(square.rowCount, 3);
    const matrix = mapEntries(square, (value, i) => value * 10 ** (24 * powers[i] - 12));
    solveKnown(matrix, createLinearSolver(matrix, { solver }));
  });

  test.each([1, 2, 3, 4])(
    'solves a random sparse matrix with a scattered diagonal (%i)',
    (seed) => {
      const random = seededRandom(seed);
      const size = 2100;
      const rows = Array.from(
        { length: size },
        (_, i) =>
          new Map([
            [Math.floor(random() * size), random() - 0.5],
            [(i + seed - 1) % size, random() < 0.5 ? -1 : 1],
          ]),
      );
      solveKnown(matrixFromRows(rows));
    },
  );
});

describe.each(['auto', 'iterative'])('%s', (solver) => {
  test('refuses a matrix with a floating level or an empty row, even for a compatible load', () => {
    const neumann = finiteElementMatrix({ cells: 13, dimension: 3, dirichlet: false });
    for (const matrix of [neumann, mapEntries(cube, (value, i) => (i === 3000 ? 0 : value))]) {
      const b = multiply(matrix, randomVector(matrix.rowCount, 1));
      expect(() => solveLinear(matrix, b, { solver })).toThrow(withCode('singular'));
    }
  });

  test('gives no answer where there is none', () => {
    const neumann = finiteElementMatrix({ cells: 24, dirichlet: false });
    const sizes = randomVector(neumann.rowCount, 2).map((value) => 1 + value);
    const matrix = mapEntries(neumann, (value, i, j) => sizes[i] * value * sizes[j]);
    const code = solver === 'auto' ? 'singular' : 'not-converged';
    expect(() => solveLinear(matrix, sizes, { solver })).toThrow(withCode(code));
  });

  test('returns zero for a zero load', () => {
    const zero = new Float64Array(cube.rowCount);
    expect(solveLinear(cube, zero, { solver })).toMatchObject({ x: zero, residual: 0 });
  });

  test('takes a tolerance of zero as the rounding level', () => {
    const { residual } = solveKnown(
      cube,
      createLinearSolver(cube, { solver, tolerance: 0 }),
      1e-12,
    );
    expect(residual).toBeLessThan(1e-14);
  });

  test('can be cancelled, and used again', () => {
    const signal = { aborted: false };
    let stopAt = 3;
    const onProgress = ({ iteration }) => (signal.aborted = iteration === stopAt);
    const prepared = createLinearSolver(cube, { solver, signal, onProgress });
    expect(() => prepared.solve(randomVector(cube.rowCount, 1))).toThrow(withCode('cancelled'));
    stopAt = -1;
    solveKnown(cube, prepared);
  });
});

describe('bad input', () => {
  const good = matrixFromTriplets(2, 2, [0, 0, 1], [0, 1, 1], [1, 2, 3]);
  const b = Float64Array.of(1, 2);
  test.each([
    [/square/, { ...good, columnCount: 3 }, b],
    [/Float64Array/, { ...good, values: [1, 2, 3] }, b],
    [/Entry \(0, 1\).*NaN/, { ...good, values: Float64Array.of(1, NaN, 3) }, b],
    [/Row 0.*out of place/, { ...good, columns: Int32Array.of(1, 0, 1) }, b],
    [/rowStart/, { ...good, rowStart: Int32Array.of(0, 4, 3) }, b],
    [/1 entries/, good, Float64Array.of(1)],
    [/Entry 1.*Infinity/, good, Float64Array.of(1, Infinity)],
    [/Did you mean "direct"/, good, b, { solver: 'drect' }],
    [/tolerance/, good, b, { tolerance: -1 }],
  ])('is named: %s', (message, matrix, load, options = {}) => {
    expect(() => solveLinear(matrix, load, options)).toThrow(withCode('invalid-input', message));
  });
});
