import { errors, galerkin, ofSolution } from '@fem/assembly';
import { multiply } from '@fem/core';
import { boxMesh, intervalMesh, rectangleMesh, referenceCells, Shape } from '@fem/mesh';
import { residualOf, solveSystem } from '@fem/solvers';
import { cellQuadrature, evaluateAt, interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference, renumberedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { BalancedWeights } from '../src/balanced-weights.js';
import { afc, blendedLps, edgeDiffusion } from '../src/index.js';
import { skewConvection } from '@fem/published/barrenechea-burman-karakatsani-blended-lps';
import {
  edgeDiffusionSteps,
  edgeDiffusionTables,
  edgeEnergyError,
  sineProblem,
} from '@fem/published/barrenechea-burman-karakatsani-2016-edge-diffusion';

const METHODS = {
  smuas: (space, equation) => afc(space, equation, { limiter: 'smuas' }),
  mc: (space, equation) => afc(space, equation, { limiter: 'mc' }),
  'edge-diffusion': (space, equation) => edgeDiffusion(space, equation),
  'balanced edge-diffusion': (space, equation) =>
    edgeDiffusion(space, equation, { weights: 'linearity-preserving' }),
  // An end cell in 1D has a single inner facet, which must bring all the diffusion that it needs.
  'blended-lps': (space, equation) =>
    blendedLps(space, equation, { c0: space.mesh.dimension === 1 ? 1 : 0.5, p: 4 }),
  'blended-lps by kuzmin': (space, equation) => blendedLps(space, equation, { switch: 'kuzmin' }),
};

const uniform = (d) =>
  [intervalMesh({ cells: 9 }), rectangleMesh({ cells: 8 }), boxMesh({ cells: 4 })][d - 1];
const random = (d, seed) => renumberedMesh(distortedMesh(uniform(d), seed), seed);
const flow = (d) => [0.8, -0.5, 0.3].slice(0, d);

function solve(system, nonlinear = { tolerance: 1e-11 }) {
  const { u, converged } = solveSystem(system, { nonlinear });
  expect(converged).toBe(true);
  return u;
}

describe.each([1, 2, 3])('in %iD', (d) => {
  test.each([
    ['smuas', random(d, 1)],
    ['balanced edge-diffusion', random(d, 2)],
    ['mc', uniform(d)],
    ['edge-diffusion', uniform(d)],
    ['blended-lps', uniform(d)],
  ])('%s returns a linear solution', (name, mesh) => {
    const exact = (x, y, z) => 2 * x + 3 * y - z;
    const source = exact(...flow(d), 0, 0);
    const space = lagrangeSpace(mesh);
    const equation = {
      diffusion: 0.01,
      velocity: flow(d),
      source,
      boundary: [{ on: 'all', dirichlet: exact }],
    };
    expect(
      maxDifference(solve(METHODS[name](space, equation)), interpolate(space, exact)),
    ).toBeLessThan(1e-9);
  });

  // Without diffusion, no method asks anything of the angles of the mesh.
  test.each(Object.keys(METHODS).slice(0, -1))('%s keeps the bounds on random meshes', (name) => {
    for (const seed of [3, 4]) {
      const diffusion = name === 'smuas' ? 10 ** -seed * 50 : 0;
      const boundary = [{ on: 'all', dirichlet: (x, y) => (x + y < 0.9 ? 1 : 0) }];
      const u = solve(
        METHODS[name](lagrangeSpace(random(d, seed)), {
          diffusion,
          velocity: flow(d),
          reaction: seed - 3,
          boundary,
        }),
      );
      expect(Math.min(...u)).toBeGreaterThan(-1e-8);
      expect(Math.max(...u)).toBeLessThan(1 + 1e-8);
    }
  });

  test.each(['mc', 'edge-diffusion', 'blended-lps'])(
    '%s keeps them with diffusion on random mesh lines',
    (name) => {
      const next = seededRandom(d);
      const [x, y, z] = [0, 1, 2].map(() =>
        Array.from({ length: d === 3 ? 5 : 9 }, (_, i) => (i + 0.4 * next()) / 8),
      );
      const mesh =
        d === 1 ? intervalMesh({ x }) : d === 2 ? rectangleMesh({ x, y }) : boxMesh({ x, y, z });
      const boundary = [{ on: 'all', dirichlet: (x, y) => (x + y < 0.5 ? 1 : 0) }];
      const u = solve(
        METHODS[name](lagrangeSpace(mesh), { diffusion: 0.01, velocity: flow(d), boundary }),
      );
      expect(Math.min(...u)).toBeGreaterThan(-1e-8);
      expect(Math.max(...u)).toBeLessThan(1 + 1e-8);
    },
  );

  test.each(Object.keys(METHODS))('%s has a consistent residual, matrix and Jacobian', (name) => {
    const space = lagrangeSpace(random(d, 5));
    const system = METHODS[name](space, {
      diffusion: 1e-3,
      velocity: flow(d),
      reaction: 1,
      boundary: [{ on: 'left', dirichlet: 0 }],
    });
    const next = seededRandom(6);
    const [u, direction] = [0, 1].map(() => Float64Array.from({ length: space.dofCount }, next));
    const [behind, ahead] = [-1e-7, 1e-7].map((step) =>
      residualOf(
        system,
        u.map((value, i) => value + step * direction[i]),
      ),
    );
    const slope = behind.map((value, i) => (value - ahead[i]) / 2e-7);
    expect(maxDifference(multiply(system.jacobian(u), direction), slope)).toBeLessThan(1e-6);

    const partial = new Float64Array(u.length);
    for (let i = 0; i < u.length; i++) system.partialResidual(u, Int32Array.of(i), partial);
    expect(partial).toEqual(residualOf(system, u));
    expect(
      maxDifference(
        multiply(system.frozenMatrix(u), u).map((value) => -value),
        partial,
      ),
    ).toBeLessThan(1e-13);
    expect(
      Math.abs(
        multiply(
          system.frozenMatrix(u),
          u.map(() => 1),
        ).reduce((a, b) => a + b) - 1,
      ),
    ).toBeLessThan(1e-12);
  });
});

describe.each(Object.keys(METHODS).slice(0, -1))('%s', (name) => {
  test('does not see the seam of periodic sides', () => {
    const space = lagrangeSpace(uniform(2), { periodic: [['left', 'right']] });
    const [near, far] = [0, 0.5].map((shift) => {
      const boundary = [
        { on: ['bottom', 'top'], dirichlet: (x) => Math.sin(2 * Math.PI * (x - shift) + 1) },
      ];
      const u = solve(METHODS[name](space, { diffusion: 0.01, velocity: [1, 0.6], boundary }));
      return evaluateAt(
        space,
        u,
        [0.05, 0.3].map((x) => [x + shift, 0.6]),
      );
    });
    expect(maxDifference(near, far)).toBeLessThan(1e-8);
  });

  test('solves data that depend on the solution', () => {
    const space = lagrangeSpace(uniform(2));
    const [varying, constant] = [ofSolution((u) => 0.01 * (1 + u * u)), 0.01].map((diffusion) =>
      solve(METHODS[name](space, { ...skewConvection, diffusion })),
    );
    expect(Math.min(...varying)).toBeGreaterThan(-1e-8);
    expect(Math.max(...varying)).toBeLessThan(1 + 1e-8);
    expect(maxDifference(varying, constant)).toBeGreaterThan(1e-3);
  });
});

test('balanced weights meet the optimality conditions, also where the floor holds', () => {
  const next = seededRandom(7);
  let floored = 0;
  for (let trial = 0; trial < 200; trial++) {
    const floor = [0.1, 0.9, 2][trial % 3];
    const vectors = Array.from({ length: 6 }, (_, j) => {
      const [angle, length] = [j + next(), 10 ** (2 * next())];
      return [length * Math.cos(angle), 1e-6 * length * Math.sin(angle), 0];
    });
    const solver = new BalancedWeights(2, floor);
    solver.solve(vectors.flat());
    const weights = vectors.map((_, j) => solver.weight(j));
    for (const m of [0, 1]) {
      const terms = vectors.map((t, j) => weights[j] * t[m]);
      expect(Math.abs(terms.reduce((a, b) => a + b)) / Math.hypot(...terms)).toBeLessThan(1e-12);
    }
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(floor);
    if (weights.includes(floor)) floored++;
  }
  expect(floored).toBeGreaterThan(100);
});

const ANDERSON = {
  solver: 'anderson',
  matrix: 'updated',
  depth: 5,
  damping: 0.5,
  criterion: 'residual',
};

test.each(edgeDiffusionTables)(
  'edge diffusion gives Table $table at levels 4 and 5',
  ({ eps, mesh, levels }) => {
    const problem = sineProblem(eps);
    for (const [level, relative] of [
      [4, 0.005],
      [5, mesh.shift ? 0.0012 : 0.0004],
    ]) {
      const space = lagrangeSpace(rectangleMesh({ cells: 2 ** (level - 1), ...mesh }));
      const system = edgeDiffusion(space, { ...problem.equation, quadrature: 9 });
      const u = solve(system, ANDERSON);
      const norms = errors(space, u, problem.exact, { quadrature: 9 });
      const rule = cellQuadrature(referenceCells[Shape.interval], 9);
      [norms.l2, norms.h1Semi, edgeEnergyError(system, u, eps, norms, rule)].forEach((error, k) => {
        const printed = levels[level][k];
        expect(Math.abs(error - printed)).toBeLessThan(Math.max(relative * printed, 6.5e-5));
      });
    }
  },
);

test.each([1, 10])('the damped fixed point takes the steps of Table 5 for p = %i', (p) => {
  const { equation } = sineProblem(1e-6);
  const space = lagrangeSpace(rectangleMesh({ cells: 16 }));
  const nonlinear = {
    solver: 'fixed-point',
    matrix: 'updated',
    damping: 0.1,
    criterion: 'residual',
    initial: solve(galerkin(space, equation)),
  };
  const { iterations } = solveSystem(edgeDiffusion(space, equation, { p }), { nonlinear });
  expect(Math.abs(iterations - edgeDiffusionSteps[p])).toBeLessThanOrEqual(2);
});

test('the linear diffusion of blended-lps keeps the bounds from c0 = 0.2 on', () => {
  const space = lagrangeSpace(rectangleMesh({ cells: 32 }));
  const overshoot = (c0) =>
    Math.max(...solve(blendedLps(space, skewConvection, { switch: 'diffusion', c0 }))) - 1;
  expect(overshoot(0.2)).toBeLessThan(1e-12);
  expect(overshoot(0.1)).toBeCloseTo(0.19, 2);
});

test('what cannot be honoured is refused', () => {
  const quads = lagrangeSpace(rectangleMesh({ cells: 2, shape: 'quad' }));
  for (const name of ['smuas', 'edge-diffusion', 'blended-lps'])
    expect(() => METHODS[name](quads, {})).toThrow(/has quad cells/);
  const space = lagrangeSpace(uniform(2));
  expect(() => edgeDiffusion(space, {}, { p: 0.5 })).toThrow(/at least 1/);
  expect(() => edgeDiffusion(space, {}, { weightFloor: 0.2 })).toThrow(/linearity-preserving only/);
  expect(() => blendedLps(space, {}, { switch: 'projection', c0: 1 })).toThrow(/"c0"/);
});
