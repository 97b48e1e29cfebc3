import { seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import {
  boxMesh,
  buildMesh,
  cellDiameter,
  cellMeasure,
  createLocator,
  intervalMesh,
  rectangleMesh,
  refineMesh,
} from '../src/index.js';
import { cellPlaces, cornersOf, expectError, mean, range } from './invariants.js';

test.each([
  [intervalMesh, {}],
  [rectangleMesh, { y: [0, 3] }],
  [rectangleMesh, { shape: 'quad' }],
  [boxMesh, { y: [0, 3], z: [0, 0.7] }],
  [boxMesh, { shape: 'hexahedron' }],
])(
  'a refined grid is the finer grid, with children inside their parents (%#)',
  (generate, options) => {
    const mesh = generate({ ...options, cells: 2 });
    const fine = refineMesh(mesh, 2);
    expect(cellPlaces(fine)).toEqual(cellPlaces(generate({ ...options, cells: 8 })));
    const locator = createLocator(mesh);
    const cells = range(fine.cellCount);
    expect(
      cells.map((cell) => locator.locate(mean(cornersOf(fine, cell)), new Float64Array(3))),
    ).toEqual(cells.map((cell) => Math.floor(cell / 4 ** mesh.dimension)));
  },
);

test.each(range(10))(
  'the quality of tetrahedra stops falling after one refinement (seed %d)',
  (seed) => {
    const points = range(12).map(seededRandom(seed));
    const blocks = [{ shape: 'tetrahedron', nodesPerCell: 4, nodes: range(4) }];
    const { mesh } = buildMesh({ points, pointDimension: 3, blocks });
    const worst = (fine) =>
      Math.min(
        ...range(fine.cellCount).map(
          (cell) => cellMeasure(fine, cell) / cellDiameter(fine, cell) ** 3,
        ),
      );
    expect(worst(refineMesh(mesh, 4)) / worst(refineMesh(mesh))).toBeGreaterThan(1 - 1e-9);
  },
);

test('a cell that is curved through itself is refused', () => {
  const points = [0, 0, 1, 0, 0, 1, 0.5, 0.7, 0.5, 0.5, 0, 0.5];
  const blocks = [{ shape: 'triangle', nodesPerCell: 6, nodes: range(6) }];
  const { mesh } = buildMesh({ points, pointDimension: 2, blocks });
  expectError(() => refineMesh(mesh), 'invalid-mesh', /inside out/);
});

test('the number of refinements is checked first', () => {
  expectError(() => refineMesh(rectangleMesh(), 10), 'limit-exceeded', /100 million/);
  expectError(() => refineMesh(rectangleMesh(), 1e9), 'limit-exceeded', /countless/);
  expectError(() => refineMesh(rectangleMesh(), -1), 'invalid-input', /whole number/);
});
