import { expect, it } from 'vitest';
import { converge, solve } from '../src/index.js';

const linear = (mesh, method) => ({
  mesh,
  equation: { diffusion: 1, velocity: [1, 2], source: 'manufactured' },
  exact: 'x + 2*y',
  boundary: [{ on: 'all', dirichlet: 'x + 2*y' }],
  method,
});

it.each([
  [{ voronoi: { cells: 9, seed: 3, relax: 5 } }, 9, 'recovered'],
  [
    { rectangle: { cells: 2 }, refine: 1, agglomerate: { cells: 5 } },
    5,
    { name: 'composite-dg', bounds: [-1, null] },
  ],
  [{ rectangle: { cells: 2, shape: 'quad' }, hanging: { where: 'x < 0.5' } }, 10, 'galerkin'],
  [{ voronoi: { cells: 9 } }, 9, { name: 'recovered', variant: 'wrapped', base: 'supg' }],
])('reproduces a linear solution on %j', (mesh, cells, method) => {
  const { report } = solve(linear(mesh, method));
  expect(report.mesh.cells).toBe(cells);
  expect(report.errors.maxNodal).toBeLessThan(1e-10);
  expect(report.fluxes.left).toBeCloseTo(0, 9);
});

it.each([{ voronoi: { cells: 4 } }, { rectangle: { cells: 3 }, agglomerate: { cells: 4 } }])(
  'takes four times the polygons on each level of %j',
  (mesh) => {
    const { levels } = converge(linear(mesh, 'recovered'), { levels: 2 });
    expect(levels.map((level) => [level.mesh.cells, level.unknowns])).toEqual([
      [4, 12],
      [16, 48],
    ]);
  },
);
