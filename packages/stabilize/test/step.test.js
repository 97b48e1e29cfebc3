import { sampleAtDofs } from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import { residualOf } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { expect, test } from 'vitest';
import { sold, supg } from '../src/index.js';

// Linear levels that differ by a constant have one residual everywhere, so on squares the formulas
// of John and Schmeyer (2008) can be worked by hand. The flow is along x, and ∇u = (3, 4).
const [h, length, theta, eps, speed, source, rise] = [0.25, 0.1, 0.6, 1e-3, 2, 1, 0.3];
const space = lagrangeSpace(rectangleMesh({ cells: [4, 4], shape: 'quad' }));
const previous = sampleAtDofs(space, (x, y) => 3 * x + 4 * y);
const u = previous.map((value) => value + rise);
const equation = {
  diffusion: eps,
  velocity: [speed, 0],
  source: (x, y, z, t) => source + t,
  time: length,
  step: { from: 0, length, theta, previous },
};
const k = theta * length;
const [b, e, d] = [k * speed, k * eps, h * Math.SQRT2];
const R = rise + length * (3 * speed - source - theta * length);
const newR = rise + length * (3 * speed - source - length);
const taus = {
  codina: (h * h) / (4 * e + 2 * h * b + h * h),
  'franca-valentin': (h * h) / (Math.max(h * h, 6 * e) + Math.max(6 * e, 2 * h * b)),
  klr: Math.min(h / (2 * b), 1, (h * h) / e),
};

/** What one system adds to the left side of the step beyond another, tested with u. */
function added(more, less) {
  const [r, s] = [more, less].map((system) => residualOf(system, u));
  return k * u.reduce((sum, value, i) => sum + value * (s[i] - r[i]), 0);
}

test.each(Object.entries(taus))('supg with %s adds τ (R, θΔt b·∇v)', (tau, value) => {
  const [more, less] = [tau, 0].map((tau) => supg(space, equation, { tau }));
  expect(added(more, less)).toBeCloseTo(value * R * 3 * b, 12);
});

// The chord of a square along (3, 4) is 5h/4. Across the flow |∇u|² is 16, and in all 25.
test.each([
  [{ variant: 'klr02-2' }, 16 * ((0.4 * d * R) / 10 - e)],
  [{ variant: 'klr02-2', residual: 'new-level' }, 16 * ((0.4 * d * newR) / 10 - e)],
  [{ variant: 'c93' }, 16 * ((0.4 * d * R) / 10 - (e * R) / (3 * b))],
  [{ variant: 'be02-2' }, (16 * taus.klr * b * b * R) / (5 * b + R)],
  [{ variant: 'jsw87' }, 16 * (b * h ** 1.5 - e)],
  [{ variant: 'yzbeta' }, (16 * 1.25 * h * R) / 10],
  [
    { variant: 'yzbeta', beta: 2, reference: 3, direction: 'isotropic' },
    (25 * R * (0.625 * h) ** 2) / 3,
  ],
])('sold with %j adds its diffusion to the new level', (options, energy) => {
  const plain = supg(space, equation, { tau: 'klr' });
  expect(added(sold(space, equation, options), plain)).toBeCloseTo(energy, 12);
});
