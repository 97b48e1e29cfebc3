import { lagrangeSpace, interpolate } from '@fem/spaces';
import { distortedMesh, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { bubble, ggls, gls, mizukamiHughes, sold, supg, usfem } from '../src/index.js';
import { defect, dirichlet, grid, polynomialProblem, SHAPES, solved } from './solving.js';

const CELL_VARIANTS =
  'hmm86 tp86-1 tp86-2 gdc88 dcg91 dca03 as97 klr02-4 j90 c93 klr02-1 klr02-2 klr02-3 be02-1 be02-2';

function linearMethods(shape, degree) {
  const isSimplex = !['quad', 'hexahedron'].includes(shape);
  return [
    [supg, {}, true],
    [supg, { tau: 'franca' }, degree <= 2],
    [supg, { tau: 'outflow' }, degree === 1 && shape === 'triangle'],
    [gls, {}, true],
    [gls, { gradient: true }, degree === 1],
    [ggls, {}, degree === 1],
    [usfem, {}, degree === 1],
    [usfem, { tau: 'standard' }, degree === 2],
    [bubble, undefined, degree === 1 && isSimplex],
  ].filter(([, , applies]) => applies);
}

describe.each(SHAPES)('on distorted %s cells', (shape) => {
  const isSolid = shape.endsWith('hedron');
  const mesh = distortedMesh(grid(shape, isSolid ? 2 : 3), 7);

  test.each([1, 2, 3, 4])('the linear methods return a polynomial of degree %i', (degree) => {
    // A single cube has enough free nodes at the higher degrees.
    const space = lagrangeSpace(isSolid && degree > 2 ? grid(shape, 1) : mesh, { degree });
    for (const data of [{}, { isTensor: true, form: 'conservative' }]) {
      const { equation, exact } = polynomialProblem(mesh.dimension, degree, data);
      // The Jacobian of a distorted hexahedron raises the degree of the Galerkin integrands.
      if (shape === 'hexahedron' && degree <= 2) equation.quadrature = 2 * degree + 4;
      for (const [method, options] of linearMethods(shape, degree)) {
        const u = solved(method(space, equation, options));
        expect(maxDifference(u, interpolate(space, exact)), method.name).toBeLessThan(1e-9);
      }
    }
  });

  test.each([1, 2])('a polynomial of degree %i solves the SOLD equations', (degree) => {
    const space = lagrangeSpace(isSolid && degree > 1 ? grid(shape, 1) : mesh, { degree });
    const { equation, exact } = polynomialProblem(mesh.dimension, degree, { isTensor: true });
    const onEdges = shape === 'triangle' && degree === 1 ? ['be05-1', 'be05-2'] : [];
    for (const variant of [...CELL_VARIANTS.split(' '), ...onEdges]) {
      expect(defect(sold(space, equation, { variant }), exact), variant).toBeLessThan(1e-11);
    }
  });
});

test('a linear function solves the Mizukami–Hughes equations', () => {
  const space = lagrangeSpace(distortedMesh(grid('triangle', 6), 1));
  const exact = (x, y) => 2 * x - y;
  const equation = { diffusion: 1e-3, velocity: [2, 1], source: 3, boundary: dirichlet(exact) };
  expect(defect(mizukamiHughes(space, equation), exact)).toBeLessThan(1e-14);
  expect(defect(mizukamiHughes(space, equation), (x, y) => x * y)).toBeGreaterThan(1e-3);
});
