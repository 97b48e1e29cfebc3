import { agglomerate, boxMesh, rectangleMesh } from '@fem/mesh';
import { expect, test } from 'vitest';
import { plotField, plotMesh } from '../src/index.js';
import { picture, reader, texts } from './helpers.js';

test('2D: only the edges between polytopes are drawn, with or without a field', () => {
  const mesh = agglomerate(rectangleMesh({ x: [0, 2], cells: [4, 2], shape: 'quad' }), {
    cells: 2,
  });
  const values = new Float64Array(mesh.vertexCount);
  for (const figure of [plotMesh(mesh), plotField(mesh, values, { showMesh: true })]) {
    const { at } = reader(figure);
    expect(at(0.5, 0.3)).toBe(at(0.3, 0.3));
    expect(at(1, 0.3)).not.toBe(at(0.3, 0.3));
  }
  expect(texts(plotMesh(mesh)).join()).toContain('2 cells');
});

test('3D: a box that is one polytope shows its own edges alone', () => {
  const plainest = (mesh) => {
    const { pixel, count } = picture(plotMesh({ ...mesh, boundaries: [] }));
    return count(pixel(300, 500));
  };
  const cube = plainest(boxMesh({ cells: 1, shape: 'hexahedron' }));
  const fine = boxMesh({ cells: 4 });
  expect(plainest(agglomerate(fine, { cells: 1 })) / cube).toBeCloseTo(1, 2);
  expect(plainest(fine) / cube).toBeLessThan(0.98);
});
