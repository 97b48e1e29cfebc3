import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FemError } from '@fem/core';
import { describeMesh, referenceCells } from '@fem/mesh';
import { expect, onTestFinished } from 'vitest';

const folder = new URL('fixtures/', import.meta.url);

export const fixture = (name) => readFileSync(new URL(name, folder));
export const fixtureText = (name) => fixture(name).toString();
export const fixtureNames = (pattern) => readdirSync(folder).filter((name) => pattern.test(name));
export const field = ({ data }, name) => data.find((item) => item.name === name);

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'fem-io-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

/** The FemError that `action` throws, as "code: message". */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof FemError)) throw error;
    expect(error.message).not.toMatch(/\n|undefined/);
    return `${error.code}: ${error.message}`;
  }
  return 'no error';
}

/** `describeMesh`, with measures rounded to nine digits. */
export function summary(mesh) {
  const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value);
  return JSON.parse(JSON.stringify(describeMesh(mesh), rounded));
}

const tuple = (values, width, i) => [...values.subarray(width * i, width * (i + 1))];

export const mean = (points) =>
  points[0].map((_, k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);

export const vertices = (mesh) =>
  Array.from({ length: mesh.vertexCount }, (_, i) => tuple(mesh.coordinates, mesh.dimension, i));

/** The points of each cell's corners. */
export const corners = (mesh) =>
  Array.from({ length: mesh.cellCount }, (_, cell) =>
    [...mesh.cellVertices.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1])].map((vertex) =>
      tuple(mesh.coordinates, mesh.dimension, vertex),
    ),
  );

/** Checks that each node of a curved cell is nearer to its straight place than to any other. */
export function expectNodesInPlace(mesh) {
  const { start, points } = mesh.curved;
  expect(start[mesh.cellCount]).toBeGreaterThan(0);
  corners(mesh).forEach((own, cell) => {
    const { secondOrderNodes } = referenceCells[mesh.cellShapes[cell]];
    const places = secondOrderNodes.map((parents) => mean(parents.map((k) => own[k])));
    for (let node = 0; node < start[cell + 1] - start[cell]; node++) {
      const point = tuple(points, mesh.dimension, start[cell] + node);
      const distances = places.map((place) => Math.hypot(...place.map((x, k) => x - point[k])));
      expect(distances.indexOf(Math.min(...distances))).toBe(node);
    }
  });
}

/** What fixtures/plate.geo describes. */
export const PLATE = {
  dimension: 2,
  nodes: 15,
  cells: 12,
  measure: 2,
  boundaries: { 'cold inlet': 1, wall: 4, heated: 1, 7: 1, seam: 1 },
  regions: { steel: 1, body: 2 },
};

/** The ways in which editors save a text. */
export function encodings(text) {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const utf32 = (content) =>
    Buffer.from(Uint32Array.from(content, (character) => character.codePointAt(0)).buffer);
  const marked = `\ufeff${text}`;
  return {
    'UTF-8 with a mark': Buffer.from(marked),
    'UTF-16 LE': utf16(text),
    'UTF-16 BE': utf16(text).swap16(),
    'UTF-16 LE with a mark': utf16(marked),
    'UTF-16 BE with a mark': utf16(marked).swap16(),
    'UTF-32 LE with a mark': utf32(marked),
    'UTF-32 BE with a mark': utf32(marked).swap32(),
    CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
    CR: Buffer.from(text.replaceAll('\n', '\r')),
  };
}
