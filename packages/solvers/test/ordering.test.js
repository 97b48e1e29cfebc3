import { expect, test } from 'vitest';
import { eliminationTree } from '../src/direct/elimination-tree.js';
import { nestedDissection } from '../src/direct/ordering/dissection.js';
import { graphOf } from '../src/direct/ordering/graph.js';
import { build, gridPositions, lagrangePattern, randomSparse } from './direct-matrices.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

function analyse(matrix, positions) {
  const graph = graphOf(matrix);
  const order = nestedDissection(graph, positions);
  const rank = new Int32Array(order.length).fill(-1);
  order.forEach((vertex, j) => (rank[vertex] = j));
  expect(rank.includes(-1), 'the order is a permutation').toBe(false);
  const { below } = eliminationTree(graph, order, rank);
  return { rank, below, fill: sum(below) };
}

/** The entries below each diagonal of L, by playing the elimination out on sets. */
function countByElimination({ rowCount, rowStart, columns }, rank) {
  const later = Array.from({ length: rowCount }, () => new Set());
  const join = (a, b) => a !== b && later[Math.min(a, b)].add(Math.max(a, b));
  for (let i = 0; i < rowCount; i++) {
    for (const j of columns.subarray(rowStart[i], rowStart[i + 1])) join(rank[i], rank[j]);
  }
  for (const set of later) for (const a of set) for (const b of set) join(a, b);
  return later.map((set) => set.size);
}

test('counts the columns of the factor exactly, in unsymmetric and disconnected patterns', () => {
  for (let seed = 0; seed < 30; seed++) {
    const matrix = randomSparse(1 + 7 * seed, seed % 3, seed, { permuted: seed % 2 === 0 });
    const { rank, below } = analyse(matrix);
    expect([...below]).toEqual(countByElimination(matrix, rank));
  }
});

const SIDE = 121;
const linear = lagrangePattern(SIDE - 1, 1);
// What dissection by grid lines leaves in L, to two terms (George 1973).
const CLASSICAL_FILL = SIDE ** 2 * ((31 / 4) * Math.log2(SIDE) - 73 / 3);

test.each([
  ['uniform', 1.1, (x, y) => [x, y]],
  ['tiny', 1.1, (x, y) => [1e-12 * x, 1e-12 * y]],
  ['huge and far away', 1.1, (x, y) => [1e12 * (x + 1e4), 1e12 * y]],
  ['stretched', 1.1, (x, y) => [1e4 * x, y]],
  ['graded', 1.1, (x, y) => [x ** 6, 1 - (1 - y) ** 4]],
  ['turned', 1.2, (x, y) => [0.9 * x - 0.4 * y, 0.4 * x + 0.9 * y]],
  [
    'a thin curved layer',
    1.35,
    (x, y) => [(1e3 + y) * Math.cos(5 * x), (1e3 + y) * Math.sin(5 * x)],
  ],
  ['all in one point', 1.2, () => [1, 1]],
  ['not given', 1.2, undefined],
])('keeps the fill low when the positions are %s', (_name, allowance, place) => {
  const { fill } = analyse(linear, place && gridPositions(SIDE, place));
  expect(fill / CLASSICAL_FILL).toBeLessThan(allowance);
});

test.each([2, 3, 4])('separates elements of degree %i by single lines of nodes', (degree) => {
  const { below } = analyse(lagrangePattern((SIDE - 1) / degree, degree), gridPositions(SIDE));
  // The widest front is half a line against a whole one.
  expect(Math.max(...below)).toBeLessThan(1.65 * SIDE);
});

test('makes hardly any fill in a star, or in many small stars', () => {
  for (const arms of [5000, 9]) {
    const matrix = build(5000, (add) => {
      for (let i = 0; i < 5000; i++) add(i, i - (i % arms), 1);
    });
    expect(analyse(matrix).fill).toBeLessThan(5050);
  }
});
