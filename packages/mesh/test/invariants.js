// What holds for every mesh, checked by brute force, and helpers that the tests share.
import { seededRandom } from '@fem/testing';
import assert from 'node:assert/strict';
import { expect } from 'vitest';
import * as fem from '../src/index.js';
import { cornerWeights } from '../src/parts.js';

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const shapeOf = (mesh, cell) => fem.referenceCells[mesh.cellShapes[cell]];
export const verticesOf = (mesh, cell) => [
  ...mesh.cellVertices.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]),
];
export const pointOf = ({ dimension, coordinates }, vertex) => [
  ...coordinates.subarray(dimension * vertex, dimension * (vertex + 1)),
];
export const cornersOf = (mesh, cell) => verticesOf(mesh, cell).map((v) => pointOf(mesh, v));
export const distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));
export const mean = (points) =>
  points[0].map((_, k) => sum(points.map((p) => p[k])) / points.length);
export const sideVertices = (mesh, cell, side) =>
  shapeOf(mesh, cell).facets[side].map((i) => verticesOf(mesh, cell)[i]);
export const curvedNodes = ({ dimension, curved }, cell) =>
  range(curved.start[cell + 1] - curved.start[cell]).map((i) =>
    pointOf({ dimension, coordinates: curved.points }, curved.start[cell] + i),
  );

const keyOf = (vertices) => vertices.toSorted((a, b) => a - b).join();
const pairs = ({ cells, sides }) => Array.from(cells, (cell, i) => [cell, sides[i]]);

/** The point of a cell at these reference coordinates. */
export function mapped(mesh, cell, reference) {
  const weights = new Float64Array(8);
  cornerWeights(shapeOf(mesh, cell), reference, weights);
  const corners = cornersOf(mesh, cell);
  return corners[0].map((_, k) => sum(corners.map((corner, i) => weights[i] * corner[k])));
}

/** The sign of the Jacobian at the first vertex. */
export function signOf(mesh, cell) {
  const origin = mapped(mesh, cell, [0, 0, 0]);
  const [a, b, c] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].map((axis, k) =>
    k < mesh.dimension ? [...mapped(mesh, cell, axis).map((x, i) => x - origin[i]), 0, 0] : axis,
  );
  return Math.sign(
    sum(
      range(3).map(
        (i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
      ),
    ),
  );
}

/** Each cell as text that does not depend on any numbering. */
export const cellPlaces = (mesh) =>
  range(mesh.cellCount)
    .map((cell) =>
      cornersOf(mesh, cell)
        .map((p) => p.map((x) => x.toFixed(9)).join())
        .sort()
        .join(' '),
    )
    .sort();

/** The input of `buildMesh` for the cells of a mesh, a block to each, with the points moved. */
export function inputOf(mesh, move = (point) => point) {
  const points = range(mesh.vertexCount).map((v) => move(pointOf(mesh, v), v));
  const blocks = range(mesh.cellCount).map((cell) => {
    const nodes = verticesOf(mesh, cell);
    return { shape: shapeOf(mesh, cell).name, nodesPerCell: nodes.length, nodes };
  });
  return { points: points.flat(), pointDimension: points[0].length, blocks };
}

export function shuffled(values, random) {
  return values
    .map((value) => [random(), value])
    .sort((a, b) => a[0] - b[0])
    .map(([, value]) => value);
}

/** Expects a FemError with this code, whose message matches. */
export function expectError(action, code, message) {
  expect(action).toThrow(message);
  expect(action).toThrow(expect.objectContaining({ name: 'FemError', code }));
}

function checkEdges(mesh) {
  const edges = fem.meshEdges(mesh);
  const distinct = new Set();
  for (const cell of range(mesh.cellCount)) {
    shapeOf(mesh, cell).edges.forEach((ends, i) => {
      const key = keyOf(ends.map((end) => verticesOf(mesh, cell)[end]));
      const edge = edges.cellEdges[edges.cellStart[cell] + i];
      assert.equal(edges.vertices.subarray(2 * edge, 2 * edge + 2).join(), key);
      distinct.add(key);
    });
  }
  assert.equal(edges.count, distinct.size);
}

