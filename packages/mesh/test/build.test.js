import { describe, expect, test } from 'vitest';
import {
  boxMesh,
  buildMesh,
  cellDiameter,
  cellMeasure,
  describeMesh,
  findBoundary,
  findRegion,
  rectangleMesh,
  referenceCells,
  refineMesh,
} from '../src/index.js';
import {
  checkMesh,
  curvedNodes,
  distance,
  expectError,
  inputOf,
  mean,
  range,
  signOf,
} from './invariants.js';

const block = (shape, cells, more) => ({
  shape,
  nodesPerCell: cells[0].length,
  nodes: cells.flat(),
  ...more,
});
const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];
const halves = block(
  'triangle',
  [
    [0, 1, 2],
    [0, 2, 3],
  ],
  { labels: [71, 72] },
);
const planar = (blocks, points = SQUARE, more = {}) =>
  buildMesh({ points, pointDimension: 2, blocks, ...more });
const CUBE = referenceCells[4].vertices;

test('unused points and repeated cells go, and data follow', () => {
  const { mesh, data } = planar(
    [
      block('point', [[0]], { groups: [1] }),
      block('triangle', [[1, 2, 3]], { groups: [1] }),
      block(
        'triangle',
        [
          [3, 1, 2],
          [1, 3, 4],
        ],
        { groups: [2] },
      ),
    ],
    [9, 9, ...SQUARE],
    {
      data: [
        { name: 'p', location: 'point', components: 2, values: Float64Array.from(range(10)) },
        { name: 'c', location: 'cell', components: 1, values: Float64Array.of(5, 6, 7, 8) },
      ],
    },
  );
  expect([...mesh.coordinates]).toEqual(SQUARE);
  expect(describeMesh(mesh)).toEqual({
    dimension: 2,
    nodes: 4,
    cells: 2,
    measure: 1,
    boundaries: {},
    regions: { 1: 0.5, 2: 1 },
  });
  expect(data.map(({ values }) => [...values])).toEqual([range(10).slice(2), [6, 8]]);
});

describe('groups', () => {
  const names = { 1: 'entre\u0301e', 2: '__proto__', 3: '1', 4: 'all', 5: 'wall', 6: 'wall' };
  const { mesh } = planar(
    [
      { ...halves, groups: [1] },
      block(
        'interval',
        [
          [0, 1],
          [1, 0],
        ],
        { groups: [1, 4, 5] },
      ),
      block('interval', [[2, 0]], { groups: [2, 8] }),
      block('interval', [[1, 2]], { groups: [3, 6] }),
      block('interval', [[1, 3]]),
    ],
    SQUARE,
    {
      groupNames: [
        { dimension: 2, number: 1, name: 'steel' },
        ...Object.entries(names).map(([number, name]) => ({ dimension: 1, number: +number, name })),
      ],
    },
  );

  test('merge by name, list a facet once, and may be interior', () => {
    checkMesh(mesh);
    expect(new Map(Object.entries(describeMesh(mesh).boundaries))).toEqual(
      new Map([
        ['entrée', 1],
        ['__proto__', Math.SQRT2],
        ['1', 1],
        ['all', 1],
        ['wall', 2],
        ['8', Math.SQRT2],
      ]),
    );
  });

  test('are found by name, then by number', () => {
    expect(findBoundary(mesh, 1).number).toBe(3);
    expect(findBoundary(mesh, '2').name).toBe('__proto__');
    expect(findBoundary(mesh, 'entre\u0301e').number).toBe(1);
    expect(findBoundary(mesh, 'all').cells.length).toBe(4);
    expect(findRegion(mesh, 1).name).toBe('steel');
    expect([...findRegion(mesh, 'all').cells]).toEqual([0, 1]);
  });

  test('that are unknown get a helpful error', () => {
    expectError(() => findBoundary(mesh, 'wal'), 'invalid-input', /Did you mean "wall"/);
    expectError(() => findBoundary(mesh, 'steel'), 'invalid-input', /that is a region/);
    expectError(() => findRegion(mesh, 'wall'), 'invalid-input', /that is a boundary/);
    expectError(() => findBoundary(mesh, 6), 'invalid-input', /5, 6 are all called "wall"/);
  });
});

