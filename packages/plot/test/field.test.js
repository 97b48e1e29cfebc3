import { boxMesh, intervalMesh, rectangleMesh, Shape } from '@fem/mesh';
import { seededRandom } from '@fem/testing';
import { interpolateViridis } from 'd3-scale-chromatic';
import { describe, expect, test } from 'vitest';
import { plotField, toSvg } from '../src/index.js';
import { CYAN, elements, picture, reader, RED, sample, texts, WHITE } from './helpers.js';

const VIRIDIS = Array.from({ length: 256 }, (_, i) => interpolateViridis((i + 0.5) / 256));
const plot = (mesh, f, options) => plotField(mesh, sample(mesh, f), { width: 640, ...options });
const square = rectangleMesh({ cells: 8 });

/** Checks the colours of the unit square against `f`, on a scale from 0 to 1. */
function expectColours(figure, f) {
  const { at } = reader(figure);
  const random = seededRandom(4);
  for (let i = 0; i < 2000; i++) {
    const [x, y] = [0.01 + 0.98 * random(), 0.01 + 0.98 * random()];
    expect(VIRIDIS).toContain(at(x, y));
    expect(Math.abs((VIRIDIS.indexOf(at(x, y)) + 0.5) / 256 - f(x, y))).toBeLessThan(2 / 256);
  }
}

/** A quad and two triangles, one of them clockwise. */
const mixed = {
  dimension: 2,
  vertexCount: 6,
  cellCount: 3,
  coordinates: Float64Array.of(0, 0, 0.3, 0, 1, 0, 0, 1, 0.6, 1, 1, 1),
  cellShapes: Uint8Array.of(Shape.quad, Shape.triangle, Shape.triangle),
  cellStart: Int32Array.of(0, 4, 7, 10),
  cellVertices: Int32Array.of(0, 1, 4, 3, 1, 2, 5, 1, 4, 5),
  regions: [],
  boundaries: [],
};

describe('2D', () => {
  const linear = (x, y) => (x + 3 * y) / 4;
  test.each([
    ['triangles', square, linear],
    ['triangles smaller than a pixel', rectangleMesh({ cells: 500, shift: 0.4 }), linear],
    ['one bilinear quad', rectangleMesh({ cells: 1, shape: 'quad' }), (x, y) => x * y],
    ['mixed cells', mixed, linear],
  ])('colours match the values on %s', (_, mesh, f) => expectColours(plot(mesh, f), f));

  test('a range fixes the scale', () => {
    expectColours(plot(square, linear, { range: [-1, 1] }), (x, y) => (1 + linear(x, y)) / 2);
  });

  test.each([1e-12, 1e12])('scaling by %d changes only the numbers', (factor) => {
    const imageAt = (s) => {
      const mesh = rectangleMesh({ cells: [4, 40], x: [0, s / 3], y: [0, s] });
      const figure = plot(mesh, (x, y) => y - 0.3001 * s, { bounds: [0, Infinity] });
      return elements(figure, 'image').map((image) => image.attributes['xlink:href']);
    };
    expect(imageAt(factor)).toEqual(imageAt(1));
  });

  test('the aspect ratio is true, or the picture says by how much it is not', () => {
    for (const [length, stretch, notes] of [
      [10, 1, []],
      [1200, 200, ['y stretched 200 times']],
    ]) {
      const figure = plot(rectangleMesh({ x: [0, length] }), (x) => x);
      const { column, row } = reader(figure);
      expect((row(0) - row(1)) / (column(1) - column(0)) / stretch).toBeCloseTo(1, 2);
      expect(
        texts(figure)
          .join()
          .match(/y stretched.*?times/g) ?? [],
      ).toEqual(notes);
    }
  });

  test.each([
    [(x) => 300.0001 + 1e-4 * x, 'min 300.0001 · max 300.0002', '300.00016'],
    [(x) => -3e-12 * x, 'min −3×10⁻¹² · max 0', '−1.5×10⁻¹²'],
    [(x) => 7 + 1e-15 * x, 'min 7 · max 7', '7.0'],
    [() => 0, 'min 0 · max 0', '−1.0'],
  ])('the extremes and ticks of %s can be read', (f, extremes, tick) => {
    const found = texts(plot(square, f)).map((text) => text.replace(/\s/g, ' '));
    expect(found).toContain(extremes);
    expect(found).toContain(tick);
  });

  test('a constant field has one colour, and NaN is grey and counted', () => {
    const figure = plot(square, (x, y) => (x === 0.5 && y === 0.5 ? NaN : 3));
    const { at } = reader(figure);
    expect(at(0.5, 0.45)).toBe('#a0a0a0');
    expect(VIRIDIS.slice(127, 129)).toContain(at(0.1, 0.2));
    expect(texts(figure)).toContain('not finite at 1 vertex');
    expect(reader(plot(square, () => Infinity)).at(0.3, 0.4)).toBe('#a0a0a0');
  });

  test('showMesh darkens the edges only', () => {
    const [bare, meshed] = [false, true].map((showMesh) =>
      reader(plot(square, linear, { showMesh })),
    );
    expect(meshed.at(0.3, 0.3)).not.toBe(bare.at(0.3, 0.3));
    expect(meshed.at(0.35, 0.28)).toBe(bare.at(0.35, 0.28));
  });
});

