import { distortedMesh, maxDifference, renumberedMesh, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import * as fem from '../src/index.js';
import { forEachOverlap } from '../src/parts.js';
import {
  checkMesh,
  cornersOf,
  distance,
  expectError,
  pointOf,
  range,
  sideVertices,
  sum,
} from './invariants.js';

const { adaptMesh, meshHierarchy } = fem;
const everyCell = ({ mesh }, value = 1) => new Uint8Array(mesh.cellCount).fill(value);
const someCells = (hierarchy, random, share) => everyCell(hierarchy).map(() => random() < share);

const halves = (mesh) => {
  const cells = Int32Array.from(range(mesh.cellCount).filter((cell) => cell % 2));
  return { ...mesh, regions: [{ name: 'odd', cells }] };
};
const roots = {
  intervals: fem.intervalMesh({ cells: 3 }),
  'right triangles': fem.rectangleMesh({ cells: 2 }),
  'random triangles': distortedMesh(fem.rectangleMesh({ cells: 3, diagonal: 'chessboard' }), 1),
  'cut cubes': renumberedMesh(fem.boxMesh({ cells: 1 }), 2),
  'random tetrahedra': distortedMesh(fem.boxMesh({ cells: 2 }), 3),
};
const holed = fem.polygonMesh({
  outline: [
    [-2, -2],
    [2, -2],
    [2, 2],
    [-2, 2],
  ],
  holes: [{ name: 'hole', circle: { center: [0, 0], radius: 1 } }],
  size: 0.8,
});

/** Each smaller cell lies where the map says, and the pairs fill the domain once. */
function checkOverlaps(from, to) {
  let [measure, miss] = [0, 0];
  forEachOverlap(from, to, (old, cell, depth, map) => {
    const [before, after] = [cornersOf(from.mesh, old), cornersOf(to.mesh, cell)];
    after.forEach((corner, j) => {
      const image = corner.map((_, m) =>
        sum(before.map((x, i) => map[i * after.length + j] * x[m])),
      );
      miss = Math.max(
        miss,
        distance(image, corner),
        Math.abs(to.levels[cell] - from.levels[old] - depth),
      );
    });
    measure += depth > 0 ? fem.cellMeasure(to.mesh, cell) : fem.cellMeasure(from.mesh, old);
  });
  expect(miss).toBeLessThan(1e-13);
  expect(measure).toBeCloseTo(1, 12);
}

test.each(Object.entries(roots))(
  '%s stay a mesh with its groups, and coarsen back to the first',
  (_, plain) => {
    const root = halves(plain);
    const random = seededRandom(7);
    const groups = (mesh) => {
      const { boundaries, regions } = fem.describeMesh(mesh);
      return [...Object.values(boundaries), ...Object.values(regions)];
    };
    let hierarchy = meshHierarchy(root);
    for (let round = 0; round < (root.dimension === 3 ? 4 : 7); round++) {
      const refine = someCells(hierarchy, random, 0.2).with(0, 2);
      const next = adaptMesh(hierarchy, { refine, coarsen: someCells(hierarchy, random, 0.8) });
      checkMesh(next.mesh, { measure: 1, surface: 2 * root.dimension });
      checkOverlaps(hierarchy, next);
      expect(maxDifference(groups(next.mesh), groups(root))).toBeLessThan(1e-13);
      forEachOverlap(hierarchy, next, (old, _, depth) => {
        if (refine[old]) expect(depth).toBeGreaterThanOrEqual(refine[old]);
      });
      hierarchy = next;
    }
    expect(meshHierarchy(root, hierarchy.splits).mesh).toEqual(hierarchy.mesh);
    for (let last; last !== hierarchy;)
      [last, hierarchy] = [hierarchy, adaptMesh(hierarchy, { coarsen: everyCell(hierarchy) })];
    expect(hierarchy.mesh).toBe(root);
  },
);

test.each(['random triangles', 'random tetrahedra'])(
  'refining %s at a point stays local, and keeps their shape',
  (name) => {
    const worstShape = (mesh) =>
      Math.min(
        ...range(mesh.cellCount).map(
          (c) => fem.cellMeasure(mesh, c) / fem.cellDiameter(mesh, c) ** mesh.dimension,
        ),
      );
    let hierarchy = meshHierarchy(roots[name]);
    const counts = range(30).map(() => {
      const { mesh } = hierarchy;
      const cell = fem
        .createLocator(mesh)
        .locate([0.31, 0.42, 0.53].slice(0, mesh.dimension), new Float64Array(3));
      hierarchy = adaptMesh(hierarchy, { refine: everyCell(hierarchy, 0).with(cell, 1) });
      return hierarchy.mesh.cellCount;
    });
    expect(counts[29] - counts[19]).toBeLessThan(3 * (counts[19] - counts[9]));
    expect(worstShape(hierarchy.mesh)).toBeGreaterThan(worstShape(roots[name]) / 5);
  },
);

test('new vertices lie on a circle, and on the parabolas of second-order cells', () => {
  const twice = (root, times) => {
    const first = meshHierarchy(root);
    return adaptMesh(first, { refine: everyCell(first, times) }).mesh;
  };
  const mesh = twice(holed, 5);
  const { cells, sides } = fem.findBoundary(mesh, 'hole');
  expect(cells.length).toBeGreaterThanOrEqual(4 * fem.findBoundary(holed, 'hole').cells.length);
  const radii = [...cells].flatMap((cell, f) =>
    sideVertices(mesh, cell, sides[f]).map((v) => Math.hypot(...pointOf(mesh, v))),
  );
  expect(
    maxDifference(
      radii,
      radii.map(() => 1),
    ),
  ).toBeLessThan(1e-14);

  const points = [0, 0, 1, 0, 0, 1, 0.5, -0.1, 0.5, 0.5, 0, 0.5];
  const blocks = [{ shape: 'triangle', nodesPerCell: 6, nodes: range(6) }];
  const fine = twice(fem.buildMesh({ points, pointDimension: 2, blocks }).mesh, 6);
  const below = range(fine.vertexCount)
    .map((v) => pointOf(fine, v))
    .filter(([x, y]) => y < -0.399 * x * (1 - x));
  expect(below.length).toBeGreaterThanOrEqual(7);
  for (const [x, y] of below) expect(y).toBeCloseTo(-0.4 * x * (1 - x), 14);
});

test.each([
  ['distorted', roots['random triangles']],
  ['curved', holed],
])('the repair makes a %s mesh Delaunay', (_, root) => {
  const largestPair = (mesh) => {
    const { count, cellFacets } = fem.meshFacets(mesh);
    const angles = new Float64Array(count);
    cellFacets.forEach((facet, slot) => {
      const corners = cornersOf(mesh, Math.floor(slot / 3));
      const [a, b, c] = [0, 1, 2].map((k) =>
        distance(corners[(slot + k + 1) % 3], corners[(slot + k + 2) % 3]),
      );
      angles[facet] += Math.acos((b * b + c * c - a * a) / (2 * b * c));
    });
    return Math.max(...angles);
  };
  for (const delaunay of [false, true]) {
    const random = seededRandom(1);
    let hierarchy = meshHierarchy(root);
    for (let round = 0; round < 4; round++)
      hierarchy = adaptMesh(hierarchy, { refine: someCells(hierarchy, random, 0.3), delaunay });
    expect(largestPair(hierarchy.mesh) < Math.PI + 1e-6).toBe(delaunay);
    expect(fem.isDelaunay(hierarchy.mesh)).toBe(delaunay);
  }
});

test('among stretched cells a repair that does not end is left out', () => {
  let hierarchy = meshHierarchy(fem.rectangleMesh({ cells: [20, 3] }));
  for (let round = 0; round < 5; round++)
    hierarchy = adaptMesh(hierarchy, {
      refine: everyCell(hierarchy, 0).with(61, 3),
      delaunay: true,
    });
  expect(fem.isDelaunay(hierarchy.mesh)).toBe(false);
  expect(hierarchy.mesh.cellCount).toBeLessThan(20000);
});

test('what cannot be bisected is refused', () => {
  const first = meshHierarchy(roots['right triangles']);
  expectError(
    () => meshHierarchy(fem.rectangleMesh({ shape: 'quad' })),
    'unsupported',
    /quad cells/,
  );
  const polytopes = { count: 1, ofCell: new Int32Array(8) };
  expectError(() => meshHierarchy({ ...first.root, polytopes }), 'unsupported', /polygons/);
  expectError(() => meshHierarchy(first.root, Uint8Array.of(1, 0, 0)), 'invalid-input', /splits/);
  expectError(() => adaptMesh(first, { refine: [1] }), 'invalid-input', /each of the 8 cells/);
});

test('changes and splits that do not fit the mesh are refused', () => {
  const mesh = fem.rectangleMesh({ cells: 1 });
  const adapting = (changes) => () => fem.adaptMesh(fem.meshHierarchy(mesh), changes);
  expectError(adapting({ refine: [1, NaN] }), 'invalid-input', /"refine" .* not NaN/);
  expectError(adapting({ refine: [1, 1], periodic: [0] }), 'invalid-input', /"periodic"/);
  expectError(() => fem.meshHierarchy(mesh, new Uint8Array(3)), 'invalid-input', /do not belong/);
});
