import { fittedOrder, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import {
  cellNeighbour,
  describeMesh,
  findBoundary,
  meshEdges,
  polygonMesh,
  refineMesh,
} from '../src/index.js';
import {
  checkMesh,
  cornersOf,
  curvedNodes,
  distance,
  expectError,
  mean,
  pointOf,
  range,
  sideVertices,
  sum,
} from './invariants.js';

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const circle = (x, y, radius, name) => ({ name, circle: { center: [x, y], radius } });
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

/** The angle at each corner of a polygon, in degrees up to 180. */
function angles(corners) {
  return corners.map((p, i) => {
    const [a, b] = [corners.at(i - 1), corners[(i + 1) % corners.length]].map((q) => [
      q[0] - p[0],
      q[1] - p[1],
    ]);
    return (
      (180 / Math.PI) * Math.abs(Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]))
    );
  });
}

const smallestAngle = (mesh) =>
  Math.min(...range(mesh.cellCount).flatMap((cell) => angles(cornersOf(mesh, cell))));

function sizesOf(outline) {
  const sides = outline.map((p, i) => [outline.at(i - 1), p]);
  return {
    measure: Math.abs(sum(sides.map(([a, b]) => a[0] * b[1] - a[1] * b[0]))) / 2,
    surface: sum(sides.map(([a, b]) => distance(a, b))),
  };
}

function expectDelaunay(mesh) {
  const opposite = range(mesh.cellCount).map((cell) => angles(cornersOf(mesh, cell)));
  const sums = range(mesh.cellCount).flatMap((cell) =>
    range(3).map((side) => {
      const other = cellNeighbour(mesh, cell, side);
      if (other < 0) return 0;
      return (
        opposite[cell][side] +
        opposite[other][range(3).find((s) => cellNeighbour(mesh, other, s) === cell)]
      );
    }),
  );
  expect(Math.max(...sums)).toBeLessThan(180 + 1e-6);
}

test.each(range(25))('a random star gets a Delaunay mesh of good quality (seed %d)', (seed) => {
  const random = seededRandom(seed);
  const count = 5 + seed;
  const direction = seed % 2 ? 1 : -1;
  const outline = range(count).map((i) =>
    polar(0.3 + random(), (direction * 2 * Math.PI * (i + 0.9 * random())) / count),
  );
  const mesh = polygonMesh({ outline, size: 0.15 + random() });
  checkMesh(mesh, sizesOf(outline));
  expectDelaunay(mesh);
  const sharpest = Math.min(...angles(outline));
  expect(smallestAngle(mesh)).toBeGreaterThan(sharpest < 60 ? Math.min(28, sharpest / 2) : 28);
  expect(describeMesh(mesh).boundaries.side2).toBeCloseTo(distance(outline[1], outline[2]), 13);
});

test.each([20, 5, 1, 0.1])(
  'refinement ends at a corner, and at a notch, of %d degrees',
  (degrees) => {
    const tip = [[1, 0], [0, 0], polar(0.77, (degrees * Math.PI) / 180)];
    for (const outline of [tip, [...tip, [0, 1], [-1, -1], [1, -1]]]) {
      const mesh = polygonMesh({ outline, size: 0.21 });
      checkMesh(mesh, sizesOf(outline));
      expect(mesh.cellCount).toBeLessThan(300 + 600 / degrees);
    }
  },
);

test.each([() => 0.04, (x, y) => 0.005 + 0.15 * Math.hypot(x - 0.3, y)])(
  'edges have the size %s',
  (size) => {
    const mesh = polygonMesh({ outline: SQUARE, size });
    const { count, vertices } = meshEdges(mesh);
    const ratios = range(count).map((edge) => {
      const ends = [0, 1].map((i) => pointOf(mesh, vertices[2 * edge + i]));
      return distance(...ends) / size(...mean(ends));
    });
    expect(Math.abs(sum(ratios) / count - 1)).toBeLessThan(0.1);
    expect(Math.min(...ratios)).toBeGreaterThan(0.5);
    expect(Math.max(...ratios)).toBeLessThan(1.5);
    const jumps = range(count).map((edge) => vertices[2 * edge + 1] - vertices[2 * edge]);
    expect(jumps.sort((a, b) => a - b)[count >> 1]).toBeLessThan(12);
  },
);

test('sides and holes of one name merge, and the rest get default names', () => {
  const outline = SQUARE.map(([x, y]) => [0.2 + x / 4, 0.2 + y / 4]);
  const mesh = polygonMesh({
    outline: [...SQUARE, [1e-17, 0]],
    names: ['wall', null, 'wall', 'inlet'],
    holes: [{ outline, name: 'wall' }, { outline: outline.map(([x, y]) => [x + 0.5, y]) }],
    size: 0.3,
  });
  checkMesh(mesh, { measure: 7 / 8, surface: 6 });
  const lengths = Object.entries(describeMesh(mesh).boundaries).map(([name, x]) => [
    name,
    +x.toFixed(12),
  ]);
  expect(lengths).toEqual([
    ['wall', 3],
    ['side2', 1],
    ['inlet', 1],
    ['hole2', 1],
  ]);
});

