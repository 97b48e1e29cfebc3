import { seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import {
  boxMesh,
  describeMesh,
  flowAlignment,
  meshOutline,
  polygonMesh,
  rectangleMesh,
  streamlineMesh,
} from '../src/index.js';
import { streamlineTracer } from '../src/parts.js';
import { checkMesh } from './invariants.js';

const rectangle = (left, right, bottom, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];
const SQUARE = rectangle(0, 1, 0, 1);
const rotation = (x, y) => [-y, x];
const arc = (radius, sides) =>
  Array.from({ length: sides + 1 }, (_, k) =>
    [Math.cos, Math.sin].map((f) => radius * f((k * Math.PI) / (2 * sides))),
  );

function alignmentOf(mesh, velocity) {
  const { dimension, coordinates, cellVertices } = mesh;
  const velocities = Array.from({ length: mesh.cellCount }, (_, cell) => {
    const corners = [
      ...cellVertices.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1)),
    ];
    const centre = Array.from({ length: dimension }, (_, m) =>
      corners.reduce(
        (sum, vertex) => sum + coordinates[dimension * vertex + m] / corners.length,
        0,
      ),
    );
    return velocity(...centre);
  });
  return flowAlignment(mesh, Float64Array.from(velocities.flat()));
}

/** The mesh is sound, fills the polygon, and follows the flow. */
function checkStreamlineMesh(options) {
  const mesh = streamlineMesh(options);
  checkMesh(mesh);
  const [own, wanted] = [
    mesh,
    polygonMesh({ outline: options.outline, size: 1e3 * options.spacing }),
  ].map(describeMesh);
  expect(own.measure / wanted.measure).toBeCloseTo(1, 10);
  for (const [name, length] of Object.entries(wanted.boundaries))
    expect(own.boundaries[name] / length).toBeCloseTo(1, 10);
  expect(alignmentOf(mesh, options.velocity)).toMatchObject({ isAligned: true });
  return mesh;
}

