import * as thesis from '@fem/published/heydari-2024-monotone-schemes';
import { lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { cancer, gangs, least, massOf, most, run, square, sweepsOf } from './models.js';

const tissue = (cells) => square([0, 20], cells);
const damped = { nonlinear: { solver: 'fixed-point' } };

test.each(thesis.maxima)('paper I: the maxima of Figure $figure', ({ mu, chi, values }) => {
  const fields = cancer({ mu, chi, diffusion: 0.1, ode: 'galerkin' });
  const steps = run(tissue(32), fields, 'galerkin', { end: 35, step: 1 });
  // Half a unit of the fourth digit; and 1e-6 more, since 0.1348502 is printed as 0.1348.
  thesis.maximaTimes.forEach((time, k) => {
    const half = 0.5 * 10 ** (2 - values[k].length);
    expect(Math.abs(most(steps[time].u) - values[k])).toBeLessThan(
      half + 1e-6 * (values[k] === '0.1348'),
    );
  });
});

test.each([8, 16, 32])('paper II: Table 1 on %i² squares', (cells) => {
  const last = run(tissue(cells), cancer(), 'low-order', { end: 50, step: 1 }).at(-1);
  const means = ['c', 'p', 'u'].map((name) => massOf(last, name) / 400);
  expect(maxDifference(means, thesis.means[cells].map(Number))).toBeLessThan(1e-8);
});

test('paper II: Tables 2 and 3 for τ = 1, by the damped sweep', () => {
  const steps = run(tissue(16), cancer(), 'low-order', { end: 50, step: 1, ...damped });
  const corner = Object.values(steps[50].fields).map((values) => values.at(-1));
  expect(corner.map((value, k) => lastDigitsOff(value, thesis.cornerValues[1][k]))).toEqual([
    0, 0, 0,
  ]);
  expect(thesis.iterationTimes.map((time) => steps[time].iterations - 1)).toEqual(
    thesis.iterationCounts[1],
  );
});

test('paper IV: at χ = 3 fct keeps the mass and the sign, and galerkin turns negative', () => {
  const town = square([-6, 6], 32);
  const steps = run(town, gangs(3), 'fct', { end: 30, step: 1 });
  for (const name of ['u', 'v']) {
    expect(least(steps.map(({ fields }) => least(fields[name])))).toBeGreaterThan(0);
    expect(massOf(steps[30], name) / massOf(steps[0], name)).toBeCloseTo(1, 11);
  }
  expect(lastDigitsOff(massOf(steps[30], 'u') / 144, thesis.gangLimits[0].values[0])).toBe(0);
  expect(least(run(town, gangs(3), 'galerkin', { end: 30, step: 1 })[30].u)).toBeLessThan(-1e-3);
});

test.each(['auto', 'anderson'])(
  '%s reaches the solution of the damped sweep in fewer sweeps',
  (solver) => {
    const [slow, quick] = [damped, { nonlinear: { solver } }].map((options) =>
      run(tissue(16), cancer(), 'fct', { end: 8, step: 1, ...options }),
    );
    for (const name of ['c', 'p', 'u'])
      expect(maxDifference(slow[8].fields[name], quick[8].fields[name])).toBeLessThan(1e-6);
    expect(sweepsOf(quick)).toBeLessThan(sweepsOf(slow) / 3);
  },
);

test('the sweeps of auto hardly grow with the mesh, where the damped ones diverge', () => {
  const first = (cells, options) =>
    run(square([0, 5], cells), cancer(), 'low-order', { end: 1, step: 1, ...options });
  expect(sweepsOf(first(32))).toBeLessThan(1.5 * sweepsOf(first(8)));
  expect(() => first(32, { nonlinear: { solver: 'fixed-point', maxIterations: 100 } })).toThrow(
    /step to t = 1 did not converge in 100 sweeps: the field u/,
  );
});