describe.each([1, 1e-12, 1e12])('constant coordinates at scale %d', (s) => {
  const lifted = (move) =>
    buildMesh(inputOf(rectangleMesh({ cells: 2 }), (p, v) => move(p, v).map((x) => s * x))).mesh;

  test('are dropped, with the rounding of single precision', () => {
    expect(lifted(([x, y], v) => [x, y, 250 + (v % 2) * 2 ** -16]).dimension).toBe(2);
    const blocks = [block('interval', [[0, 1]]), block('point', [[1]], { groups: [4] })];
    const { mesh } = buildMesh({ points: [0, s, s, s, s, s], pointDimension: 3, blocks });
    expect(describeMesh(mesh)).toMatchObject({ dimension: 1, measure: s, boundaries: { 4: 1 } });
  });

  test('must be constant', () => {
    expectError(() => lifted(([x, y]) => [x, 0, y]), 'invalid-mesh', /Cell 0 .* x-z plane/);
    expectError(() => lifted(([x, y]) => [x, y, x]), 'invalid-mesh', /tilted or bent/);
    expectError(
      () => lifted(([x, y], v) => [x, y, 1e6 + (v === 8) / 10]),
      'invalid-mesh',
      /Cell 6/,
    );
  });
});

describe.each([
  ['interval', 3],
  ['triangle', 6],
  ['quad', 8],
  ['quad', 9],
  ['tetrahedron', 10],
  ['hexahedron', 20],
  ['hexahedron', 27],
])('a %s with %d nodes', (shape, count) => {
  const cell = referenceCells.find(({ name }) => name === shape);
  const nodes = cell.secondOrderNodes.map((corners) => mean(corners.map((i) => cell.vertices[i])));
  const build = (map) =>
    buildMesh({
      points: nodes.slice(0, count).flatMap(map),
      pointDimension: cell.dimension,
      blocks: [block(shape, [range(count)])],
    }).mesh;
  // Every one of these cells holds a quadratic map exactly.
  const bend = (p) => p.map((x, k) => x + 0.1 * p.at(k - 1) ** 2 - 0.05 * x * p[0]);

  test('is straight if its nodes are, up to rounding', () => {
    const mesh = build((p, i) => p.map((x) => 1e-6 * (x / 3 + 1e-13 * (i % 3))));
    expect(mesh.curved).toBeUndefined();
    expect(mesh.vertexCount).toBe(cell.vertices.length);
  });

  test.each([0, 1, 2])('follows its quadratic map after %d refinements', (times) => {
    const mesh = refineMesh(build(bend), times);
    checkMesh(mesh);
    const straight = range(mesh.cellCount).map((c) => curvedNodes(mesh, c).map(unbend));
    for (const points of straight) {
      cell.secondOrderNodes.forEach((corners, i) => {
        expect(distance(points[i], mean(corners.map((k) => points[k])))).toBeLessThan(1e-13);
        for (const x of points[i].map((xk) => xk * 2 ** (times + 1)))
          expect(x).toBeCloseTo(Math.round(x), 11);
      });
    }
  });

  function unbend(point) {
    return range(40).reduce((p) => bend(p).map((x, k) => p[k] + point[k] - x), point);
  }
});

test('quad groups, regions and cell data follow the cut into tetrahedra', () => {
  const { mesh, data } = buildMesh({
    points: [...CUBE.flat(), 0.5, 0.5, 2],
    pointDimension: 3,
    blocks: [
      block('hexahedron', [range(8)], { groups: [1] }),
      block('pyramid', [[7, 6, 5, 4, 8]], { groups: [2] }),
      block(
        'quad',
        [
          [5, 6, 7, 4],
          [2, 1, 0, 3],
        ],
        { groups: [3] },
      ),
    ],
    data: [{ name: 'k', location: 'cell', components: 1, values: Float64Array.of(1, 2, 0, 0) }],
  });
  checkMesh(mesh, { measure: 4 / 3 });
  expect([...data[0].values]).toEqual([1, 1, 1, 1, 1, 1, 2, 2]);
  expect([...findRegion(mesh, 2).cells]).toEqual([6, 7]);
  expect(describeMesh(mesh).boundaries[3]).toBeCloseTo(2, 14);
});

test('a trilinear hexahedron has its exact volume', () => {
  // The Jacobian of (x (1 + z), y (1 + z), z) is (1 + z)^2.
  const input = inputOf(boxMesh({ cells: 1, shape: 'hexahedron' }), ([x, y, z]) => [
    x * (1 + z),
    y * (1 + z),
    z,
  ]);
  const { mesh } = buildMesh(input);
  expect(cellMeasure(mesh, 0)).toBeCloseTo(7 / 3, 14);
  expect(cellDiameter(mesh, 0)).toBe(3);
});