function checkFacets(mesh) {
  const sides = range(mesh.cellCount).flatMap((cell) =>
    shapeOf(mesh, cell).facets.map((_, side) => [cell, side]),
  );
  const byKey = new Map();
  const sharing = sides.map((pair) => {
    const key = keyOf(sideVertices(mesh, ...pair));
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key).push(pair);
    return byKey.get(key);
  });
  const facets = fem.meshFacets(mesh);
  assert.equal(facets.count, byKey.size);
  sides.forEach(([cell, side], i) => {
    const facet = facets.cellFacets[facets.cellStart[cell] + side];
    const listed = pairs({
      cells: facets.cells.subarray(2 * facet, 2 * facet + 2),
      sides: facets.sides.subarray(2 * facet),
    });
    assert.deepEqual(listed, sharing[i].length === 1 ? [...sharing[i], [-1, -1]] : sharing[i]);
    assert.equal(fem.cellNeighbour(mesh, cell, side), listed.find(([other]) => other !== cell)[0]);
  });
  const outer = sides.filter((_, i) => sharing[i].length === 1);
  assert.deepEqual(pairs(fem.outerFacets(mesh)), outer);
  assert.deepEqual(pairs(fem.outerFacets({ ...mesh })), outer);
  for (const boundary of mesh.boundaries) {
    const keys = pairs(boundary).map((pair) => keyOf(sideVertices(mesh, ...pair)));
    assert.equal(new Set(keys).size, keys.length);
  }
}

/** Points inside cells, on their sides and at their corners are found, and map back. */
function checkLocator(mesh) {
  const random = seededRandom(mesh.cellCount);
  const { locate } = fem.createLocator(mesh);
  const reference = new Float64Array(3);
  const { min, max } = fem.boundingBox(mesh);
  for (let n = 0; n < 200; n++) {
    const cell = Math.floor(random() * mesh.cellCount);
    const { vertices } = shapeOf(mesh, cell);
    const point = mapped(
      mesh,
      cell,
      mean(range(1 + (n % 5)).map(() => shuffled(vertices, random)[0])),
    );
    const found = locate(point, reference);
    assert.ok(found >= 0, `${point} is not found`);
    assert.ok(distance(mapped(mesh, found, reference), point) <= 1e-13 * distance(min, max));
    assert.ok(reference.every((x) => x >= 0 && x <= 1));
    assert.ok(!shapeOf(mesh, found).isSimplex || sum(reference) <= 1 + 1e-15);
  }
  assert.equal(
    locate(
      max.map((x, k) => x + 1e-8 * (x - min[k])),
      reference,
    ),
    -1,
  );
}

/** Checks a mesh. If they are given, `measure` is that of its cells and `surface` of its outer facets. */
export function checkMesh(mesh, { measure, surface, positive = true } = {}) {
  assert.equal(mesh.coordinates.length, mesh.dimension * mesh.vertexCount);
  assert.equal(mesh.cellStart[mesh.cellCount], mesh.cellVertices.length);
  const around = range(mesh.vertexCount).map(() => []);
  for (const cell of range(mesh.cellCount)) {
    assert.equal(new Set(verticesOf(mesh, cell)).size, shapeOf(mesh, cell).vertices.length);
    for (const vertex of verticesOf(mesh, cell)) around[vertex].push(cell);
    if (positive) assert.equal(signOf(mesh, cell), 1);
    const nodes = mesh.curved ? curvedNodes(mesh, cell) : [];
    if (nodes.length === 0) continue;
    assert.equal(nodes.length, shapeOf(mesh, cell).secondOrderNodes.length);
    cornersOf(mesh, cell).forEach((corner, i) =>
      assert.ok(distance(corner, nodes[i]) < 1e-11 * fem.cellDiameter(mesh, cell)),
    );
  }
  const { start, cells } = fem.cellsAroundVertices(mesh);
  around.forEach((expected, v) => {
    assert.ok(expected.length > 0);
    assert.deepEqual([...cells.subarray(start[v], start[v + 1])], expected);
  });
  for (const region of mesh.regions) {
    assert.ok(region.cells.every((cell, i) => cell < (region.cells[i + 1] ?? mesh.cellCount)));
  }
  checkEdges(mesh);
  checkFacets(mesh);
  checkLocator(mesh);
  // The checks for files find degenerate, tangled and folded cells.
  assert.equal(fem.buildMesh(inputOf(mesh)).mesh.cellCount, mesh.cellCount);
  if (measure) expect(fem.describeMesh(mesh).measure / measure).toBeCloseTo(1, 12);
  const outer = pairs(fem.outerFacets(mesh)).map((pair) => fem.facetMeasure(mesh, ...pair));
  if (surface) expect(sum(outer) / surface).toBeCloseTo(1, 11);
}
