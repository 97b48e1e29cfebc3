import { solve } from '@fem/problem';
import { expect, test } from 'vitest';
import { hemkerWidth } from './layer-width.js';
import { load } from './load.js';

const run = (name, ...set) => solve(load(name, ...set), { threads: 1 }).report;

test('adaptive-layer meets its tolerance, with an estimate above the error on every mesh', () => {
  const { estimate, estimator, adapt, warnings } = run('adaptive-layer');
  expect([estimate <= 0.02, estimator.guaranteed, warnings]).toEqual([true, true, []]);
  for (const mesh of adapt) expect(mesh.estimate).toBeGreaterThan(mesh.errors.energy);
  expect(estimate).toBeLessThan(2 * adapt.at(-1).errors.energy);
});

test('the adapted Hemker mesh gives the accepted layer width', () => {
  expect(Math.abs(hemkerWidth(run('hemker/adaptive')) / 0.072 - 1)).toBeLessThan(0.03);
});

test('rotating-front keeps its bounds, and fills the sector that it has swept', () => {
  const { bounds, integral } = run('rotating-front', 'time.end=0.3', 'adapt.maxLevel=4');
  expect(bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  expect(integral).toBeCloseTo(0.3 / 2, 1);
});
