import { seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import * as core from '../src/index.js';

describe('sparse matrix', () => {
  test.each([1, 2, 3])('agrees with a dense matrix (seed %i)', (seed) => {
    const random = seededRandom(seed);
    const draw = (limit) => Array.from({ length: 40 }, () => Math.floor(random() * limit));
    const [rows, columns, values] = [draw(7), draw(5), draw(9)];
    const dense = Array.from({ length: 7 }, () => Array(5).fill(0));
    values.forEach((value, k) => (dense[rows[k]][columns[k]] += value));

    const matrix = core.matrixFromTriplets(7, 5, rows, columns, values);
    const entry = (m, i, j) => m.values[core.findEntry(m, i, j)] ?? 0;
    const transposed = core.transpose(matrix);
    expect(dense.map((row, i) => row.map((_, j) => entry(matrix, i, j)))).toEqual(dense);
    expect(dense.map((row, i) => row.map((_, j) => entry(transposed, j, i)))).toEqual(dense);
    expect([...core.diagonalOf(matrix)]).toEqual(dense.map((row, i) => row[i] ?? 0));
    expect([...core.multiply(matrix, Float64Array.of(1, 2, 3, 4, 5))]).toEqual(
      dense.map((row) => row.reduce((sum, value, j) => sum + value * (j + 1), 0)),
    );
  });

  test('names a triplet outside the matrix', () => {
    expect(() => core.matrixFromTriplets(2, 2, [0, 2], [0, 0], [1, 1])).toThrow(/1 has row 2/);
  });
});

test.each([
  ['difusion', 'diffusion'],
  ['Velocity', 'velocity'],
  ['suorce', 'source'],
  ['vel', 'velocity'],
  ['banana', undefined],
])('the nearest word to %s is %s', (word, nearest) => {
  expect(core.nearestWord(word, ['diffusion', 'velocity', 'source'])).toBe(nearest);
});

test('a computation stops at the report after an abort', () => {
  const controller = new AbortController();
  const monitor = { signal: controller.signal, onProgress: () => controller.abort() };
  expect(() => core.reportProgress(monitor, { phase: 'solving' })).toThrow(
    expect.objectContaining({ code: 'cancelled', isBadInput: false }),
  );
});

test.each([
  [() => core.checkPositive('1', 'step'), 'step must be a positive number, not "1".'],
  [() => core.checkSwitch('true', 'lump'), 'lump must be true or false, not "true".'],
  [() => core.checkWhole(5, 'degree', 1, 4), 'degree must be a whole number from 1 to 4, not 5.'],
  [() => core.checkWhole(0.5, 'times', 0), 'times must be a whole number of at least 0, not 0.5.'],
  [() => core.matrixFromTriplets(-2, 1, [], [], []), 'The number of rows must be a whole number'],
])('a bad value is quoted as it was given (%#)', (attempt, message) => {
  expect(attempt).toThrow(message);
});
