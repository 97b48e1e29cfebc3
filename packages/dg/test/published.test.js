import { rectangleMesh } from '@fem/mesh';
import { gaussians, tables } from '@fem/published/dong-georgoulis-2021-robust-ipdg';
import { oscillations } from '@fem/published/frerichs-john-2020-dg-limiters';
import { lagrangeSpace } from '@fem/spaces';
import { lastDigitsOff } from '@fem/testing';
import { expect, test } from 'vitest';
import { dg } from '../src/index.js';
import { solveDg } from './helpers.js';

const zeroData = { diffusion: 1, boundary: [{ on: 'all', dirichlet: 0 }] };

function figuresOf(space, options, equation = zeroData) {
  const system = dg(space, equation, options);
  return system.interpret(new Float64Array(system.load.length)).figures();
}

const nine = lagrangeSpace(rectangleMesh({ x: [-1, 1], y: [-1, 1], cells: 3, shape: 'quad' }));

test.each(tables)(
  'Table %i, %s: penalty and condition number',
  (table, penalty, sigma, condition) => {
    const degree = (x, y) => (Math.hypot(x, y) < 0.1 ? 30 : gaussians[table].outer);
    const figures = figuresOf(nine, { degree, penalty, space: 'total', condition: true });
    expect(lastDigitsOff(figures.largestPenalty, sigma)).toBe(0);
    expect(lastDigitsOff(figures.condition, condition)).toBe(0);
  },
);

test('each penalty has the size of its formula, on a square that is cut in two', () => {
  const [delta, p] = [0.1, 3];
  const space = lagrangeSpace(
    rectangleMesh({ x: [0, 1 - delta, 1], cells: [2, 1], shape: 'quad' }),
  );
  const [wide, thin] = [1 - delta, delta].map((width) => (2 * p * (p + 1)) / width);
  const diameter = Math.hypot(delta, 1);
  const expected = {
    classical: (4 * p * (p + 1)) / delta,
    robust: (8 * p * (p + 1)) / (Math.sqrt(1 - delta) + Math.sqrt(delta)) ** 2,
    'diffusion-weighted': wide + thin,
    'one-sided': 4 * wide,
    'facet-size': 5 * p * p,
    'star-shaped': (8 * (diameter / (delta / 2)) * p * (p + 1)) / 2 / diameter,
    diameter: (10 * p * p) / diameter,
  };
  for (const [penalty, sigma] of Object.entries(expected))
    expect(figuresOf(space, { degree: p, penalty }).largestPenalty, penalty).toBeCloseTo(sigma, 8);

  const jumping = { ...zeroData, diffusion: (x) => (x < 1 - delta ? 1 : 3) };
  const weighted = figuresOf(space, { degree: p, penalty: 'diffusion-weighted' }, jumping);
  expect(weighted.largestPenalty).toBeCloseTo(4 * (0.75 ** 2 * wide + 0.25 ** 2 * 3 * thin), 8);
});

const skewFlow = {
  diffusion: 1e-8,
  velocity: [0.5, -Math.sqrt(0.75)],
  boundary: [{ on: 'all', dirichlet: (x, y) => +((y === 1 && x > 0) || (x === 0 && y > 0.75)) }],
};

test.each(['triangle', 'quad'].flatMap((shape) => [1, 2].map((degree) => [shape, degree])))(
  'the limiters give the oscillations of an independent computation: %s, degree %i',
  (shape, degree) => {
    const mesh = rectangleMesh({
      cells: 32,
      ...(shape === 'quad' ? { shape } : { diagonal: 'left' }),
    });
    const options = { degree, penalty: 'facet-size' };
    const { run, system } = solveDg(mesh, skewFlow, options);
    const rows = oscillations.filter((row) => row[0] === shape && row[1] === degree);
    expect(rows.length).toBeGreaterThan(4);
    for (const [, , limiter, most, mean] of rows) {
      const limited = dg(system.model.space, skewFlow, { ...options, limiter }).interpret(run.u);
      // Two of the figures lie on the edge of a rounding: 3.847e-3 and 0.30549.
      const { oscMax, oscMean } = limited.figures();
      expect(lastDigitsOff(oscMax, most), `${limiter}: ${oscMax}`).toBeLessThanOrEqual(1);
      expect(lastDigitsOff(oscMean, mean), `${limiter}: ${oscMean}`).toBeLessThanOrEqual(1);
    }
  },
);
