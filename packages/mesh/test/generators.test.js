import { expect, test } from 'vitest';
import {
  boundingBox,
  boxMesh,
  describeMesh,
  facetMidpoint,
  intervalMesh,
  meshEdges,
  rectangleMesh,
} from '../src/index.js';
import { cornersOf, expectError, pointOf, range } from './invariants.js';

test('mesh lines are exact at the ends, and vertices run along x first', () => {
  const mesh = rectangleMesh({ x: [0.1, 0.9], y: [2, 3, 7], cells: 3 });
  const x = [0.1, 0.1 + (0.8 * 1) / 3, 0.1 + (0.8 * 2) / 3, 0.9];
  expect([...mesh.coordinates]).toEqual([2, 3, 7].flatMap((y) => x.flatMap((xi) => [xi, y])));
});

test.each([
  [{}, '//////'],
  [{ diagonal: 'left' }, '\\\\\\\\\\\\'],
  [{ diagonal: 'rows' }, '//\\\\//'],
  [{ diagonal: 'chessboard' }, '/\\\\//\\'],
  [{ shift: 0 }, '//\\\\//'],
])('the diagonals of %j', (options, picture) => {
  const { count, vertices } = meshEdges(rectangleMesh({ cells: [2, 3], ...options }));
  const edges = range(count).map((e) => `${vertices[2 * e]} ${vertices[2 * e + 1]}`);
  const drawn = [0, 1, 3, 4, 6, 7].map((v) => (edges.includes(`${v} ${v + 4}`) ? '/' : '\\'));
  expect(drawn.join('')).toBe(picture);
});

test('a shift moves the interior vertices of odd lines', () => {
  const mesh = rectangleMesh({ x: [0, 2], cells: [2, 3], shift: 0.5 });
  expect(range(12).map((v) => pointOf(mesh, v)[0])).toEqual([0, 1, 2, 0, 1.5, 2, 0, 1, 2, 0, 1, 2]);
});

test('the six tetrahedra of a cube share its diagonal', () => {
  const mesh = boxMesh({ cells: 1 });
  expect(mesh.cellCount).toBe(6);
  for (const cell of range(6)) {
    expect(cornersOf(mesh, cell)).toEqual(
      expect.arrayContaining([
        [0, 0, 0],
        [1, 1, 1],
      ]),
    );
  }
});

test.each([
  [intervalMesh({ x: [0.1, 0.7] }), [1, 1]],
  [rectangleMesh({ x: [0.1, 2.1], diagonal: 'crossed' }), [1, 1, 2, 2]],
  [boxMesh({ x: [0.1, 2.1], y: [0, 3], cells: 3 }), [3, 3, 2, 2, 6, 6]],
])('each boundary covers its side exactly (%#)', (mesh, measures) => {
  const names = ['left', 'right', 'bottom', 'top', 'back', 'front'];
  const { min, max } = boundingBox(mesh);
  const midpoint = new Float64Array(3);
  expect(mesh.boundaries.map(({ name }) => name)).toEqual(names.slice(0, measures.length));
  mesh.boundaries.forEach(({ name, cells, sides }, i) => {
    expect(describeMesh(mesh).boundaries[name]).toBeCloseTo(measures[i], 13);
    cells.forEach((cell, n) => {
      facetMidpoint(mesh, cell, sides[n], midpoint);
      expect(midpoint[i >> 1]).toBe((i % 2 ? max : min)[i >> 1]);
    });
  });
});

test.each([
  [{ cell: 3 }, /Did you mean "cells"/],
  [{ cells: 0 }, /whole number above 0/],
  [{ cells: 2.5 }, /not 2.5/],
  [{ cells: [1, 2, 3] }, /list of 2/],
  [{ x: [1, 0] }, /"x" must increase/],
  [{ y: [0, NaN] }, /"y" must list/],
  [{ x: [1, 1 + 1e-15] }, /double precision/],
  [{ x: [0, 1, 2], cells: [3, 3] }, /lines of 2 cells/],
  [{ shape: 'quads' }, /Did you mean "quad"/],
  [{ diagonal: 'constructor' }, /Unknown diagonal "constructor"/],
  [{ shape: 'quad', diagonal: 'left' }, /is for triangles/],
  [{ shift: 0.5, diagonal: 'right' }, /needs the diagonal "rows"/],
  [{ shift: 1 }, /below 1/],
])('a rectangle refuses %j', (options, message) => {
  expectError(() => rectangleMesh(options), 'invalid-input', message);
});

test('too many cells are refused before anything is allocated', () => {
  expectError(() => intervalMesh({ cells: 1e15 }), 'limit-exceeded', /100 million/);
  expectError(() => boxMesh({ cells: 256 }), 'limit-exceeded', /1.01e\+8/);
});
