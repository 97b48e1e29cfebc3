import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { expect, test } from 'vitest';
import { plotMesh, toSvg } from '../src/index.js';
import { elements, picture, reader, texts } from './helpers.js';

const region = (name, ...cells) => ({ name, cells: Int32Array.from(cells) });

/** The colour of the symbol that the legend sets before a name. */
function legendColour(figure, name) {
  const { x, y } = elements(figure, 'text').find(({ text }) => text === name).attributes;
  return picture(figure).pixel(2 * (x - 12), 2 * (y - 5));
}

test('2D: groups have their legend colours, and the smaller of two regions is on top', () => {
  const regions = [region('wire', 0), region('all', 0, 1, 2, 3)];
  const figure = plotMesh({ ...rectangleMesh({ cells: 2, shape: 'quad' }), regions });
  const { at } = reader(figure);
  const places = { wire: [0.2, 0.2], all: [0.7, 0.7], left: [0, 0.3], top: [0.3, 1] };
  for (const [name, [x, y]] of Object.entries(places)) {
    expect(at(x, y), name).toBe(legendColour(figure, name));
  }
  expect(new Set([...Object.values(places), [0.5, 0.8]].map(([x, y]) => at(x, y))).size).toBe(5);
});

test('1D: ends and regions are coloured', () => {
  const figure = plotMesh({ ...intervalMesh({ cells: 4 }), regions: [region('rod', 3)] });
  const { count } = picture(figure);
  expect(count(legendColour(figure, 'rod'))).toBeGreaterThan(0.9 * 280 * 48);
  expect(count(legendColour(figure, 'rod'))).toBeLessThan(1.1 * 280 * 48);
  expect(count(legendColour(figure, 'left'))).toBeGreaterThan(2 * 250);
});

test.each(['tetrahedron', 'hexahedron'])('3D: the six sides of %s cells all show', (shape) => {
  const found = texts(plotMesh({ ...boxMesh({ cells: 3, shape }), regions: [region('core', 13)] }));
  const names = ['left', 'right', 'bottom', 'top', 'back', 'front', 'core (hidden)'];
  expect(found).toEqual(expect.arrayContaining(names));
});

test('3D: a cube has three faces in each view, and no hidden edge crosses them', () => {
  const figure = plotMesh(boxMesh({ cells: 1, shape: 'hexahedron' }));
  const edges = elements(figure, 'path').filter((path) => path.attributes['stroke-opacity']);
  expect(edges.map((path) => path.attributes.d.match(/M/g).length)).toEqual([12, 12]);
});

test('a fine mesh gives a small SVG, and a long legend is cut', () => {
  const regions = Array.from({ length: 100 }, (_, i) => region(`part ${i}`, i));
  const figure = plotMesh({ ...rectangleMesh({ cells: 300 }), regions });
  expect(toSvg(figure).length).toBeLessThan(1e6);
  expect(texts(figure)).toContain('and 74 more');
});
