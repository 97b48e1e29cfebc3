import { errors } from '@fem/assembly';
import { boxMesh, intervalMesh, rectangleMesh, streamlineMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import {
  distortedMesh,
  fittedOrder,
  maxDifference,
  renumberedMesh,
  seededRandom,
} from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { orientedSupg, supg } from '../src/index.js';

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

function solveFor(space, equation, exact, options) {
  const system = orientedSupg(
    space,
    { boundary: [{ on: 'all', dirichlet: exact }], ...equation },
    options,
  );
  const { u, warnings } = solveSystem(system);
  return { u, warnings, error: maxDifference(u, interpolate(space, exact)) };
}

/** A grid of congruent triangles, with x moved by `shear` times y. */
function sheared(shear, diagonal) {
  const mesh = rectangleMesh({ cells: 6, diagonal });
  const coordinates = mesh.coordinates.map((value, k, all) =>
    k % 2 ? value : value + shear * all[k + 1],
  );
  return renumberedMesh({ ...mesh, coordinates }, 1);
}

describe('degree 1', () => {
  test('is the upwind scheme in 1D', () => {
    const discrete = (x) => x - (11 ** Math.round(10 * x) - 1) / (11 ** 10 - 1);
    const space = lagrangeSpace(intervalMesh({ cells: 10 }));
    expect(
      solveFor(space, { diffusion: 0.01, velocity: [1], source: 1 }, discrete).error,
    ).toBeLessThan(1e-14);
  });

  test.each([
    [[1, 0, 0], (x, y, z) => +(y + 2 * z > 1.1)],
    [[0, 0, -1], (x, y) => +(x + y > 0.6)],
    [[2, 2, 2], (x, y, z) => +(x - y > 0.1 || z - y > 0.3)],
  ])('carries a jump along %j through tetrahedra without smearing', (velocity, jump) => {
    const { error, warnings } = solveFor(lagrangeSpace(boxMesh({ cells: 4 })), { velocity }, jump);
    expect(error).toBeLessThan(1e-14);
    expect(warnings).toEqual([]);
  });

  test.each([2, 3])('keeps the bounds on aligned %iD meshes without obtuse angles', (dimension) => {
    for (let seed = 0; seed < 12; seed++) {
      const random = seededRandom(seed);
      const lines = () => Array.from({ length: 6 }, (_, k) => (k + 0.8 * random()) / 6);
      const mesh =
        dimension === 2
          ? rectangleMesh({ x: lines(), y: lines() })
          : boxMesh({ x: lines(), y: lines(), z: lines() });
      const speed = (x, y) => (-1) ** seed * (1.1 + Math.sin(5 * x + 3 * y));
      const reaction = seed % 4 < 2 ? 0 : 100 * random();
      const { u, warnings } = solveSystem(
        orientedSupg(lagrangeSpace(renumberedMesh(mesh, seed)), {
          diffusion: 10 ** (-10 * random()),
          velocity: Array.from({ length: dimension }, (_, m) =>
            m === seed % dimension ? speed : 0,
          ),
          reaction,
          source: reaction * random(),
          boundary: [
            { on: 'all', dirichlet: (x, y, z) => +(Math.sin(40 * x + 30 * y + 20 * z) > 0) },
          ],
        }),
      );
      expect(Math.min(...u)).toBeGreaterThanOrEqual(-1e-13);
      expect(Math.max(...u)).toBeLessThanOrEqual(1 + 1e-13);
      expect(warnings).toEqual([]);
    }
  });

  test.each(['acute', 'obtuse', 'general'])(
    'with layerCorrection %s is exact for an outflow layer',
    (layerCorrection) => {
      for (const [shear, diagonal] of [
        [-0.4, 'right'],
        [0.3, 'left'],
        [0, 'right'],
        [0, 'left'],
      ]) {
        for (const eps of [10, 0.1, 0.02, 1e-12]) {
          for (const sense of [1, -1]) {
            // b·n times the distance from the outflow side.
            const depth = (x, y) =>
              (((sense > 0 ? 1 : 0) - x + shear * y) * sense) / (1 + shear * shear);
            const layer = (x, y) => (depth(x, y) < 1e-9 ? 1 : Math.exp(-depth(x, y) / eps));
            const equation = { diffusion: eps, velocity: [sense, 0] };
            const space = lagrangeSpace(sheared(shear, diagonal));
            const { error, warnings } = solveFor(space, equation, layer, { layerCorrection });
            expect(error, `${[shear, diagonal, eps, sense]}`).toBeLessThan(1e-12);
            expect(warnings).toEqual([]);
            if (eps === 0.1) expect(solveFor(space, equation, layer).error).toBeGreaterThan(0.05);
          }
        }
      }
    },
  );

  test('general keeps the bounds where a streamline ends in a corner', () => {
    const space = lagrangeSpace(rectangleMesh({ cells: 6 }));
    const equation = { diffusion: 0.05, velocity: [1, 1] };
    const data = (x, y) => +(x === 1 || y === 1);
    const [a, b] = [0.2, 0.8].map((cornerRho) =>
      solveFor(space, equation, data, { layerCorrection: 'general', cornerRho }),
    );
    expect(maxDifference(a.u, b.u)).toBeGreaterThan(1e-3);
    expect(Math.min(...a.u)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...a.u)).toBeLessThanOrEqual(1);
  });

  test('with obtuse angles opposite the flow edges, the correction made for them keeps the signs', () => {
    const { coordinates, ...rest } = sheared(-0.5, 'right');
    const flat = {
      ...rest,
      coordinates: coordinates.map((value, k) => (k % 2 ? 0.4 * value : value)),
    };
    const warns = (layerCorrection) => {
      const equation = { diffusion: 0.02, velocity: [1, 0] };
      return solveFor(lagrangeSpace(flat), equation, () => 0, { layerCorrection }).warnings.length;
    };
    expect(['none', 'acute', 'obtuse', 'general'].map(warns)).toEqual([1, 1, 0, 0]);
  });
});

