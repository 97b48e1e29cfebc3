import {
  agglomerate,
  boxMesh,
  intervalMesh,
  rectangleMesh,
  refineLocally,
  voronoiMesh,
} from '@fem/mesh';
import { distortedMesh, fittedOrder, renumberedMesh } from '@fem/testing';
import { expect, test } from 'vitest';
import { DG_PENALTIES } from '../src/index.js';
import { planeWave, power, sine, solveDg } from './helpers.js';

const shuffled = (mesh) => renumberedMesh(distortedMesh(mesh, 1), 2);
const hanging = (shape) =>
  refineLocally(rectangleMesh({ cells: 2, shape }), { where: (x, y) => x + y < 0.7, levels: 2 });

const meshes = {
  intervals: intervalMesh({ x: [0, 0.1, 0.5, 1] }),
  triangles: shuffled(rectangleMesh({ cells: 3 })),
  quads: shuffled(rectangleMesh({ cells: 3, shape: 'quad' })),
  tetrahedra: shuffled(boxMesh({ cells: 2 })),
  hexahedra: shuffled(boxMesh({ cells: 2, shape: 'hexahedron' })),
  polygons: voronoiMesh({ cells: 12, relax: 3 }),
  polyhedra: voronoiMesh({ z: [0, 1], cells: 4, relax: 1 }),
  agglomerates: agglomerate(shuffled(rectangleMesh({ cells: 8 })), { cells: 5 }),
  'hanging triangles': hanging('triangle'),
  'hanging quads': hanging('quad'),
};

function expectExact(mesh, degree, options, data) {
  const { exact, equation } = planeWave(mesh.dimension, power(degree), data);
  const { measures, fluxes } = solveDg(
    mesh,
    { ...equation, form: data?.form },
    { degree, ...options },
  );
  const { l2, maxNodal } = measures.errors(exact);
  expect(Math.max(l2, maxNodal), JSON.stringify({ degree, ...options })).toBeLessThan(1e-11);
  expect(Math.abs(fluxes.balance)).toBeLessThan(1e-10);
}

test.each(Object.keys(meshes))('polynomials of the degree are reproduced on %s', (name) => {
  const mesh = meshes[name];
  for (const degree of mesh.dimension === 3 ? [1, 2] : [1, 2, 3, 6]) expectExact(mesh, degree);
  expectExact(mesh, 2, { space: 'total', symmetry: -1, upwind: 0.5 }, { form: 'conservative' });
});

test.each(DG_PENALTIES)(
  'the penalty %s is consistent, for each symmetry and a full tensor',
  (penalty) => {
    const diffusion = [
      [2, 0.5],
      [0.5, 1],
    ];
    for (const symmetry of [1, 0, -1]) {
      const options = { penalty, symmetry, projectedFlux: symmetry === 0 };
      expectExact(meshes.polygons, 3, options, { diffusion });
    }
  },
);

test('the projected flux is exact for a full tensor in 3D', () => {
  const diffusion = [
    [2, 0.5, -0.3],
    [0.5, 1, 0.4],
    [-0.3, 0.4, 0.8],
  ];
  expectExact(meshes.tetrahedra, 2, { projectedFlux: true }, { diffusion });
});

test('degrees may differ from cell to cell', () => {
  const { exact, equation } = planeWave(2, power(2));
  const degree = Array.from({ length: 12 }, (_, k) => 2 + ((5 * k) % 7));
  const { measures, data, system } = solveDg(meshes.polygons, equation, { degree });
  expect(system.load.length).toBe(degree.reduce((sum, p) => sum + ((p + 1) * (p + 2)) / 2, 0));
  expect(measures.errors(exact).maxNodal).toBeLessThan(1e-10);
  expect(new Set(data.find(({ name }) => name === 'degree').values)).toEqual(new Set(degree));
});

test('hanging quads keep Q_p', () => {
  const exact = (x, y) => x * y;
  const equation = { diffusion: 1, boundary: [{ on: 'all', dirichlet: exact }] };
  expect(solveDg(meshes['hanging quads'], equation).measures.errors(exact).l2).toBeLessThan(1e-12);
});

test.each([1, 2, 3, 4])('degree %i has its orders on Voronoi meshes', (degree) => {
  const { exact, equation } = planeWave(2, sine);
  const counts = [16, 50, 150];
  const errors = counts.map((cells) =>
    solveDg(voronoiMesh({ cells, relax: 20 }), equation, { degree }).measures.errors(exact),
  );
  const sizes = counts.map((cells) => cells ** -0.5);
  const orderOf = (key) =>
    fittedOrder(
      sizes,
      errors.map((error) => error[key]),
    );
  expect(orderOf('l2')).toBeGreaterThan(degree + 0.7);
  expect(orderOf('h1Semi')).toBeGreaterThan(degree - 0.15);
  expect(errors[2].l2).toBeLessThan(0.1 * 0.05 ** degree);
});

test('pure transport has at least the order p + ½', () => {
  const { exact, equation } = planeWave(2, sine, { diffusion: 0 });
  const errors = [4, 8, 16].map(
    (cells) =>
      solveDg(shuffled(rectangleMesh({ cells })), equation, { degree: 2 }).measures.errors(exact)
        .l2,
  );
  expect(fittedOrder([4, 2, 1], errors)).toBeGreaterThan(2.5);
  expect(errors[2]).toBeLessThan(1e-4);
});

test('a high degree reaches rounding level, on cells that fill little of their bounding box', () => {
  const { exact, equation } = planeWave(2, sine);
  const ell = {
    ...rectangleMesh({ cells: 2 }),
    polytopes: { count: 2, ofCell: Int32Array.of(0, 0, 0, 0, 0, 0, 1, 1) },
  };
  for (const mesh of [rectangleMesh({ cells: 1 }), ell]) {
    const { measures } = solveDg(mesh, equation, { degree: 16 });
    expect(measures.errors(exact).maxNodal).toBeLessThan(1e-11);
    const [inside, outside] = measures.valuesAt([
      [0.3141, 0.2718],
      [2, 0],
    ]);
    expect(inside).toBeCloseTo(exact(0.3141, 0.2718, 0), 11);
    expect(outside).toBeUndefined();
  }
});

test('the projected flux converges where the diffusion is singular', () => {
  // Example 4 of Dong, Georgoulis and Pryer (2018): hyperbolic below y = 0, parabolic above.
  const exact = (x, y) =>
    Math.sin((Math.PI * (1 + y)) / 2) * Math.exp(-x - (y > 0 ? (Math.PI ** 2 * x ** 3) / 12 : 0));
  const equation = {
    diffusion: [
      [0, 0],
      [0, (x, y) => (y > 0 ? x * x : 0)],
    ],
    velocity: [1, 0],
    reaction: 1,
    boundary: [{ on: 'all', dirichlet: exact }],
  };
  const meshOf = (cells) => rectangleMesh({ x: [-1, 1], y: [-1, 1], cells, shape: 'quad' });
  const options = { degree: 2, space: 'total', projectedFlux: true };
  const errors = [8, 16].map(
    (n) => solveDg(meshOf(n), equation, options).measures.errors(exact).l2,
  );
  expect(fittedOrder([2, 1], errors)).toBeGreaterThan(2.5);
  expect(errors[1]).toBeLessThan(1e-2);
  expect(() => solveDg(meshOf(4), equation)).toThrow(/singular in the cell at .*projectedFlux/);
});
