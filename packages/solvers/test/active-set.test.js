import { maxDifference, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { Box, BoxProblem } from '../src/active-set/box-problem.js';
import { descend } from '../src/active-set/descent.js';
import { followCentralPath } from '../src/active-set/interior-point.js';
import { Run } from '../src/active-set/run.js';
import { matrixFromTriplets, multiply, residualOf, solveSystem } from '../src/index.js';

function systemOf(rows, load, lower, upper) {
  const n = rows.length;
  const index = (pick) => Int32Array.from({ length: n * n }, (_, k) => pick(k));
  const [i, j] = [index((k) => Math.floor(k / n)), index((k) => k % n)];
  return {
    kind: 'linear',
    matrix: matrixFromTriplets(n, n, i, j, Float64Array.from(rows.flat())),
    load: Float64Array.from(load),
    constraints: { fixed: new Uint8Array(n), values: new Float64Array(n) },
    bounds: { lower: Float64Array.from(lower), upper: Float64Array.from(upper) },
  };
}

/** A definite matrix far from an M-matrix, with a load made for a chosen solution and multiplier. */
function planted(seed, { skew = 0, scale = 1, n = 25 } = {}) {
  const random = seededRandom(seed);
  const list = (make) => Array.from({ length: n }, (_, i) => make(i));
  const b = list(() => list(() => random() - 0.5));
  const rows = list((i) =>
    list(
      (j) =>
        b.reduce((sum, row, k) => sum + row[i] * row[j] * 0.7 ** k, i === j ? 1e-3 : 0) +
        skew * (b[i][j] - b[j][i]),
    ),
  );
  const u = Float64Array.from(list(() => scale * Math.max(0, Math.min(1, 3 * random() - 1))));
  const upper = list((i) => (u[i] < scale && i % 2 ? Infinity : scale));
  const system = systemOf(rows, u, Array(n).fill(0), upper);
  const push = (i) => (u[i] === 0 ? -1 : u[i] === scale ? 1 : 0) * scale * 0.1 * random();
  system.load = multiply(system.matrix, u).map((value, i) => value + push(i));
  return { system, u };
}

const seeds = Array.from({ length: 30 }, (_, seed) => seed + 1);

describe('a system with bounds', () => {
  test.each([{}, { skew: 1 }, { scale: 1e-12 }, { skew: 0.1, scale: 1e12 }])(
    'has the planted solution: %o',
    (kind) => {
      for (const seed of seeds) {
        const { system, u } = planted(seed, kind);
        const solution = solveSystem(system);
        expect(solution.converged).toBe(true);
        expect(maxDifference(solution.u, u) / (kind.scale ?? 1)).toBeLessThan(1e-8);
      }
    },
  );

  test.each([
    ['the descent', descend, 0],
    ['the central path', followCentralPath, 1],
  ])('is solved by %s alone', (_, fallback, skew) => {
    for (const seed of seeds) {
      const { system, u } = planted(seed, { skew });
      const run = new Run(system, { nonlinear: { tolerance: 1e-11 } });
      const start = system.constraints.values;
      const problem = new BoxProblem(run, new Box(system), system.matrix, system.load, start);
      fallback(problem);
      expect(problem.isSolved).toBe(true);
      expect(maxDifference(problem.best.u, u)).toBeLessThan(1e-7);
    }
  });

  test('that has no solution says so, and keeps the bounds', () => {
    const { u, converged, warnings } = solveSystem(systemOf([[-1]], [1], [0], [Infinity]));
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/did not converge/);
    expect(u[0]).toBeGreaterThanOrEqual(0);
  });

  test('may be nonlinear, and is never evaluated outside them', () => {
    const { system, u } = planted(3);
    const root = (v) => v.map((value) => value ** 1.5);
    const residual = (v, out) => {
      expect(Math.min(...v)).toBeGreaterThanOrEqual(0);
      const [at, wanted] = [root(v), root(u)];
      out.set(residualOf(system, v).map((r, i) => r + 1e-3 * (wanted[i] - at[i])));
    };
    const frozenMatrix = () => system.matrix;
    const solution = solveSystem({ ...system, kind: 'nonlinear', residual, frozenMatrix });
    expect(solution.converged).toBe(true);
    expect(maxDifference(solution.u, u)).toBeLessThan(1e-5);
  });

  test('honours the options, or refuses them', () => {
    const { system, u } = planted(1, { skew: 1 });
    expect(solveSystem(system, { nonlinear: { maxIterations: 1 } }).converged).toBe(false);
    expect(solveSystem(system, { nonlinear: { initial: u } }).iterations).toBe(0);
    expect(() => solveSystem(system, { signal: { aborted: true } })).toThrow(/Cancelled/);
    expect(() => solveSystem(system, { nonlinear: { solver: 'anderson' } })).toThrow(/cannot keep/);
    expect(() => solveSystem(systemOf([[1]], [1], [2], [1]))).toThrow(/No value lies within/);
    expect(() => solveSystem(systemOf([[1]], [1], [0, 0], [1]))).toThrow(/one value for each/);
  });
});
