import { seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { boxMesh, buildMesh, createLocator, intervalMesh, rectangleMesh } from '../src/index.js';
import { distance, expectError, inputOf, mapped, range, shuffled } from './invariants.js';

const reference = new Float64Array(3);

test.each([
  intervalMesh(),
  rectangleMesh({ shift: 0.7 }),
  rectangleMesh({ shape: 'quad' }),
  boxMesh({ cells: 3 }),
  boxMesh({ cells: 3, shape: 'hexahedron' }),
])('the nearest point of a unit cube is the clamped one (%#)', (cube) => {
  const random = seededRandom(1);
  const jiggle = (x) => (x > 0 && x < 1 ? x + 0.02 * random() : x);
  const { mesh } = buildMesh(inputOf(cube, (point) => point.map(jiggle)));
  const locator = createLocator(mesh);
  for (let n = 0; n < 300; n++) {
    const point = range(mesh.dimension).map(() => 2 * random() - 0.5);
    const clamped = point.map((x) => Math.min(1, Math.max(0, x)));
    expect(locator.locate(point, reference) >= 0).toBe(distance(point, clamped) === 0);
    const found = locator.nearest(point, reference);
    expect(found.distance).toBeCloseTo(distance(point, clamped), 12);
    expect(distance(mapped(mesh, found.cell, reference), clamped)).toBeLessThan(1e-7);
  }
});

test('a point that rounding has put outside is found', () => {
  const locator = createLocator(rectangleMesh({ x: [0, 0.3], cells: 1, shape: 'quad' }));
  expect(locator.locate([0.1 + 0.2, -1e-13], reference)).toBe(0);
  expect([reference[0], reference[1]]).toEqual([1, 0]);
});

test('points that make no sense', () => {
  const locator = createLocator(rectangleMesh());
  expect(locator.locate([NaN, 0], reference)).toBe(-1);
  expectError(() => locator.nearest([0, Infinity], reference), 'invalid-input', /no finite/);
  expectError(() => locator.locate([0], reference), 'invalid-input', /needs 2 coordinates/);
});

test('a few queries cost a few passes, and many cost little each, on a graded mesh in any order', () => {
  const random = seededRandom(2);
  const lines = range(61).map((i) => 1.5 ** (i - 60));
  const input = inputOf(rectangleMesh({ x: lines, y: lines }));
  const { mesh } = buildMesh({ ...input, blocks: shuffled(input.blocks, random) });
  let reads = 0;
  const cellVertices = new Proxy(mesh.cellVertices, { get: (array, key) => (reads++, array[key]) });
  const locator = createLocator({ ...mesh, cellVertices });
  const readsOf = (queries) => {
    reads = 0;
    for (let n = 0; n < queries; n++) {
      const point = [0, 1].map(() => 1.5 ** (-60 * random()));
      const found = mapped(mesh, locator.locate(point, reference), reference);
      expect(Math.max(...found.map((x, k) => Math.abs(x / point[k] - 1)))).toBeLessThan(1e-12);
    }
    return reads / (mesh.dimension * 3);
  };
  expect(readsOf(3)).toBeLessThan(4.1 * mesh.cellCount);
  readsOf(100);
  expect(readsOf(1000) / 1000).toBeLessThan(20);
});
