import { galerkin } from '@fem/assembly';
import { residualOf } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { bubble, ggls, gls, supg, usfem } from '../src/index.js';
import { dirichlet, grid, gridSpace, polynomialProblem, SHAPES, solved } from './solving.js';

const gap = (first, second) => maxDifference(solved(first), solved(second));

function flowProblem({ mesh: { dimension } }, reaction) {
  const velocity = [1, -0.5, 0.3].slice(0, dimension);
  return { diffusion: 0.01, velocity, reaction, source: 1, boundary: dirichlet((x) => x * x) };
}

test.each([
  ['gls', 'supg', gls, supg],
  ['usfem', 'bubble', usfem, bubble],
])('on simplices %s is %s, unless there is a reaction', (_, __, first, second) => {
  for (const shape of ['interval', 'triangle', 'tetrahedron']) {
    const space = lagrangeSpace(distortedMesh(grid(shape, 3), 2));
    const gapFor = (c) =>
      gap(first(space, flowProblem(space, c)), second(space, flowProblem(space, c)));
    expect(gapFor(0)).toBeLessThan(1e-12);
    expect(gapFor(5)).toBeGreaterThan(1e-4);
  }
});

test.each(SHAPES)('gls and usfem scale a pure reaction on %s cells by 1 ± τc', (shape) => {
  const space = gridSpace(shape, 2);
  const equation = { reaction: 2, source: (x) => x };
  const u = interpolate(space, (x, y) => x * x + y);
  const plain = residualOf(galerkin(space, equation), u);
  const scaledBy = (factor, system) =>
    maxDifference(
      residualOf(system, u),
      plain.map((r) => factor * r),
    );
  // (∫φ)²/(|T| ∫φ²) for the bubble φ.
  const share = { triangle: 0.7, tetrahedron: 33 / 56 }[shape] ?? (5 / 6) ** space.mesh.dimension;
  expect(scaledBy(1.2, gls(space, equation, { tau: 0.1 }))).toBeLessThan(1e-14);
  expect(scaledBy(0.8, usfem(space, equation, { tau: 0.1 }))).toBeLessThan(1e-14);
  expect(scaledBy(1 - share, usfem(space, equation))).toBeLessThan(1e-14);
});

test.each([
  ['quad', 5 / 144],
  ['hexahedron', 25 / 1296],
])('tau: bubble on a unit %s is %f/ε', (shape, tau) => {
  const space = gridSpace(shape, 1);
  const u = interpolate(space, (x, y) => x * y);
  const [byName, byValue] = ['bubble', 100 * tau].map((value) =>
    residualOf(usfem(space, flowProblem(space, 0), { tau: value }), u),
  );
  expect(maxDifference(byName, byValue)).toBeLessThan(1e-13);
});

test.each(['convective', 'conservative'])('bubble is degree 2 in 1D, in the %s form', (form) => {
  const equation = { ...polynomialProblem(1, 3, { form }).equation, quadrature: 7 };
  const [linear, quadratic] = [1, 2].map((degree) => gridSpace('interval', 5, degree));
  const isVertex = interpolate(quadratic, (x) => Math.round(10 * x) % 2 === 0);
  const atVertices = solved(galerkin(quadratic, equation)).filter((_, i) => isVertex[i]);
  expect(maxDifference(solved(bubble(linear, equation)), atVertices)).toBeLessThan(1e-11);
});

test.each([100, 1, 1e-2, 1e-4, 1e-8])('ggls is nodally exact in 1D for ε = %s', (eps) => {
  const space = gridSpace('interval', 10);
  const exact = (x) => Math.exp(-x * Math.sqrt(3 / eps));
  const u = solved(ggls(space, { diffusion: eps, reaction: 3, boundary: dirichlet(exact) }));
  expect(maxDifference(u, interpolate(space, exact))).toBeLessThan(1e-13);
});

test.each(SHAPES)('ggls adds the diffusion τc² on %s cells', (shape) => {
  const space = gridSpace(shape, 3);
  const equation = { diffusion: 1e-3, reaction: 2, source: 1, boundary: dirichlet(0) };
  const diffused = galerkin(space, { ...equation, diffusion: 0.041 });
  expect(gap(ggls(space, equation, { tau: 0.01 }), diffused)).toBeLessThan(1e-13);
  expect(gap(gls(space, equation, { gradient: true }), ggls(space, equation))).toBeLessThan(1e-13);
});

test.each([
  [bubble, 'quad', 1, {}, /triangle/],
  [bubble, 'triangle', 2, {}, /degree 1/],
  [bubble, 'triangle', 1, { diffusion: 0 }, /diffusion or reaction/],
  [bubble, 'triangle', 1, { diffusion: () => 0 }, /cell 0, near/],
  [bubble, 'triangle', 1, { quadrature: 2 }, /degree 6 or more/],
  [usfem, 'triangle', 2, {}, /degree 1/],
  [usfem, 'triangle', 1, { reaction: -100 }, /cell 0, near/],
  [ggls, 'triangle', 2, {}, /degree 1/],
  [ggls, 'triangle', 1, { quadrature: 2 }, /degree 4 or more/],
])('%o refuses %ss of degree %i with %o', (method, shape, degree, change, message) => {
  const space = gridSpace(shape, 2, degree);
  expect(() => method(space, { ...flowProblem(space, 0), ...change })).toThrow(message);
});
