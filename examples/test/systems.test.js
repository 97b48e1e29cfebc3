import { solve } from '@fem/problem';
import { endemicState } from '@fem/published/heydari-2024-monotone-schemes';
import { expect, test } from 'vitest';
import { load } from './load.js';

function run(name, ...set) {
  const { report } = solve(load(name, ...set), { threads: 1 });
  expect(report).toMatchObject({ converged: true, warnings: [] });
  return report.fields;
}

test.each([
  ['cancer-invasion', 'mesh.rectangle.cells=16'],
  ['cancer-invasion-3d', 'mesh.box.cells=6'],
])('%s stays positive, and the cells multiply while the tissue goes', (name, coarser) => {
  const [early, late] = [1, 4].map((end) => run(name, coarser, `time.end=${end}`));
  for (const field of Object.values(late)) expect(field.bounds.violation).toBe(0);
  expect(late.c.max).toBeLessThanOrEqual(1);
  expect(late.c.integral).toBeLessThan(early.c.integral);
  expect(late.u.integral).toBeGreaterThan(1.5 * early.u.integral);
});

test('rival-gangs keeps each gang whole, and one the mirror image of the other', () => {
  const { u, v } = run('rival-gangs', 'time.end=1', 'time.step=0.25');
  expect(u.integral).toBeCloseTo(14.4 + Math.PI, 6);
  expect(v.max).toBeCloseTo(u.max, 7);
  expect(u.min).toBeGreaterThan(0);
});

test('sirc-influenza comes close to the endemic state', () => {
  const values = Object.values(run('sirc-influenza')).map(({ integral }) => integral);
  values.forEach((value, k) => expect(value / endemicState[k]).toBeCloseTo(1, 3));
});

test('reacting-solutes makes as much salt as it loses acid, and lets the rest out', () => {
  const { acid, salt } = run(
    'reacting-solutes',
    'mesh.rectangle.cells=[16,16]',
    'time={end: 200, step: 20, scheme: backward-euler}',
  );
  const net = ({ fluxes }) => fluxes.left + fluxes.right;
  expect(net(salt)).toBeGreaterThan(0.05);
  expect(net(acid)).toBeCloseTo(-net(salt), 4);
});
