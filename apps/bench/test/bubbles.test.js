import { compile, parse } from '@fem/expression';
import { expect, test } from 'vitest';
import { keepingMeans } from '../src/reproduce/papers/john-schmeyer-2008-time-dependent/bubbles.js';

// The means of xy², by hand, over the cells at the origin of a grid of unit squares.
test.each([
  ['quad', [1 / 2, 1 / 2], 1 / 4, 4 / 9, 1 / 6],
  ['triangle', [2 / 3, 1 / 3], 1 / 3, 9 / 20, 2 / 15],
  ['triangle', [1 / 3, 2 / 3], 1 / 3, 9 / 20, 1 / 5],
])('the start keeps the mean of the %s at %j', (shape, centre, plain, bubbleMean, mean) => {
  const start = compile(keepingMeans(parse('x*y^2'), shape, 1), ['x', 'y']);
  expect(start(1, 1)).toBeCloseTo(1, 13);
  expect(plain + bubbleMean * (start(...centre) - plain)).toBeCloseTo(mean, 13);
});
