import { readVtu } from '@fem/io';
import { converge, outputFiles, solutionFigure, solve } from '@fem/problem';
import { expect, test } from 'vitest';
import { hemkerWidth } from './layer-width.js';
import { load } from './load.js';

test('hemker on agglomerated polygons has the accepted layer width, and balances', () => {
  const { report } = solve(load('hemker/hemker-polygons'), { threads: 1 });
  expect(report.mesh.cells).toBe(2000);
  expect(Math.abs(hemkerWidth(report) / 0.072 - 1)).toBeLessThan(0.1);
  expect(Math.abs(report.fluxes.outlet / 2 - 1)).toBeLessThan(0.01);
  expect(Math.abs(report.balance)).toBeLessThan(1e-11);
  expect(report.figures.oscMax).toBeLessThan(0.2);
});

test('gaussian-peak has the published penalty, and the peak to five digits', () => {
  const { report } = solve(load('gaussian-peak', 'method.condition=false'), { threads: 1 });
  expect(report).toMatchObject({ degree: 30, unknowns: 544 });
  expect(report.figures.largestPenalty).toBeCloseTo(61.69, 2);
  expect(report.errors.l2).toBeLessThan(1e-5);
});

const quintic = {
  mesh: { rectangle: { cells: 2 } },
  equation: { diffusion: 1, source: 'manufactured' },
  exact: 'x^5 + y',
  boundary: [{ on: 'all', dirichlet: 'x^5 + y' }],
  probes: [[0.123, 0.456]],
};

test('auto takes dg above degree 4, where probes and norms are still exact', () => {
  const { report } = solve({ ...quintic, element: { degree: 5 } });
  expect(report.method).toMatchObject({ name: 'dg', degree: 5, space: 'total' });
  expect(report.probes[0]).toBeCloseTo(0.123 ** 5 + 0.456, 12);
  expect(report.norms.h1Semi).toBeCloseTo(Math.sqrt(25 / 9 + 1), 11);
  expect(report.means.boundaries.top).toBeCloseTo(7 / 6, 12);
  expect(() => solve({ ...quintic, element: { degree: 5 }, method: 'supg' })).toThrow(
    /dg takes higher/,
  );
});

test('a study of dg shows its orders', () => {
  const { levels } = converge({ ...quintic, element: { degree: 2 }, method: 'dg' }, { levels: 4 });
  expect(levels.at(-1).orders.l2).toBeGreaterThan(2.8);
  expect(levels.at(-1).orders.h1Semi).toBeCloseTo(2, 1);
});

test('a file keeps both values at a jump', () => {
  const result = solve({
    mesh: { rectangle: { cells: 2, shape: 'quad' } },
    equation: { velocity: [1, 0] },
    boundary: [{ on: 'left', dirichlet: 'y > 0.5' }],
    element: { degree: 'y > 0.5 ? 3 : 1' },
  });
  const { mesh, data } = readVtu(outputFiles(result, 'jump.vtu')[0].content);
  const onJump = data[0].values.filter((_, vertex) => mesh.coordinates[2 * vertex + 1] === 0.5);
  expect(Array.from(onJump, (value) => Math.abs(+value.toFixed(10))).sort()).toEqual([
    ...Array(4).fill(0),
    ...Array(8).fill(1),
  ]);
  expect(() => solutionFigure(result)).not.toThrow();
});

test('a run in time reports its own unknowns, and the bounds of the data and not of their projection', () => {
  const { report } = solve({
    mesh: { interval: { cells: 10 } },
    equation: { velocity: [1] },
    boundary: [{ on: 'left', periodic: 'right' }],
    element: { degree: 6 },
    time: { initial: 'x > 0.25 and x < 0.55', end: 0.1, step: 0.01 },
  });
  expect(report).toMatchObject({ unknowns: 70, bounds: { lower: 0, upper: 1, kept: false } });
  expect(report.integral).toBeCloseTo(0.3, 12);
});
