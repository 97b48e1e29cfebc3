import { maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import {
  createIterativeSolver,
  downstreamOrder,
  matrixFromTriplets,
  multiply,
} from '../src/index.js';
import { createResidualCheck, residualTarget } from '../src/residual.js';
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

const METHODS = ['cg', 'bicgstab', 'gmres'];
const PRECONDITIONERS = ['gauss-seidel', 'ilu', 'upwind-ilu', 'multigrid', 'multigrid-ilu'];

const poisson = finiteElementMatrix({ cells: 36, jitter: 0.4 });
const mixed = finiteElementMatrix({
  cells: 36,
  jitter: 0.4,
  diffusion: 0.02,
  velocity: rotatingFlow,
});
const convection = { cells: 40, jitter: 0.4, diffusion: 1e-8, velocity: straightFlow };
const upwind = shuffled(
  lowOrder(finiteElementMatrix({ ...convection, diffusion: 0, supg: false })),
  1,
);

/** Solves for a known x, checks the error, and returns the number of steps. */
function stepsFor(matrix, options, size = 1) {
  const exact = randomVector(matrix.rowCount, 7).map((value) => size * value);
  const solution = createIterativeSolver(matrix, options).solve(multiply(matrix, exact));
  expect(maxDifference(solution.x, exact) / size).toBeLessThan(1e-8);
  expect(solution.residual).toBeLessThanOrEqual(1e-12);
  return solution.iterations;
}

describe.each(PRECONDITIONERS)('%s', (preconditioner) => {
  test.each(METHODS)('with %s finds a known solution', (method) => {
    stepsFor(poisson, { method, preconditioner });
    if (method !== 'cg') stepsFor(mixed, { method, preconditioner });
  });

  test('takes the same steps whatever the units and the sign', () => {
    const steps = stepsFor(mixed, { preconditioner });
    for (const [factor, size] of [
      [2 ** 600, 2 ** -700],
      [-(2 ** -600), 2 ** 900],
      [2 ** 40, 2 ** 600],
    ]) {
      expect(
        stepsFor(
          mapEntries(mixed, (value) => factor * value),
          { preconditioner },
          size,
        ),
      ).toBe(steps);
    }
  });

  test.each(METHODS)('with %s solves diagonal and empty systems', (method) => {
    for (const size of [0, 1, 1000]) {
      const matrix = matrixFromRows(Array.from({ length: size }, (_, i) => new Map([[i, i + 1]])));
      expect(stepsFor(matrix, { method, preconditioner })).toBeLessThanOrEqual(3);
    }
  });
});

describe('multigrid', () => {
  const cg = { method: 'cg', preconditioner: 'multigrid' };

  test('needs hardly more steps on a finer mesh', () => {
    const [coarse, fine] = [32, 128].map((cells) => stepsFor(finiteElementMatrix({ cells }), cg));
    expect(fine).toBeLessThanOrEqual(Math.min(coarse + 6, 30));
  });

  test.each([
    ['three dimensions', { cells: 12, dimension: 3, jitter: 0.3 }],
    ['quadratic elements', { cells: 20, degree: 2 }],
    ['jumps', { cells: 40, diffusion: ([x, y]) => Array(2).fill(x < 0.5 === y < 0.5 ? 1e8 : 1) }],
    ['anisotropy', { cells: 40, diffusion: () => [1e-4, 1] }],
  ])('copes with %s, in any numbering', (_, problem) => {
    expect(stepsFor(shuffled(finiteElementMatrix(problem), 2), cg)).toBeLessThan(45);
  });

  test('with ILU smoothing copes with SUPG', () => {
    expect(
      stepsFor(finiteElementMatrix(convection), { preconditioner: 'multigrid-ilu' }),
    ).toBeLessThan(30);
  });
});

describe('downstreamOrder', () => {
  test('makes an upwind matrix triangular', () => {
    const structured = finiteElementMatrix({ ...convection, jitter: 0, diffusion: 0, supg: false });
    const matrix = shuffled(lowOrder(structured), 3);
    const rows = rowsOf(matrix);
    const placed = new Set();
    for (const i of downstreamOrder(matrix)) {
      placed.add(i);
      const waiting = [...rows[i]].filter(([j, value]) => !placed.has(j) && value < -1e-12);
      expect(waiting).toEqual([]);
    }
    expect(placed.size).toBe(matrix.rowCount);
  });

  test('keeps the order of a symmetric matrix', () => {
    expect([...downstreamOrder(poisson)]).toEqual([...rowsOf(poisson).keys()]);
  });

  test('cuts a cycle at its weakest link, and needs no symmetric pattern', () => {
    const values = [2, 2, 2, 2, -1, -1, -0.1, -1];
    const ring = matrixFromTriplets(
      4,
      4,
      [0, 1, 2, 3, 0, 1, 2, 3],
      [0, 1, 2, 3, 1, 2, 3, 0],
      values,
    );
    expect([...downstreamOrder(ring)]).toEqual([2, 1, 0, 3]);
  });

  test.each(['gauss-seidel', 'ilu'])('lets %s solve an upwind scheme at once', (preconditioner) => {
    expect(stepsFor(upwind, { preconditioner })).toBeLessThanOrEqual(3);
  });
});

describe('failure', () => {
  const b = randomVector(poisson.rowCount, 1);

  test('names the residual reached', () => {
    const solver = createIterativeSolver(poisson, { maxIterations: 3 });
    expect(() => solver.solve(b)).toThrow(
      withCode('not-converged', /residual of \d\.\de-\d in 3 steps/),
    );
  });

  test.each([
    [{ method: 'bicgstb' }, /Did you mean "bicgstab"/],
    [{ preconditioner: 'constructor' }, /Unknown preconditioner/],
    [{ maxIterations: 0.5 }, /whole number/],
    [{ tolerance: NaN }, /tolerance/],
  ])('refuses %o', (options, message) => {
    expect(() => createIterativeSolver(poisson, options)).toThrow(
      withCode('invalid-input', message),
    );
  });

  test('refuses conjugate gradients for an unsymmetric matrix', () => {
    expect(() => createIterativeSolver(mixed, { method: 'cg' })).toThrow(withCode('unsupported'));
  });

  test('does not put the residual of a huge vector down to rounding', () => {
    const matrix = matrixFromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [1, -1, -1, 1]);
    const [load, huge] = [Float64Array.of(1, 1), Float64Array.of(1e33, 1e33)];
    const measured = createResidualCheck(matrix).measure(load, huge, new Float64Array(2));
    expect(measured.residual).toBeGreaterThan(residualTarget(measured, 1e-12));
  });
});

test('update takes a matrix of another size', () => {
  const solver = createIterativeSolver(poisson);
  solver.update(upwind);
  const exact = randomVector(upwind.rowCount, 4);
  expect(maxDifference(solver.solve(multiply(upwind, exact)).x, exact)).toBeLessThan(1e-9);
});
