import { referenceCells } from '@fem/mesh';
import { describe, expect, test } from 'vitest';
import { cellQuadrature, facetQuadrature } from '../src/index.js';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const sum = (values) => values.reduce((a, b) => a + b, 0);

function exactIntegral({ isSimplex, dimension }, powers) {
  if (!isSimplex) return powers.reduce((product, p) => product / (p + 1), 1);
  return (
    powers.reduce((product, p) => product * factorial(p), 1) / factorial(sum(powers) + dimension)
  );
}

function integrate({ points, weights }, powers) {
  const at = (q) =>
    powers.reduce((product, p, m) => product * points[powers.length * q + m] ** p, 1);
  return sum(weights.map((weight, q) => weight * at(q)));
}

/** All powers of total degree `degree`, and on a cube the one with that degree in each direction. */
function powersOf({ dimension, isSimplex }, degree) {
  const split = (rest, parts) =>
    parts === 1
      ? [[rest]]
      : Array.from({ length: rest + 1 }, (_, p) =>
          split(rest - p, parts - 1).map((tail) => [p, ...tail]),
        ).flat();
  return [...split(degree, dimension), ...(isSimplex ? [] : [Array(dimension).fill(degree)])];
}

describe.each(referenceCells)('$name', (cell) => {
  test.each([0, 1, 2, 3, 4, 5, 6, 7, 10, 19])('the rule of degree %i is exact', (degree) => {
    const rule = cellQuadrature(cell, degree);
    expect(Math.min(...rule.weights, ...rule.points)).toBeGreaterThan(0);
    for (const powers of [...powersOf(cell, 0), ...powersOf(cell, degree)]) {
      expect(integrate(rule, powers) / exactIntegral(cell, powers)).toBeCloseTo(1, 12);
    }
  });

  test('the rules on its sides satisfy the divergence theorem', () => {
    for (let m = 0; m < cell.dimension; m++) {
      const powers = [1, 2, 1].slice(0, cell.dimension);
      const sides = cell.facets.map((_, side) => facetQuadrature(cell, side, 4));
      const outflow = sum(sides.map((rule) => rule.normal[m] * integrate(rule, powers)));
      expect(outflow).toBeCloseTo(
        powers[m] * exactIntegral(cell, powers.with(m, powers[m] - 1)),
        14,
      );
    }
  });
});

test('the highest degree is still exact, and the next is refused', () => {
  const [interval, triangle] = referenceCells;
  expect(101 * integrate(cellQuadrature(interval, 100), [100])).toBeCloseTo(1, 11);
  expect(
    integrate(cellQuadrature(triangle, 100), [40, 60]) / exactIntegral(triangle, [40, 60]),
  ).toBeCloseTo(1, 10);
  expect(() => cellQuadrature(interval, 101)).toThrow(/from 0 to 100/);
});
