import { interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, fittedOrder, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { errors, norms } from '../src/index.js';
import { grids, solveGalerkin } from './solving.js';

const cases = Object.keys(grids).flatMap((shape) => [1, 2, 3, 4].map((degree) => [shape, degree]));

test.each(cases)('%s of degree %i converges at its order', (shape, degree) => {
  const { dimension } = grids[shape](1);
  const [a, b, c] = [1, 0.8, -0.6].map((value, m) => (m < dimension ? value : 0));
  const exact = (x, y, z) => Math.exp(a * x + b * y + c * z);
  const velocity = [2, 1, 1].slice(0, dimension);
  const rate = -(a * a + b * b + c * c) + 2 * a + b + c + 3;
  const equation = {
    diffusion: 1,
    velocity,
    reaction: 3,
    source: (x, y, z) => rate * exact(x, y, z),
    boundary: [{ on: 'all', dirichlet: exact }],
  };

  const counts = dimension < 3 ? [4, 8] : degree === 1 ? [4, 6] : [2, 3];
  const found = counts.map((cells) => {
    const { space, u } = solveGalerkin(grids[shape](cells), equation, { degree });
    return errors(space, u, exact);
  });
  const order = (key) =>
    fittedOrder(
      counts.map((cells) => 1 / cells),
      found.map((entry) => entry[key]),
    );
  expect(Math.abs(order('l2') - (degree + 1))).toBeLessThan(0.15);
  expect(Math.abs(order('h1Semi') - degree)).toBeLessThan(0.15);
  expect(found[1].l2).toBeLessThan(counts[1] ** -(degree + 1));
});

test.each(Object.keys(grids))('the norms of 1 + 2x on %s cells are exact', (shape) => {
  const space = lagrangeSpace(distortedMesh(grids[shape](3), 1));
  const { integral, l2, h1Semi } = norms(
    space,
    interpolate(space, (x) => 1 + 2 * x),
  );
  expect(maxDifference([integral, l2, h1Semi], [2, Math.sqrt(13 / 3), 2])).toBeLessThan(1e-13);
});