test('thin cells are sound, also when turned, and so is a quad with a straight angle', () => {
  const turn = ([x, y, z]) => [0.6 * x - 0.8 * z, y, 0.8 * x + 0.6 * z];
  for (const shape of ['tetrahedron', 'hexahedron']) {
    checkMesh(buildMesh(inputOf(boxMesh({ z: [0, 1e-8], cells: 2, shape }), turn)).mesh);
    const needles = boxMesh({ y: [0, 1e-8], z: [0, 1e-8], cells: 2, shape });
    expect(signOf(buildMesh(inputOf(needles)).mesh, 0)).toBe(1);
  }
  const { mesh } = planar([block('quad', [range(4)])], [0, 0, 1, 0, 0.5, 0.5, 0, 1]);
  checkMesh(mesh, { measure: 0.5 });
});

describe.each([1, 1e-12, 1e12])('at scale %d it refuses', (s) => {
  const quad = block('quad', [range(4)], { labels: [9] });
  const solid = (shape, corners) => [
    [block(shape, [range(corners.length)], { labels: [5] })],
    corners.flat(),
    3,
  ];
  test.each([
    ['no cells', [[block('point', [[0]])]], /no cells/],
    ['a missing node', [[{ ...halves, nodes: [0, 1, 2, 0, 2, 4] }]], /Cell 72 .* missing/],
    ['a fractional node', [[{ ...halves, nodes: [0, 0.5, 2, 0, 2, 3] }]], /Cell 71 .* missing/],
    ['NaN', [[halves], SQUARE.with(7, NaN)], /Node 3 of cell 72/],
    ['a flat triangle', [[halves], [0.1, 0.3, 1, 0, 0.2, 0.6, 0.3, 0.9]], /Cell 72.* degenerate/],
    ['a repeated node', [[{ ...quad, nodes: [0, 1, 2, 2] }]], /Cell 9.* degenerate/],
    ['a bow tie', [[{ ...quad, nodes: [0, 1, 3, 2] }]], /Cell 9.* crosses itself/],
    ['a dart', [[quad], [0, 0, 1, 0, 0.4, 0.4, 0, 1]], /Cell 9.* not convex/],
    [
      'a tangled hexahedron',
      solid('hexahedron', CUBE.with(6, [0.2, 0.2, 0.2])),
      /Cell 5.* tangled/,
    ],
    [
      'a flat tetrahedron',
      solid(
        'tetrahedron',
        [0, 1, 3, 7].map((t) => [0.1 * t, 0.7 * t, 0.3 * t]),
      ),
      /Cell 5.* degenerate/,
    ],
    [
      'a tangled wedge',
      solid(
        'wedge',
        [0, 1, 3, 4, 7, 5].map((i) => CUBE[i]),
      ),
      /Cell 5/,
    ],
    ['a fold', [[halves], SQUARE.with(6, 2)], /Cells 71 and 72.* folded/],
    [
      'a fold in 1D',
      [
        [
          block('interval', [
            [0, 1],
            [1, 2],
          ]),
        ],
        [0, 2, 1],
        1,
      ],
      /Cells 0 and 1.* folded/,
    ],
    [
      'a fold in 3D',
      [
        [
          block('tetrahedron', [
            [0, 1, 3, 4],
            [3, 1, 0, 6],
          ]),
        ],
        CUBE.flat(),
        3,
      ],
      /folded/,
    ],
    [
      'three cells at a facet',
      [
        [halves, block('triangle', [[0, 2, 4]])],
        [...SQUARE, 0, 2],
      ],
      /71, 72 and 2 share/,
    ],
    [
      'a stray facet',
      [[halves, block('interval', [[1, 3]], { groups: [1], labels: [33] })]],
      /Element 33/,
    ],
  ])('%s', (_, [blocks, points = SQUARE, pointDimension = 2], message) => {
    const input = { points: points.map((x) => s * x), pointDimension, blocks };
    expectError(() => buildMesh(input), 'invalid-mesh', message);
  });
});

test('arrays of the wrong form are refused', () => {
  expectError(() => planar([block('triangle', [range(4)])]), 'unsupported', /3 or 6/);
  expectError(() => planar([{ ...halves, nodes: [0, 1] }]), 'invalid-input', /not a multiple/);
  expectError(() => planar([halves], [0, 0, 1]), 'invalid-input', /3 entries/);
  const data = [{ name: 'k', location: 'cell', components: 1, values: Float64Array.of(1) }];
  expectError(() => planar([halves], SQUARE, { data }), 'invalid-input', /each of 2 cells/);
});