test('degree 2 reproduces a quadratic if the velocity is linear and along the edges', () => {
  const exact = (x, y) => x * x - 3 * x * y + 2 * y * y + x;
  const b = (x, y) => -1 - x - 2 * y;
  const equation = {
    diffusion: [
      [0.02, 0.01],
      [0.01, 0.03],
    ],
    velocity: [b, 0],
    reaction: 2,
    source: (x, y) => -0.1 + b(x, y) * (2 * x - 3 * y + 1) + 2 * exact(x, y),
  };
  const space = lagrangeSpace(sheared(0.3, 'rows'), { degree: 2 });
  expect(solveFor(space, equation, exact).error).toBeLessThan(1e-13);
});

test('degree 2 leaves one difference along the flow in each row', () => {
  const space = lagrangeSpace(sheared(0.3, 'left'), { degree: 2 });
  const { matrix, constraints } = orientedSupg(space, {
    velocity: [(x, y) => 1 + x + y, 0],
    boundary: [{ on: 'all', dirichlet: 0 }],
  });
  constraints.fixed.forEach((isFixed, row) => {
    const entries = matrix.values.subarray(matrix.rowStart[row], matrix.rowStart[row + 1]);
    if (!isFixed) expect(entries.filter((value) => Math.abs(value) > 1e-12)).toHaveLength(2);
  });
});

// Straight edges drop a part of a curved flow, so degree 2 gains an order only in a parallel one.
test.each([
  [1, 'curved', 1],
  [2, 'curved', 1],
  [2, 'parallel', 2],
])('degree %i in a %s flow has the order %i', (degree, kind, order) => {
  const velocity =
    kind === 'curved' ? (x, y) => [1 + y, 0.5 + x * x] : (x, y) => [2 + 2 * x * y, 1 + x * y];
  const exact = (x, y) => Math.sin(2 * x + y);
  const source = (x, y) => {
    const [bx, by] = velocity(x, y);
    return 5e-3 * exact(x, y) + (2 * bx + by) * Math.cos(2 * x + y);
  };
  const spacings = [0.1, 0.05, 0.025];
  const l2 = spacings.map((spacing) => {
    const space = lagrangeSpace(streamlineMesh({ outline: SQUARE, velocity, spacing }), { degree });
    const components = [0, 1].map((m) => (x, y) => velocity(x, y)[m]);
    const { u } = solveFor(space, { diffusion: 1e-3, velocity: components, source }, exact);
    return errors(space, u, exact).l2;
  });
  expect(fittedOrder(spacings, l2)).toBeGreaterThan(order - 0.15);
  expect(l2[2]).toBeLessThan(0.025 ** order);
});

test.each([1, 2])('degree %i is the Galerkin method where nothing flows', (degree) => {
  const space = lagrangeSpace(rectangleMesh({ cells: 4 }), { degree });
  const equation = { diffusion: 1, source: (x) => x, boundary: [{ on: 'left', dirichlet: 0 }] };
  const [a, b] = [orientedSupg, supg].map((method) => solveSystem(method(space, equation)));
  expect(maxDifference(a.u, b.u)).toBeLessThan(1e-14);
  expect(a.warnings).toEqual([]);
});

test.each([
  [rectangleMesh({ cells: 8 }), [1, 0.1], /stray from the flow by 5.7°/],
  [distortedMesh(rectangleMesh({ cells: 8 }), 1), [1, 0], /aligned with the flow/],
  [sheared(0.8, 'right'), [1, 0], /obtuse angles/],
])('it warns on a mesh that breaks its assumptions (%#)', (mesh, velocity, message) => {
  const { warnings } = solveFor(lagrangeSpace(mesh), { diffusion: 1e-3, velocity }, () => 0);
  expect(warnings[0]).toMatch(message);
});

test.each([
  [rectangleMesh({ shape: 'quad' }), 1, {}, /triangle or tetrahedron/],
  [boxMesh({ cells: 1 }), 2, {}, /degree 2 only on triangles/],
  [boxMesh({ cells: 1 }), 1, { layerCorrection: 'general' }, /only for degree 1 on triangles/],
  [rectangleMesh({}), 1, { cornerRho: 1 }, /between 0 and 1/],
  [rectangleMesh({}), 1, { cornerRho: 0.2 }, /only with layerCorrection: general/],
])('what it cannot do is refused (%#)', (mesh, degree, options, message) => {
  expect(() => orientedSupg(lagrangeSpace(mesh, { degree }), {}, options)).toThrow(message);
});
