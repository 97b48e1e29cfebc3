import { boundaryFluxes, ofSolution } from '@fem/assembly';
import { matrixFromTriplets, multiply } from '@fem/core';
import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { residualOf, solveSystem } from '@fem/solvers';
import { bubbleSpace, interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { afc, bjkGamma, bjkLimiter, fluxCorrected, muasLimiter } from '../src/index.js';

const grids = {
  intervals: intervalMesh({ cells: 20 }),
  triangles: rectangleMesh({ cells: 10, diagonal: 'rows' }),
  quads: rectangleMesh({ cells: 8, shape: 'quad' }),
  tetrahedra: boxMesh({ cells: 4 }),
  hexahedra: boxMesh({ cells: 3, shape: 'hexahedron' }),
};

function randomProblem(kind, seed) {
  const space = lagrangeSpace(distortedMesh(grids[kind], seed));
  const random = seededRandom(seed);
  const velocity = Array.from({ length: space.mesh.dimension }, () => 2 * random() - 1);
  return { space, random, velocity, diffusion: 10 ** (-1 - 7 * random()) };
}

function solved(system, nonlinear = { tolerance: 1e-11 }) {
  const solution = solveSystem(system, { nonlinear });
  expect(solution.converged).toBe(true);
  return solution;
}

describe.each(
  Object.keys(grids).flatMap((kind) => [
    [kind, 1],
    [kind, 2],
  ]),
)('on distorted %s (seed %i)', (kind, seed) => {
  test.each(['none', 'muas', 'bjk'])('%s keeps the bounds and the balance', (limiter) => {
    const { space, random, velocity, diffusion } = randomProblem(kind, seed);
    const boundary = [{ on: 'all', dirichlet: (x, y, z) => Number(x + y - z > 0.6) }];
    const system = afc(
      space,
      { diffusion, velocity, reaction: (seed - 1) * 5 * random(), boundary },
      { limiter },
    );
    const { u } = solved(system);
    expect(Math.min(...u)).toBeGreaterThan(-1e-9);
    expect(Math.max(...u)).toBeLessThan(1 + 1e-9);
    expect(Math.abs(boundaryFluxes(system, u).balance)).toBeLessThan(1e-9);
  });

  test.each(['hull', 'patch'])('bjk with gamma: %s returns a linear solution', (gamma) => {
    const { space, velocity, diffusion } = randomProblem(kind, seed);
    const exact = (x, y, z) => 1 + 2 * x - 3 * y + z;
    const source = (x, y, z) =>
      exact(x, y, z) + velocity.reduce((sum, b, m) => sum + b * [2, -3, 1][m], 0);
    const equation = {
      diffusion,
      velocity,
      reaction: 1,
      source,
      boundary: [{ on: 'all', dirichlet: exact }],
    };
    const { u } = solved(afc(space, equation, { limiter: 'bjk', gamma }));
    expect(maxDifference(u, interpolate(space, exact))).toBeLessThan(1e-10);
  });
});

test('the factors γ are those that the paper quotes', () => {
  const inner = (options) => {
    const space = lagrangeSpace(rectangleMesh({ cells: 8, ...options }));
    const isInner = interpolate(space, (x, y) => Number(Math.min(x, y, 1 - x, 1 - y) > 0.01));
    return [
      ...new Set(
        [...bjkGamma(space, 'hull').filter((_, i) => isInner[i])].map((gamma) => gamma.toFixed(3)),
      ),
    ].sort();
  };
  expect(inner({})).toEqual(['2.000']);
  expect(inner({ shape: 'quad' })).toEqual(['1.414']);
  expect(inner({ shift: 0.5 })).toEqual(['2.550', '3.250', '5.099']);
});

const layer = {
  diffusion: 1e-8,
  velocity: [0.5, -Math.sqrt(0.75)],
  boundary: [{ on: 'all', dirichlet: (x, y) => Number(x < 1 && y > 0.7) }],
};

describe.each(['kuzmin', 'muas', 'bjk'])('%s', (limiter) => {
  test('has the Jacobian that differences give', () => {
    const { space, random } = randomProblem('triangles', 3);
    const system = afc(space, layer, { limiter });
    const [u, direction] = [0, 1].map(() => Float64Array.from({ length: space.dofCount }, random));
    const [ahead, behind] = [1e-8, -1e-8].map((step) =>
      residualOf(
        system,
        u.map((value, i) => value + step * direction[i]),
      ),
    );
    expect(
      maxDifference(
        multiply(system.jacobian(u), direction),
        behind.map((value, i) => (value - ahead[i]) / 2e-8),
      ),
    ).toBeLessThan(1e-7);
  });

  test('has one solution for every nonlinear solver', () => {
    const system = afc(lagrangeSpace(rectangleMesh({ cells: 12 })), layer, { limiter });
    const [first, ...others] = [
      {},
      { solver: 'fixed-point' },
      { solver: 'fixed-point', matrix: 'updated' },
      { solver: 'anderson' },
      { solver: 'newton' },
    ].map((options) => solved(system, { ...options, tolerance: 1e-11 }).u);
    for (const u of others) expect(maxDifference(u, first)).toBeLessThan(1e-7);
  });
});

test('the damped fixed point takes 79 steps for kuzmin on 32² squares, as in an independent code', () => {
  const system = afc(lagrangeSpace(rectangleMesh({ cells: 32 })), layer, { limiter: 'kuzmin' });
  expect(
    solved(system, { solver: 'fixed-point', criterion: 'residual', tolerance: 33e-10 }).iterations,
  ).toBe(79);
});

test.each(['none', 'muas', 'bjk'])(
  '%s solves a second-order reaction within its bounds',
  (limiter) => {
    const space = lagrangeSpace(rectangleMesh({ cells: [40, 4] }));
    const equation = {
      diffusion: 1e-6,
      velocity: [1, 0],
      reaction: ofSolution((u) => 3 * u),
      boundary: [{ on: 'left', dirichlet: 1 }],
    };
    const { u } = solved(afc(space, equation, { limiter }), {});
    expect(
      maxDifference(
        u,
        interpolate(space, (x) => 1 / (1 + 3 * x)),
      ),
    ).toBeLessThan(limiter === 'none' ? 0.05 : 0.02);
    expect(Math.max(...u)).toBe(1);
  },
);

test("a user's own matrix can be corrected: central differences lose their wiggles", () => {
  const n = 21;
  const triplets = Array.from({ length: n - 1 }, (_, i) => [
    [i, i, -0.49],
    [i, i + 1, 0.49],
    [i + 1, i, -0.51],
    [i + 1, i + 1, 0.51],
  ]).flat();
  const matrix = matrixFromTriplets(
    n,
    n,
    ...[0, 1, 2].map((part) => triplets.map((triplet) => triplet[part])),
  );
  const constraints = {
    fixed: new Uint8Array(n).fill(1).fill(0, 1, n - 1),
    values: new Float64Array(n).fill(1, n - 1),
  };
  const system = { matrix, load: new Float64Array(n), constraints };
  expect(Math.min(...solveSystem({ ...system, kind: 'linear' }).u)).toBeLessThan(-0.5);
  expect(
    maxDifference(solved(fluxCorrected(system, muasLimiter())).u, constraints.values),
  ).toBeLessThan(1e-9);
});

test.each([
  [{ limiter: 'mua' }, 1, /Did you mean "muas"/],
  [{ limiter: 'muas', gamma: 2 }, 1, /Unknown key "gamma"/],
  [{ limiter: 'bjk', gamma: -1 }, 1, /gamma must be a positive number/],
  [{}, 2, /needs degree 1/],
])('%o at degree %i is refused', (options, degree, message) => {
  expect(() => afc(lagrangeSpace(grids.quads, { degree }), layer, options)).toThrow(message);
});

test('what a limiter would misread is refused', () => {
  const space = lagrangeSpace(grids.triangles);
  const equation = { diffusion: 1 };
  expect(() => afc(bubbleSpace(space), equation)).toThrow(/without bubbles/);
  expect(() => afc(space, equation, { lumpReaction: 'no' })).toThrow(/true or false/);
  expect(() => afc(space, equation, { limiter: bjkLimiter([1, 2]) })).toThrow(
    /each of the 121 rows/,
  );
  expect(() => bjkGamma(space, 'hul')).toThrow(/"hull"/);
});
