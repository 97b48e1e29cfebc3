import { ofSolution } from '@fem/assembly';
import {
  boxMesh,
  intervalMesh,
  meshFacets,
  facetMidpoint,
  rectangleMesh,
  voronoiMesh,
} from '@fem/mesh';
import { distortedMesh, fittedOrder, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { planeWave, power, sine, solveDg } from './helpers.js';

test.each(['convective', 'conservative'])(
  'every kind of boundary data is exact in %s form',
  (form) => {
    const { exact, flux, equation } = planeWave(2, power(2));
    const boundary = [
      { on: 'left', flux: (x, y, z) => exact(x, y, z) - flux(0)(x, y, z) },
      { on: 'right', neumann: flux(0) },
      {
        on: 'top',
        robin: { coefficient: 3, value: (x, y, z) => exact(x, y, z) + flux(1)(x, y, z) / 3 },
      },
      { on: 'bottom', dirichlet: exact },
    ];
    const mesh = voronoiMesh({ cells: 9, relax: 3 });
    const { measures, fluxes } = solveDg(mesh, { ...equation, form, boundary }, { degree: 2 });
    expect(measures.errors(exact).maxNodal).toBeLessThan(1e-11);
    const simpson = (f) => (f(0) + 4 * f(0.5) + f(1)) / 6;
    expect(fluxes.fluxes.right).toBeCloseTo(
      simpson((y) => exact(1, y, 0) - flux(0)(1, y, 0)),
      11,
    );
    expect(fluxes.fluxes.bottom).toBeCloseTo(
      simpson((x) => flux(1)(x, 0, 0) - exact(x, 0, 0) / 2),
      11,
    );
    expect(fluxes.balance).toBeCloseTo(0, 11);
    const top = mesh.boundaries.find(({ name }) => name === 'top');
    expect(measures.meanOver(top)).toBeCloseTo(
      simpson((x) => exact(x, 1, 0)),
      11,
    );
  },
);

test('the conservative form balances in a flow that has a divergence and a jump', () => {
  const equation = {
    form: 'conservative',
    diffusion: 0.01,
    velocity: [(x) => 1 + x + (x > 0.5 ? 1 : 0), (x, y) => Math.sin(3 * y)],
    source: (x, y) => Math.exp(x * y),
    boundary: [{ on: 'left', dirichlet: 1 }],
  };
  const { fluxes } = solveDg(rectangleMesh({ cells: 4 }), equation, { degree: 2 });
  expect(fluxes.fluxes.right).toBeGreaterThan(1);
  expect(fluxes.balance).toBeCloseTo(0, 11);
});

const ends = [
  { on: 'left', dirichlet: 0 },
  { on: 'right', dirichlet: 1 },
];

test('a wall of two materials is exact, whether a region or a formula gives them', () => {
  const plain = rectangleMesh({ cells: [10, 1], shape: 'quad' });
  const mesh = { ...plain, regions: [{ name: 'metal', cells: Int32Array.of(0, 1, 2) }] };
  const resistance = 0.3 / 1e6 + 0.7;
  const exact = (x) => (x < 0.3 ? x / 1e6 : 0.3 / 1e6 + x - 0.3) / resistance;
  for (const data of [
    { diffusion: 1, regions: [{ in: 'metal', diffusion: 1e6 }] },
    { diffusion: (x) => (x < 0.3 ? 1e6 : 1) },
  ]) {
    const { measures, fluxes } = solveDg(mesh, { ...data, boundary: ends });
    expect(measures.errors(exact).maxNodal).toBeLessThan(1e-12);
    expect(fluxes.fluxes.left).toBeCloseTo(1 / resistance, 8);
    expect(measures.meanOver(mesh.regions[0])).toBeCloseTo(exact(0.15), 12);
  }
});

test('conditions hold on facets inside the mesh', () => {
  const plain = rectangleMesh({ x: [0, 0.2, 0.5, 1], y: [0, 0.4, 1] });
  const { count, cells, sides } = meshFacets(plain);
  const middle = [...Array(count).keys()].filter((f) => {
    const point = [];
    facetMidpoint(plain, cells[2 * f], sides[2 * f], point);
    return point[0] === 0.5;
  });
  const pick = (list) => Int32Array.from(middle, (f) => list[2 * f + 1]);
  const sheet = { name: 'sheet', cells: pick(cells), sides: pick(sides) };
  const mesh = { ...plain, boundaries: [...plain.boundaries, sheet] };
  for (const condition of [
    { dirichlet: 1 },
    { neumann: 4 },
    { robin: { coefficient: 2, value: 3 } },
  ]) {
    const boundary = [
      { on: ['left', 'right'], dirichlet: 0 },
      { on: 'sheet', ...condition },
    ];
    const { measures, fluxes } = solveDg(mesh, { diffusion: 1, boundary });
    expect(measures.errors((x) => 1 - Math.abs(2 * x - 1)).maxNodal).toBeLessThan(1e-12);
    expect(fluxes.fluxes.sheet).toBeCloseTo(-4, 11);
  }
});

test.each([
  ['intervals', (n) => intervalMesh({ cells: n })],
  ['a strip one cell wide', (n) => rectangleMesh({ y: [0, 1 / n], cells: [n, 1] })],
  ['a bar of tetrahedra', (n) => boxMesh({ y: [0, 1 / n], z: [0, 1 / n], cells: [n, 1, 1] })],
  ['a bar of hexahedra', (n) => boxMesh({ cells: [n, 2, 1], shape: 'hexahedron' })],
])('periodic sides are joined on %s', (_, meshOf) => {
  const k = 2 * Math.PI;
  const exact = (x) => Math.sin(k * x + 1);
  const errors = [8, 16].map((n) => {
    const mesh = meshOf(n);
    const periodic = [
      ['left', 'right'],
      ['bottom', 'top'],
      ['back', 'front'],
    ].slice(0, mesh.dimension);
    const source = (x) => (0.1 * k * k + 1) * exact(x) + k * Math.cos(k * x + 1);
    const velocity = [1, 0.3, -0.2].slice(0, mesh.dimension);
    const equation = { diffusion: 0.1, velocity, reaction: 1, source };
    return solveDg(mesh, equation, { degree: 2, periodic }).measures.errors(exact).l2;
  });
  expect(fittedOrder([2, 1], errors)).toBeGreaterThan(2.7);
  expect(errors[1]).toBeLessThan(1e-3);
});

test('with nothing to fix its level, the solution has mean zero; unbalanced data are refused', () => {
  const mesh = distortedMesh(rectangleMesh({ cells: 3, shape: 'quad' }), 3);
  const boundary = [{ on: 'right', neumann: 2 }];
  const { measures } = solveDg(mesh, { diffusion: 1, source: -2, boundary }, { degree: 2 });
  expect(measures.errors((x) => x * x - 1 / 3).maxNodal).toBeLessThan(1e-11);
  expect(() => solveDg(mesh, { diffusion: 1, boundary })).toThrow(/Nothing fixes the level/);
});

test('diffusion, source and boundary data may depend on u', () => {
  // u = 1 + x solves −(u u′)′ + u³ = (1 + x)³ − 1, and radiates 16 − u⁴ + 2 at x = 1.
  const equation = {
    diffusion: ofSolution((u) => u),
    source: ofSolution((u, x) => (1 + x) ** 3 - 1 - u ** 3),
    boundary: [
      { on: 'left', dirichlet: 1 },
      { on: 'right', neumann: ofSolution((u) => 18 - u ** 4) },
    ],
  };
  const { measures, run, fluxes } = solveDg(voronoiMesh({ cells: 9, relax: 3 }), equation, {
    degree: 2,
  });
  expect(run.converged).toBe(true);
  expect(run.iterations).toBeLessThan(20);
  expect(measures.errors((x) => 1 + x).maxNodal).toBeLessThan(1e-8);
  expect(fluxes.fluxes.right).toBeCloseTo(-2, 6);
});

test('results do not depend on the unit of length, or on where the mesh lies', () => {
  const solveOn = (size, origin) => {
    const mesh = rectangleMesh({
      x: [origin, origin + size],
      y: [origin, origin + size],
      cells: 3,
    });
    const diffusion = (x) => size * (x < origin + size / 3 ? 0.1 : 1);
    return solveDg(mesh, { diffusion, velocity: [1, 0.5], boundary: ends }, { degree: 3 }).u;
  };
  for (const [size, origin] of [
    [1e-9, 0],
    [1e6, 0],
    [30, 5e6],
  ])
    expect(maxDifference(solveOn(size, origin), solveOn(1, 0))).toBeLessThan(1e-8);
});

test.each([
  ['block-ilu', 1e-6],
  ['block-multigrid', 1],
])('iterations by %s agree with the direct solver', (name, diffusion) => {
  const { equation } = planeWave(2, sine, { diffusion });
  const mesh = distortedMesh(rectangleMesh({ cells: 16 }), 1);
  const degree = (x) => (x < 0.5 ? 1 : 2);
  const [direct, iterative] = ['direct', 'iterative'].map((solver) =>
    solveDg(mesh, equation, { degree, linear: { solver } }),
  );
  expect(iterative.run.algorithm).toBe(`gmres+${name}`);
  expect(maxDifference(direct.u, iterative.u)).toBeLessThan(1e-8);
});

test('faults in the options are named', () => {
  const mesh = rectangleMesh({ cells: 2 });
  const skewed = distortedMesh(rectangleMesh({ cells: 2, shape: 'quad' }), 1);
  const faults = [
    [mesh, { degree: 31 }, /from 1 to 30, but is 31\./],
    [mesh, { degree: (x) => 2 * x }, /but is 0 in the cell at \(0.166667, 0.333333\)/],
    [mesh, { degree: [1, 2] }, /2 entries, but the mesh has 8/],
    [mesh, { penalty: 'robest' }, /robust/],
    [mesh, { penaltyFactor: 3 }, /not of robust/],
    [mesh, { symmetry: 2 }, /symmetry must be/],
    [mesh, { alphaRef: 3 }, /option of const-jump-mod, not of none/],
    [mesh, { limiter: 'lin-quad-reco' }, /needs a mesh of quads/],
    [skewed, { limiter: 'lin-quad-deriv' }, /needs parallelograms/],
    [boxMesh({ cells: 1 }), { limiter: 'const-jump' }, /only in 2D/],
    [boxMesh({ cells: 1 }), { degree: 30 }, /5456 unknowns/],
    [voronoiMesh({ cells: 9, relax: 0 }), { space: 'tensor' }, /Use space: total/],
  ];
  for (const [on, options, message] of faults)
    expect(() => solveDg(on, { diffusion: 1, reaction: 1 }, options)).toThrow(message);
  expect(() => solveDg(mesh, { diffusion: 1, quadrature: 2 }, { degree: 3 })).toThrow(/at least 5/);
});
