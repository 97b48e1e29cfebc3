import { rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { mizukamiHughes } from '../src/index.js';
import { skewInteriorLayer } from '@fem/published/john-knobloch-2005-sold';
import { dirichlet, gridSpace, solved } from './solving.js';

/** Right triangles between random mesh lines; or acute ones, from a sheared and shaken grid. */
function meshWithoutObtuseAngles(random, seed) {
  if (seed % 2) {
    const lines = () => Array.from({ length: 11 }, (_, i) => (i + 0.8 * random()) / 10);
    const diagonal = ['right', 'left', 'chessboard'][seed % 3];
    return rectangleMesh({ x: lines(), y: lines(), diagonal });
  }
  const mesh = rectangleMesh({ cells: 10, diagonal: 'left' });
  const coordinates = mesh.coordinates.map(
    (value, k, all) =>
      (k % 2 ? Math.sqrt(0.75) * value : value + all[k + 1] / 2) + 0.018 * random(),
  );
  return { ...mesh, coordinates };
}

test.each(Array.from({ length: 16 }, (_, seed) => seed))('keeps the bounds on mesh %i', (seed) => {
  const random = seededRandom(seed);
  const space = lagrangeSpace(meshWithoutObtuseAngles(random, seed));
  const [angle, bend] = [2 * Math.PI * random(), random()];
  const equation = {
    diffusion: 10 ** (-2 - 6 * random()),
    velocity: [(x, y) => Math.cos(angle + bend * y), (x) => Math.sin(angle + bend * x)],
    boundary: dirichlet((x, y) => (Math.sin(7 * x + 5 * y) > 0 ? 1 : 0)),
  };
  const u = solved(mizukamiHughes(space, equation), { tolerance: 1e-11 });
  expect(Math.min(...u)).toBeGreaterThan(-1e-9);
  expect(Math.max(...u)).toBeLessThan(1 + 1e-9);
});

test('only the original weights convect in a Dirichlet cell with two downwind vertices', () => {
  const space = gridSpace('triangle', 1);
  const equation = { velocity: [2, 1], source: 1, boundary: dirichlet(0) };
  const convected = (variant) => {
    // The flow leads into the far edge of the lower right cell, and to one vertex of the other.
    const system = mizukamiHughes(space, equation, { variant });
    const residual = new Float64Array(4);
    system.residual(new Float64Array(4), residual);
    return residual.reduce((sum, value) => sum + value);
  };
  expect(convected('original')).toBeCloseTo(1, 14);
  expect(convected('improved')).toBeCloseTo(0.5, 14);
});

test.each([
  ['quad', 1, {}, /triangle/],
  ['triangle', 2, {}, /degree 1/],
  ['triangle', 1, { reaction: 1 }, /reaction/],
  [
    'triangle',
    1,
    {
      diffusion: [
        [1, 0],
        [0, 1],
      ],
    },
    /scalar/,
  ],
  ['triangle', 1, { form: 'conservative' }, /convective/],
])('refuses %ss of degree %i with %o', (shape, degree, change, message) => {
  const space = gridSpace(shape, 2, degree);
  expect(() => mizukamiHughes(space, { ...skewInteriorLayer, ...change })).toThrow(message);
});
