import { solve } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { layerWidth } from './layer-width.js';

function run(name, ...set) {
  const path = fileURLToPath(new URL(`../${name}.yaml`, import.meta.url));
  return solve(loadProblem(path, { set }), { threads: 1 }).report;
}

test('adaptive-layer meets its tolerance, with an estimate above the error on every mesh', () => {
  const { estimate, estimator, adapt, warnings } = run('adaptive-layer');
  expect([estimate <= 0.02, estimator.guaranteed, warnings]).toEqual([true, true, []]);
  for (const mesh of adapt) expect(mesh.estimate).toBeGreaterThan(mesh.errors.energy);
  expect(estimate).toBeLessThan(2 * adapt.at(-1).errors.energy);
});

test('the adapted Hemker mesh gives the accepted layer width', () => {
  expect(Math.abs(layerWidth(run('hemker/adaptive')) / 0.072 - 1)).toBeLessThan(0.03);
});

test('rotating-front keeps its bounds, and fills the sector that it has swept', () => {
  const { bounds, integral } = run('rotating-front', 'time.end=0.3', 'adapt.maxLevel=4');
  expect(bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  expect(integral).toBeCloseTo(0.3 / 2, 1);
});