describe('streamlineMesh', () => {
  test.each([
    ['a slanting flow', SQUARE, () => [0.5, -0.8]],
    ['walls that the flow sticks to', rectangle(0, 2, 0, 1), (x, y) => [4 * y * (1 - y), 0]],
    [
      'a turn that enters and leaves by one side',
      rectangle(-1, 1, 0, 1),
      (x, y) => [2 * y * (1 - x * x), -2 * x * (1 - y * y)],
    ],
    ['a stagnation point in a corner', SQUARE, (x, y) => [x, -y]],
    ['a jet that splits at a wall', rectangle(-1, 1, 0, 1), (x, y) => [x - 0.13, -y]],
    ['a sink in a corner', SQUARE, (x, y) => [1 - x, 1 - y]],
    [
      'a dent',
      [
        [0, 0],
        [1, 0],
        [1, 0.5],
        [0.5, 0.5],
        [0.5, 1],
        [0, 1],
      ],
      () => [1, -0.3],
    ],
    ['streamlines that graze the sides', rectangle(0, 2, 0, 1), (x) => [1, 0.6 * Math.cos(5 * x)]],
    ['curved walls, given by chords', [...arc(1, 12), ...arc(0.4, 8).reverse()], rotation],
  ])('takes %s, either way round', (_, outline, velocity) => {
    checkStreamlineMesh({ outline, velocity, spacing: 0.04 });
    if (velocity(1, 1).some(Boolean))
      checkStreamlineMesh({
        outline: outline.toReversed(),
        velocity: (x, y) => velocity(x, y).map((b) => -b),
        spacing: 0.05,
      });
  });

  test('leaves out the lines that an interpolated flow takes into a wall', () => {
    const velocity = (x, y) => [4 * y * (1 - y), -0.05 * Math.sqrt(y) * (1 - y) ** 4];
    const options = { outline: rectangle(0, 2, 0, 1), velocity, spacing: 0.05 };
    expect(checkStreamlineMesh(options).cellCount).toBeLessThan(2 * 20 * 35);
  });

  test('takes random polygons and flows, at any scale', () => {
    for (let seed = 0; seed < 25; seed++) {
      const random = seededRandom(seed);
      const scale = 10 ** (12 * random() - 6);
      const outline = Array.from({ length: 7 }, (_, k) => {
        const [angle, radius] = [
          (2 * Math.PI * (k + 0.6 * random())) / 7,
          scale * (0.5 + random()),
        ];
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      const [heading, bend] = [7 * random(), random()];
      const velocity = (x, y) =>
        [Math.cos, Math.sin].map((f) => f(heading + 0.5 * bend * Math.sin((2 * x + y) / scale)));
      checkStreamlineMesh({ outline, velocity, spacing: 0.1 * scale });
    }
  });

  test('puts its vertices on evenly spaced streamlines, and on those that are asked for', () => {
    const radiiOf = (through) => {
      const { coordinates: x, vertexCount } = streamlineMesh({
        outline: rectangle(3, 4, 3, 4),
        velocity: rotation,
        spacing: 0.177,
        through,
      });
      const radii = Array.from({ length: vertexCount }, (_, v) =>
        Math.hypot(x[2 * v], x[2 * v + 1]).toFixed(4),
      );
      return [...new Set(radii)].map(Number).sort((a, b) => a - b);
    };
    const wanted = [0, 1, 2, 3, 4].map((k) => 5 - (k * (5 - Math.sqrt(18))) / 4).reverse();
    wanted.push(...[1, 2, 3, 4].map((k) => 5 + (k * (Math.sqrt(32) - 5)) / 4));
    expect(radiiOf()).toEqual(wanted.map((radius) => +radius.toFixed(4)));
    expect(radiiOf([[3.3, 3.4]])).toContain(+Math.hypot(3.3, 3.4).toFixed(4));
  });

  test.each([
    [{ velocity: (x, y) => [0.5 - y, x - 0.5] }, /closed or spiralling/],
    [
      { velocity: (x, y) => [x * (1 - x) * (1 - 2 * y), y * (1 - y) * (2 * x - 1)] },
      /enters nowhere/,
    ],
    [{ velocity: (x, y) => [0.5 - x, 0.5 - y] }, /stagnation point near \(0\.(49|50)/],
    [{ velocity: (x, y) => [x - 0.45, 0.52 - y] }, /stagnation point/],
    [
      {
        velocity: (x, y) => {
          const swirl = 40 * Math.exp(-40 * ((x - 0.5) ** 2 + (y - 0.5) ** 2));
          return [1 + swirl * (0.5 - y), swirl * (x - 0.5)];
        },
      },
      /eddy/,
    ],
    [{ velocity: () => [NaN, 0] }, /two finite numbers/],
    [{ spacing: 0 }, /"spacing" is a length/],
    [{ spacing: 1e-6 }, /limit is 100 million/],
    [{ through: [[2, 2]] }, /outside the outline/],
    [{ size: 1 }, /Unknown key "size"/],
  ])('refuses what it cannot mesh (%#)', (options, message) => {
    expect(() =>
      streamlineMesh({ outline: SQUARE, velocity: () => [1, 0], spacing: 0.05, ...options }),
    ).toThrow(message);
  });
});

test('a traced streamline has the length and the points of the true one', () => {
  const line = streamlineTracer(rectangle(0, 2, 0, 2), rotation)([0.6, 0.8], -1);
  expect(line.length).toBeCloseTo(Math.asin(0.8), 7);
  expect(line.at(0.5)[1]).toBeCloseTo(Math.sin(Math.asin(0.8) - 0.5), 7);
});

describe('flowAlignment', () => {
  test('finds no fault in a grid along the flow', () => {
    const flat = alignmentOf(rectangleMesh({ cells: 4 }), () => [0, -2]);
    expect(flat).toMatchObject({
      isAligned: true,
      flowEdges: 20,
      disputedEdges: 0,
      brokenNodes: 0,
      obtuseCells: 0,
      misalignment: 0,
    });
    expect(flat.clusterRatio).toBeCloseTo(1 / 3, 12);
    // Six tetrahedra to a cluster, and 24 round a vertex.
    expect(alignmentOf(boxMesh({ cells: 4 }), () => [1, 1, 1]).clusterRatio).toBeCloseTo(1 / 4, 12);
  });

  test('measures a flow across the grid', () => {
    const { isAligned, meanAngle, misalignment } = alignmentOf(rectangleMesh({ cells: 10 }), () => [
      1, 0.2,
    ]);
    expect(isAligned).toBe(false);
    expect(meanAngle).toBeCloseTo((180 / Math.PI) * Math.atan(0.2), 9);
    expect(misalignment).toBeCloseTo(2, 12);
  });

  test('counts broken streamlines', () => {
    const alignment = alignmentOf(rectangleMesh({ cells: 4, diagonal: 'crossed' }), () => [1, 0.1]);
    expect(alignment.brokenNodes).toBeGreaterThan(0);
    expect(() =>
      flowAlignment(rectangleMesh({ cells: 1, shape: 'quad' }), new Float64Array(2)),
    ).toThrow(/quad/);
  });
});

test('meshOutline gives the corners and the names of the sides', () => {
  const { outline, names } = meshOutline(rectangleMesh({ x: [0, 2], cells: 3, shape: 'quad' }));
  const first = names.indexOf('bottom');
  const fromBottom = (list) => [...list.slice(first), ...list.slice(0, first)];
  expect(fromBottom(outline)).toEqual(rectangle(0, 2, 0, 1));
  expect(fromBottom(names)).toEqual(['bottom', 'right', 'top', 'left']);
});