test.each([1, 1e-12, 1e12])('circles stay round, in one boundary too, at scale %d', (s) => {
  const make = (scale) => {
    const holes = [
      [0.3, 0.3, 0.299, 'big'],
      [0.8, 0.8, 0.001, 'pins'],
      [0.7, 0.3, 0.1, 'pins'],
    ].map(([x, y, r, name]) => circle(scale * x, scale * y, scale * r, name));
    const outline = SQUARE.map((point) => point.map((x) => scale * x));
    return { holes, mesh: polygonMesh({ outline, holes, size: scale / 4 }) };
  };
  const { holes, mesh } = make(s);
  checkMesh(mesh);
  expect(mesh.cellVertices).toEqual(make(1).mesh.cellVertices);
  expect(smallestAngle(mesh)).toBeGreaterThan(28);
  expect(findBoundary(mesh, 'big').circle).toEqual(holes[0].circle);
  const offCircle = (point) =>
    Math.min(
      ...holes.map(({ circle }) => Math.abs(distance(point, circle.center) - circle.radius)),
    );
  const errors = range(3).map((times) => {
    const fine = refineMesh(mesh, times);
    for (const { cells, sides } of fine.boundaries.slice(4)) {
      cells.forEach((cell, i) => {
        const ends = sideVertices(fine, cell, sides[i]).map((v) => pointOf(fine, v));
        const middle = curvedNodes(fine, cell)[3 + ((sides[i] + 1) % 3)];
        expect(Math.max(...[...ends, middle].map(offCircle))).toBeLessThan(1e-15 * s);
      });
    }
    return (
      describeMesh(fine).measure -
      s * s +
      Math.PI * sum(holes.map(({ circle }) => circle.radius ** 2))
    );
  });
  expect(fittedOrder([4, 2, 1], errors)).toBeCloseTo(2, 1);
});

const inner = SQUARE.map(([x, y]) => [0.1 + 0.8 * x, 0.1 + 0.8 * y]);

test.each([
  [
    {
      outline: [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ],
    },
    /side [13] .* side [13] .* cross/,
  ],
  [
    {
      outline: [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
    },
    /cross, touch or overlap/,
  ],
  [
    {
      outline: [
        [0, 0],
        [1, 0],
        [1, 0],
        [0, 1],
      ],
    },
    /side 2 .* no length/,
  ],
  [
    {
      outline: [
        [0, 0],
        [1, 0],
      ],
    },
    /at least three/,
  ],
  [
    {
      outline: [
        [0, 0],
        [1, NaN],
        [0, 1],
      ],
    },
    /point 2/,
  ],
  [{ names: ['a'] }, /4 sides/],
  [{ names: ['a', 'b', 'c', 'all'] }, /cannot be called "all"/],
  [{ holes: [circle(2, 2, 0.1)] }, /hole 1 lies outside the outline/],
  [{ holes: [circle(0.5, 0.5, 0.5)] }, /hole 1.* touch/],
  [{ holes: [circle(0.5, 0.5, 5)] }, /hole 1.* overlap/],
  [{ holes: [circle(0.5, 0.5, 0.3), circle(0.5, 0.5, 0.1)] }, /hole 1.* hole 2.* overlap/],
  [{ holes: [{ outline: inner }, circle(0.5, 0.5, 0.1)] }, /hole 2 lies inside hole 1/],
  [{ holes: [circle(0.5, 0.5, -1)] }, /"radius"/],
  [{ holes: [{ name: 'a' }] }, /either/],
  [{ holes: [{ circle: { centre: [0, 0], radius: 1 } }] }, /Did you mean "center"/],
  [{ size: 0 }, /above 0/],
  [{ size: undefined }, /above 0/],
  [{ size: (x) => (x > 0.9 ? NaN : 0.1) }, /NaN at \(/],
])('it refuses %j', (options, message) => {
  expectError(
    () => polygonMesh({ outline: SQUARE, size: 0.2, ...options }),
    'invalid-input',
    message,
  );
});

test.each([1e-5, 1e-300, () => 1e-5, (x) => 1e-6 + 1e-3 * x, (x, y) => Math.hypot(x, y) + 1e-20])(
  'the size %s is past the limit',
  (size) => {
    expectError(() => polygonMesh({ outline: SQUARE, size }), 'limit-exceeded', /"size"/);
  },
);
