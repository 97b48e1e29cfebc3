import { boundaryFluxes, errors, galerkin, ofSolution } from '@fem/assembly';
import { diagonalOf } from '@fem/core';
import { boxMesh, buildMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { residualOf, solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { distortedMesh, fittedOrder, lastDigitsOff, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { boundPreserving } from '../src/index.js';
import { boundaryLayer, bump, crossed, interiorLayer, jumpingData } from './benchmarks.js';
import { range, smooth, violation } from './benchmarks.js';
import {
  galerkinExtremes,
  holeMinimum,
  richardsonSteps,
  smoothErrors,
  smoothSteps,
} from '@fem/published/barrenechea-et-al-nodally-bound-preserving';

const bounds = [0, 1];
const clip = (u) => u.map((value) => Math.max(0, Math.min(1, value)));

function solve(space, equation, options = {}, nonlinear = {}) {
  const system = boundPreserving(space, equation, { bounds, ...options });
  const solution = solveSystem(system, { nonlinear });
  expect(solution.converged).toBe(true);
  return { system, ...solution };
}

/** The largest r/a_ii that the optimality conditions forbid. */
function optimalityGap(system, u) {
  const diagonal = diagonalOf(system.matrix ?? system.frozenMatrix(u));
  const { lower, upper } = system.bounds;
  return residualOf(system, u).reduce((most, r, i) => {
    const isExcused = (u[i] === lower[i] && r < 0) || (u[i] === upper[i] && r > 0);
    if (system.constraints.fixed[i] || isExcused) return most;
    return Math.max(most, Math.abs(r / diagonal[i]));
  }, 0);
}

describe('the reaction benchmarks', () => {
  test.each(smoothErrors)('smooth, degree %i on %i²', (degree, n, l2, h1) => {
    const space = crossed(n, degree);
    const found = errors(space, solve(space, smooth).u, bump);
    expect(lastDigitsOff(found.l2, l2)).toBeLessThan(0.51);
    expect(lastDigitsOff(found.h1Semi, h1)).toBeLessThan(0.51);
  });

  const space = crossed(50);

  test.each(galerkinExtremes)('layers at ε = %d need one linear solve', (eps, max, min) => {
    for (const [equation, end, printed] of [
      [boundaryLayer(eps), 1, max],
      [jumpingData(eps), 0, min],
    ]) {
      const plain = solveSystem(galerkin(space, equation)).u;
      const { system, u, iterations } = solve(space, equation);
      expect(lastDigitsOff(range(plain)[end], printed)).toBeLessThan(0.51);
      expect([violation(u), iterations]).toEqual([0, 0]);
      expect(maxDifference(u, clip(plain))).toBeGreaterThan(0.0095);
      expect(maxDifference(u, clip(plain))).toBeLessThan(0.04);
      expect(optimalityGap(system, u)).toBeLessThan(1e-11);
      expect(optimalityGap(system, clip(plain))).toBeGreaterThan(1e-3);
    }
  });

  test('an admissible Galerkin solution is the answer', () => {
    const plain = solveSystem(galerkin(space, boundaryLayer(1e-4))).u;
    expect(maxDifference(solve(space, boundaryLayer(1e-4)).u, plain)).toBeLessThan(1e-11);
  });

  const paperRule = { criterion: 'increment', tolerance: 1e-12 };

  test.each(richardsonSteps)('richardson with α = %d, ω = %d', (alpha, omega, least, most) => {
    const options = { solver: 'richardson', alpha, omega };
    const { u, iterations } = solve(space, jumpingData(1e-6), options, paperRule);
    expect(maxDifference(u, solve(space, jumpingData(1e-6)).u)).toBeLessThan(4e-10);
    expect(iterations).toBeGreaterThanOrEqual(least);
    expect(iterations).toBeLessThanOrEqual(most);
  });

  test.each(smoothErrors)('smooth, degree %i on %i²: richardson needs a small α', (degree, n) => {
    const options = { bounds, solver: 'richardson', omega: 1 };
    const { iterations } = solve(crossed(n, degree), smooth, { ...options, alpha: 0.1 }, paperRule);
    expect(iterations).toBeGreaterThanOrEqual(smoothSteps[0]);
    expect(iterations).toBeLessThanOrEqual(smoothSteps[1]);
    const printed = boundPreserving(crossed(n, degree), smooth, options);
    expect(
      solveSystem(printed, { nonlinear: { ...paperRule, maxIterations: 100 } }).converged,
    ).toBe(false);
  });

  test('richardson diverges with ω = 1, unless it may halve it', () => {
    const [small, equation] = [crossed(12), boundaryLayer(1e-7)];
    const fixed = boundPreserving(small, equation, { bounds, solver: 'richardson', omega: 1 });
    expect(solveSystem(fixed, { nonlinear: { maxIterations: 200 } }).converged).toBe(false);
    const { u } = solve(small, equation, { solver: 'richardson' });
    expect(maxDifference(u, solve(small, equation).u)).toBeLessThan(1e-6);
  });

  test('anisotropic diffusion with a cubic reaction', () => {
    const { coordinates, cellVertices } = rectangleMesh({ cells: 45, diagonal: 'left' });
    const isNear = (x, y) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 1 / 18 + 1e-9;
    const nodes = cellVertices.filter((_, k) => {
      const corners = cellVertices.subarray(k - (k % 3), k - (k % 3) + 3);
      return !corners.every((v) => isNear(coordinates[2 * v], coordinates[2 * v + 1]));
    });
    const blocks = [{ shape: 'triangle', nodesPerCell: 3, nodes }];
    const holed = lagrangeSpace(buildMesh({ points: coordinates, pointDimension: 2, blocks }).mesh);
    const cross = (99e-5 * Math.sqrt(3)) / 4;
    const equation = {
      diffusion: [
        [75.25e-5, cross],
        [cross, 25.75e-5],
      ],
      reaction: ofSolution((u) => u * u),
      boundary: [{ on: 'all', dirichlet: (x, y) => 2 * isNear(x, y) }],
    };
    const { system, u } = solve(holed, equation, { bounds: [0, 2] });
    const [least] = range(solveSystem(galerkin(holed, equation)).u);
    expect(lastDigitsOff(least, holeMinimum)).toBe(0);
    expect(range(u)).toEqual([0, 2]);
    expect(optimalityGap(system, u)).toBeLessThan(1e-6);
    const other = solve(holed, equation, { bounds: [0, 2], solver: 'richardson' });
    expect(maxDifference(u, other.u)).toBeLessThan(1e-5);
  });
});

describe('on random meshes', () => {
  const meshes = {
    intervals: intervalMesh({ cells: 12 }),
    triangles: rectangleMesh({ cells: [7, 7] }),
    quads: rectangleMesh({ cells: [6, 6], shape: 'quad' }),
    tetrahedra: boxMesh({ cells: [3, 3, 3] }),
  };
  const cases = Object.keys(meshes).flatMap((name) => [1, 2, 3].map((degree) => [name, degree]));

  test.each(cases)('%s of degree %i keep the bounds that Galerkin breaks', (name, degree) => {
    for (const seed of [1, 2]) {
      const space = lagrangeSpace(distortedMesh(meshes[name], seed), { degree });
      const velocity = [1, 0.6, 0.3].slice(0, space.mesh.dimension);
      const boundary = [{ on: 'all', dirichlet: (x) => Number(x < 0.3) }];
      for (const equation of [boundaryLayer(1e-7), { diffusion: 1e-4, velocity, boundary }]) {
        const { system, u } = solve(space, equation, { bounds: 'data' });
        expect(violation(solveSystem(galerkin(space, equation)).u)).toBeGreaterThan(0.05);
        expect(violation(u)).toBe(0);
        expect(optimalityGap(system, u)).toBeLessThan(1e-7);
      }
    }
  });
});

test.each([1, 2, 3])('degree %i keeps order k + ½ with a velocity, on active bounds', (degree) => {
  const exact = (x, y) => Math.sin(4 * (y - 0.4 * x)) ** 2;
  const equation = { velocity: [1, 0.4], boundary: [{ on: ['left', 'bottom'], dirichlet: exact }] };
  const sizes = [6, 12, 24];
  const found = sizes.map((n) => {
    const space = lagrangeSpace(rectangleMesh({ cells: [n, n] }), { degree });
    return errors(space, solve(space, equation).u, exact).l2;
  });
  expect(-fittedOrder(sizes, found)).toBeGreaterThan(degree + 0.5);
  expect(found[2]).toBeLessThan(0.15 ** (degree + 1));
});

test('a varying bound is an obstacle, with the exact contact set in 1D', () => {
  // −u″ = −2 above the obstacle x − 1 touches it on [1, 2].
  const exact = (x) => x - 1 + Math.max(0, 1 - x, x - 2) ** 2;
  const space = lagrangeSpace(intervalMesh({ x: [0, 3], cells: 300 }));
  const equation = { diffusion: 1, source: -2, boundary: [{ on: 'all', dirichlet: exact }] };
  const { system, u } = solve(space, equation, { bounds: [(x) => x - 1, null] });
  expect(errors(space, u, exact).maxNodal).toBeLessThan(1e-10);
  // The obstacle supplies what the source takes from the contact set.
  expect(boundaryFluxes(system, u).balance).toBeCloseTo(2, 8);
});

test('bad bounds and options are refused', () => {
  const build =
    (options, equation = interiorLayer) =>
    () =>
      boundPreserving(crossed(4), equation, options);
  expect(build({ bounds: [0, 0.5] })).toThrow(/contradict the Dirichlet data: at \(0, 0.75\)/);
  expect(build({ bounds: [1, 0] })).toThrow(/lower bound first/);
  expect(build({})).toThrow(/must be \[lower, upper\]/);
  expect(build({ bounds, omega: 0.5 })).toThrow(/richardson only/);
  expect(build({ bounds: 'data' }, { ...smooth, reaction: -1 })).toThrow(/imply no bounds/);
  expect(() => solve(crossed(4), { diffusion: 1 })).toThrow(/Nothing fixes the level/);
});

test('Dirichlet data may miss a bound by rounding', () => {
  const boundary = [{ on: 'all', dirichlet: (x, y) => -bump(x, y) }];
  const { u } = solve(crossed(4), { ...smooth, boundary }, { bounds: [0, null] });
  expect(range(u)[0]).toBe(0);
});