describe('bounds', () => {
  test('values past them stand out, and the scale spans them', () => {
    const figure = plot(square, (x) => 2 * x - 0.5, { bounds: [0, 1] });
    const { at } = reader(figure);
    expect([at(0.24, 0.3), at(0.76, 0.3)]).toEqual([CYAN, RED]);
    expect(VIRIDIS.slice(24, 28)).toContain(at(0.3, 0.3));
    expect(texts(figure)).toEqual(
      expect.arrayContaining(['below the bound 0', 'above the bound 1']),
    );
  });

  test.each([1e-12, 1, 1e12])('the tolerance is relative, at size %d', (size) => {
    const past = (excess) => plot(square, (x) => size * x * (1 + excess), { bounds: [0, size] });
    expect(picture(past(5e-7)).count(RED)).toBe(0);
    expect(reader(past(2e-6)).at(0.997, 0.5)).toBe(RED);
    expect(texts(past(2e-6))[0]).toContain('max 1.000002');
  });

  test('one-cell strips show on two million cells, and the SVG is small', () => {
    const n = 1024;
    const f = (x, y) => (x === 1 - 1 / n ? 1.6 : x === 1 - 2 / n ? -0.1 : x * y);
    const figure = plot(rectangleMesh({ cells: n }), f, { bounds: [0, 1], width: undefined });
    const { pixel, column, row } = reader(figure);
    for (let r = Math.ceil(row(0.99)); r < row(0.01); r++) {
      const strip = [1, 2, 3, 4].map((back) => pixel(Math.round(column(1)) - back, r));
      expect(strip).toEqual(expect.arrayContaining([RED, CYAN]));
    }
    expect(toSvg(figure).length).toBeLessThan(300_000);
  });
});

describe.each(['tetrahedron', 'hexahedron'])('slices of %s cells', (shape) => {
  const cube = boxMesh({ cells: 4, shape });
  const f = (x, y, z) => (x + 2 * y + 4 * z) / 7;

  test.each([0, 0.37, 0.5, 0.5 + 1e-16, 0.5 + 1e-9, 1])('at %d are right', (at) => {
    expectColours(plot(cube, f, { slice: { axis: 'x', at } }), (y, z) => f(at, y, z));
  });

  test('go across the shortest side, z on ties', () => {
    expectColours(plot(cube, f), (x, y) => f(x, y, 0.5));
    expect(texts(plot(cube, f))[0]).toContain('slice at z = 0.5');
    const slab = boxMesh({ cells: 2, y: [2, 2.5], shape });
    expect(texts(plot(slab, f))[0]).toContain('slice at y = 2.25');
  });
});

describe('1D', () => {
  test('follows the cells in any order, with gaps between pieces', () => {
    const mesh = {
      ...intervalMesh({ cells: 3 }),
      vertexCount: 5,
      coordinates: Float64Array.of(1, 0.2, 0.7, 0, 0.4),
      cellVertices: Int32Array.of(0, 2, 1, 4, 1, 3),
    };
    const { at } = reader(plot(mesh, (x) => x, { width: 1280 }));
    expect([0.1, 0.3, 0.55, 0.9].map((x) => at(x, x) === '#1f77b4')).toEqual([
      true,
      true,
      false,
      true,
    ]);
  });

  test('marks what passes the bounds, and cuts the curve at the range', () => {
    const figure = plot(intervalMesh({ cells: 10 }), (x) => 9 * x - 1, {
      bounds: [0, 1],
      range: [-1, 2],
    });
    const { at } = reader(figure);
    expect([at(0, -1), at(0.3, 1.7), at(0.3556, 2.2)]).toEqual([CYAN, RED, WHITE]);
    expect(texts(figure)).toContain('bounds');
  });
});

test.each([
  [square, { bonds: [0, 1] }, /Did you mean "bounds"/],
  [square, { bounds: [1, 0] }, /"bounds" must be/],
  [square, { range: [0, Infinity] }, /both finite/],
  [square, { width: 1e6 }, /"width" must be/],
  [square, { slice: { axis: 'z' } }, /Only a 3D mesh/],
  [boxMesh({ cells: 1 }), { slice: { axis: 'w' } }, /"x", "y" or "z"/],
  [boxMesh({ cells: 1 }), { slice: { axis: 'y', at: 2 } }, /y runs from 0 to 1/],
])('bad options %# are refused', (mesh, options, message) => {
  expect(() => plot(mesh, () => 0, options)).toThrow(message);
});

test('a field of the wrong length is refused', () => {
  expect(() => plotField(square, new Float64Array(3))).toThrow(/3 values for 81 vertices/);
});
