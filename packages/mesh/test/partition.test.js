import { distortedMesh, renumberedMesh } from '@fem/testing';
import { expect, test } from 'vitest';
import {
  boxMesh,
  describeMesh,
  gridPart,
  intervalMesh,
  meshPart,
  meshParts,
  outerFacets,
  partitionMesh,
  rectangleMesh,
  refineMesh,
  refinePart,
} from '../src/index.js';
import { isGhostCell, withoutGhosts } from '../src/parts.js';

const range = (count) => [...Array(count).keys()];
const pointOf = ({ dimension: d, coordinates }, v) => `${coordinates.subarray(d * v, d * v + d)}`;
const cornersOf = (mesh, c) =>
  Array.from(mesh.cellVertices.subarray(mesh.cellStart[c], mesh.cellStart[c + 1]), (v) =>
    pointOf(mesh, v),
  );
const cellsOf = (mesh) => range(mesh.cellCount).map((c) => cornersOf(mesh, c).join(';'));

/** All that the ranks rely on, judged by coordinates alone. */
function checkParts(whole, parts) {
  const wholeCells = cellsOf(whole);
  const owned = parts.map((part) => cellsOf(withoutGhosts(part).mesh));
  expect(owned.flat().sort()).toEqual(wholeCells.toSorted());
  const facetsOf = (keys, { cells, sides }) =>
    Array.from(cells, (c, f) => `${keys[c]}/${sides[f]}`).sort();
  for (const part of parts) {
    const { owners, places, index } = part.part;
    const cells = cellsOf(part);
    expect(cells.map((_, c) => owned[owners[c]][places[c]])).toEqual(cells);

    let expected = owned[index];
    for (let layer = 0; layer < 2; layer++) {
      const touched = new Set(expected.flatMap((cell) => cell.split(';')));
      expected = wholeCells.filter((cell) => cell.split(';').some((point) => touched.has(point)));
    }
    expect(cells).toEqual(expected);

    const here = new Set(cells);
    const lists = (mesh) => [outerFacets(mesh), ...mesh.boundaries];
    expect(lists(part).map((list) => facetsOf(cells, list))).toEqual(
      lists(whole).map((list) =>
        facetsOf(wholeCells, list).filter((key) => here.has(key.split('/')[0])),
      ),
    );
    expect(range(part.cellCount).filter((c) => !isGhostCell(part, c))).toHaveLength(
      owned[index].length,
    );
  }
}

const GENERATORS = { interval: intervalMesh, rectangle: rectangleMesh, box: boxMesh };

test.each([
  ['interval', { cells: 23, x: [-1, 2] }, 3],
  ['rectangle', { cells: [17, 15], diagonal: 'chessboard' }, 5],
  ['rectangle', { cells: [15, 19], shift: 0.3 }, 4],
  ['rectangle', { cells: [13, 9], diagonal: 'crossed' }, 3],
  ['rectangle', { x: range(14).map((k) => k * k), cells: 3, shape: 'quad' }, 2],
  ['rectangle', { cells: [1, 2] }, 4],
  ['box', { cells: [9, 3, 8] }, 4],
  ['box', { cells: [2, 11, 3], shape: 'hexahedron' }, 3],
])('the parts of the %s %j are those of the whole mesh', (kind, options, count) => {
  const parts = range(count).map((index) => gridPart({ [kind]: options }, count, index));
  checkParts(GENERATORS[kind](options), parts);
});

test.each([2, 3, 7])('any mesh is cut into %i equal parts, which can be refined', (count) => {
  const whole = renumberedMesh(distortedMesh(rectangleMesh({ cells: [9, 7] }), 1), 2);
  const partition = partitionMesh(whole, count);
  const parts = range(count).map((index) => meshPart(whole, partition, index).mesh);
  checkParts(whole, parts);
  const data = [{ name: 'x', location: 'point', components: 2, values: whole.coordinates }];
  expect([...meshParts(whole, partition, data)]).toEqual(
    parts.map((mesh) => ({ mesh, data: [{ ...data[0], values: mesh.coordinates }] })),
  );
  for (const part of parts)
    expect(Math.abs(withoutGhosts(part).mesh.cellCount - whole.cellCount / count)).toBeLessThan(1);
  checkParts(
    refineMesh(whole, 2),
    parts.map((part) => refinePart(part, 2)),
  );
});

test('a part of a grid is built without the whole, which may be too large to exist', () => {
  const box = { cells: 464 };
  expect(() => boxMesh(box)).toThrow(/limit is 100 million/);
  const part = gridPart({ box }, 32768, 20000);
  expect(describeMesh(withoutGhosts(part).mesh).measure * 32768).toBeCloseTo(1, 0);
  expect(part.cellCount).toBeLessThan(50_000);
});

test('more parts than cells are refused', () => {
  expect(() => gridPart({ interval: { cells: 3 } }, 4, 0)).toThrow(/too few cells, 3, for 4 parts/);
});

const square = rectangleMesh({ cells: 4 });

test.each([
  [() => gridPart({ box: {} }, 0, 0), /number of parts must be a whole number/],
  [() => gridPart({ box: {} }, 2, 2), /index of a part .* from 0 to 1, not 2/],
  [() => gridPart({ cube: {} }, 2, 0), /Unknown key "cube"/],
  [() => gridPart({ box: {}, rectangle: {} }, 2, 0), /exactly one/],
  [() => meshPart(square, partitionMesh(square, 2), 2), /from 0 to 1, not 2/],
  [() => meshPart(refineMesh(square), partitionMesh(square, 2), 0), /32 cells, but .* 128/],
  [() => refinePart(square, 1), /Use refineMesh/],
])('a part that does not exist is refused (%#)', (attempt, message) => {
  expect(attempt).toThrow(message);
});
