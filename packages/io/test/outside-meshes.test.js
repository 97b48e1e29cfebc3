// Meshes from other projects, and of kinds that have broken other readers. They are not ours to ship.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeMesh } from '@fem/mesh';
import { sharedInputs } from '@fem/testing';
import { expect, it } from 'vitest';
import { readMeshFile } from '../src/node/index.js';

const publicFolder = sharedInputs('public');
const awkwardFolder = sharedInputs('awkward');

/** The count of cells of the highest dimension in a list such as "24 line, 184 triangle". */
function topCellCount(list, dimension) {
  const pattern = dimension === 2 ? /(\d+) (triangle|quad)/g : /(\d+) (tetra|hexahedron)/g;
  return [...list.matchAll(pattern)].reduce((sum, match) => sum + Number(match[1]), 0);
}

it.skipIf(!publicFolder)('every public mesh has its listed measure, cells and groups', () => {
  const rows = readFileSync(join(publicFolder, 'SOURCES.md'), 'utf8')
    .split('\n')
    .map((line) => line.split(/\s*\|\s*/).slice(1, -1))
    .filter((row) => row.length === 7 && row[0].includes('.'));
  expect(rows).toHaveLength(readdirSync(publicFolder).length - 1);
  for (const [name, , , cells, , measure, groups] of rows) {
    const { mesh } = readMeshFile(join(publicFolder, name));
    expect(describeMesh(mesh).measure / Number(measure), name).toBeCloseTo(1, 9);
    expect(mesh.cellCount, name).toBe(topCellCount(cells, mesh.dimension));
    const names = [...mesh.regions, ...mesh.boundaries]
      .filter((group) => group.name !== String(group.number))
      .map((group) => group.name);
    // A plane mesh keeps no groups of points, such as the corners that one file names.
    const listed = groups.split(', ').filter((it) => !/^(none|(top|bottom)(left|right))$/.test(it));
    expect(names.sort(), name).toEqual(listed.sort());
  }
});

it.skipIf(!awkwardFolder)('every awkward mesh has its listed measure, cells and groups', () => {
  const listed = JSON.parse(readFileSync(join(awkwardFolder, 'expected.json'), 'utf8'));
  for (const [name, { dimension, measure, cells, boundaries }] of Object.entries(listed)) {
    const found = describeMesh(readMeshFile(join(awkwardFolder, name)).mesh);
    const near = Object.entries(boundaries).map(([key, size]) => [key, expect.closeTo(size, 9)]);
    expect(found, name).toMatchObject({ dimension, measure: expect.closeTo(measure, 9) });
    expect(found.boundaries, name).toEqual(Object.fromEntries(near));
    if (cells) expect(found.cells, name).toBe(cells);
  }
});
