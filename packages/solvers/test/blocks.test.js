import { matrixFromTriplets, multiply } from '@fem/core';
import { maxDifference, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { solveLinear } from '../src/index.js';

/** A chain of blocks of sizes 1 to 4, each fed by the one before. A diagonal block needs pivoting. */
function chain(count) {
  const random = seededRandom(1);
  const blockStart = new Int32Array(count + 1);
  for (let b = 0; b < count; b++) blockStart[b + 1] = blockStart[b] + 1 + (b % 4);
  const [rows, columns, values] = [[], [], []];
  for (let b = 0; b < count; b++) {
    const [first, end] = blockStart.subarray(b);
    for (let i = first; i < end; i++) {
      const large = i === first ? i : end + first - i;
      for (let j = blockStart[Math.max(0, b - 1)]; j < end; j++) {
        rows.push(i);
        columns.push(j);
        values.push(j === large ? 4 : j === i ? 0 : -random() / 2);
      }
    }
  }
  const n = blockStart[count];
  const matrix = matrixFromTriplets(n, n, rows, columns, values);
  const x = Float64Array.from({ length: n }, random);
  const positions = { dimension: 1, coordinates: x.map((_, i) => i), blockStart };
  return { matrix, x, b: multiply(matrix, x), positions };
}

test('ILU by blocks solves a block triangular system at once', () => {
  const { matrix, x, b, positions } = chain(200);
  const solution = solveLinear(matrix, b, { solver: 'iterative', positions });
  expect(solution).toMatchObject({ algorithm: 'gmres+block-ilu', iterations: 1 });
  expect(maxDifference(solution.x, x)).toBeLessThan(1e-12);
});

test('blocks are only a hint: right or wrong, they change no result', () => {
  const { matrix, x, b, positions } = chain(200);
  const { blockStart: right } = positions;
  for (const blockStart of [
    right,
    right.with(5, right[5] + 1),
    right.with(5, 0),
    right.slice(0, -1),
  ]) {
    const solution = solveLinear(matrix, b, {
      solver: 'direct',
      positions: { ...positions, blockStart },
    });
    expect(maxDifference(solution.x, x)).toBeLessThan(1e-12);
  }
});
