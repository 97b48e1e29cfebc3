import { renumberedMesh } from '@fem/testing';
import { expect, test } from 'vitest';
import { buildMesh, describeMesh, rectangleMesh } from '../src/index.js';

test('a large mesh is renumbered for locality, and its groups and data follow', () => {
  const { coordinates, cellVertices, cellCount, vertexCount } = renumberedMesh(
    rectangleMesh({ cells: 230 }),
    1,
  );
  const firstX = (points, vertices) =>
    Float64Array.from({ length: cellCount }, (_, c) => points[2 * vertices[3 * c]]);
  const xOf = (points) => points.filter((_, k) => k % 2 === 0);
  const half = (k) => ({
    shape: 'triangle',
    nodesPerCell: 3,
    nodes: cellVertices.subarray(k * 1.5 * cellCount, (k + 1) * 1.5 * cellCount),
    groups: [k + 1],
  });
  const data = [
    { name: 'x', location: 'point', components: 1, values: xOf(coordinates) },
    { name: 'first', location: 'cell', components: 1, values: firstX(coordinates, cellVertices) },
  ];
  const built = buildMesh({
    points: coordinates,
    pointDimension: 2,
    blocks: [half(0), half(1)],
    data,
    reorder: true,
  });
  const { mesh } = built;

  expect(
    Buffer.from(built.data[0].values.buffer).equals(Buffer.from(xOf(mesh.coordinates).buffer)),
  ).toBe(true);
  expect(
    Buffer.from(built.data[1].values.buffer).equals(
      Buffer.from(firstX(mesh.coordinates, mesh.cellVertices).buffer),
    ),
  ).toBe(true);
  expect(describeMesh(mesh).regions[1]).toBeCloseTo(0.5, 12);
  const { cells } = mesh.regions[0];
  expect(
    cells.every(
      (cell, k) =>
        mesh.coordinates[2 * mesh.cellVertices[3 * cell] + 1] <= 0.5 &&
        (k === 0 || cell > cells[k - 1]),
    ),
  ).toBe(true);
  const meanGap =
    mesh.cellShapes.reduce(
      (sum, _, c) => sum + Math.abs(mesh.cellVertices[3 * c] - mesh.cellVertices[3 * c + 1]),
      0,
    ) / cellCount;
  expect(meanGap).toBeLessThan(vertexCount / 100);
});
