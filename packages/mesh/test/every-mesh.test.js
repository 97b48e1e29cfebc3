import { seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import {
  boxMesh,
  buildMesh,
  describeMesh,
  intervalMesh,
  polygonMesh,
  rectangleMesh,
  refineMesh,
} from '../src/index.js';
import { checkMesh, inputOf, range, shuffled } from './invariants.js';

/** A unit mesh with its interior jiggled, its blocks cut up by `cut`, and everything renumbered. */
function scrambled(mesh, scale, cut = (block) => block) {
  const random = seededRandom(7);
  const jiggle = (x) => scale * (x > 0 && x < 1 ? x + 0.1 * (random() - 0.5) : x);
  const { points, pointDimension, blocks } = inputOf(mesh, (point) => point.map(jiggle));
  const order = shuffled(range(mesh.vertexCount), random);
  return buildMesh({
    points: order.flatMap((v) => points.slice(pointDimension * v, pointDimension * (v + 1))),
    pointDimension,
    blocks: shuffled(blocks.flatMap(cut), random).map((block, i) => ({
      ...block,
      nodes: block.nodes.map((v) => order.indexOf(v)),
      groups: [1 + (i % 2)],
    })),
  }).mesh;
}

/** Cuts the blocks that are `chosen` into the shapes that the words of digits list. */
const cutInto = (shape, words, chosen) => (block, index) => {
  if (!chosen(index)) return block;
  const cells = words.split(' ').map((word) => [...word].map((i) => block.nodes[i]));
  return { shape, nodesPerCell: cells[0].length, nodes: cells.flat() };
};

const quads = rectangleMesh({ cells: 3, shape: 'quad' });
const hexahedra = boxMesh({ cells: 2, shape: 'hexahedron' });
const rectangle = (options) => (s) =>
  rectangleMesh({ x: [0, s], y: [-s, 0], cells: [4, 3], ...options });
const box = (shape) => (s) =>
  boxMesh({ x: [0, s], y: [0, s / 5, s], z: [s, 2 * s], cells: [1, 2, 3], shape });

// Each fills a cube whose side is the scale.
const meshes = {
  interval: (s) => intervalMesh({ x: [-s, 0], cells: 5 }),
  right: rectangle({}),
  left: rectangle({ diagonal: 'left' }),
  crossed: rectangle({ diagonal: 'crossed' }),
  rows: rectangle({ diagonal: 'rows' }),
  chessboard: rectangle({ diagonal: 'chessboard' }),
  shifted: rectangle({ shift: 0.8 }),
  quads: rectangle({ shape: 'quad' }),
  'boundary layer': (s) => rectangleMesh({ x: [0, s], y: [0, 1e-8 * s, 1e-4 * s, s], cells: 2 }),
  tetrahedra: box('tetrahedron'),
  hexahedra: box('hexahedron'),
  'distorted quads': (s) => scrambled(quads, s),
  'mixed orientation': (s) =>
    scrambled(
      quads,
      s,
      cutInto('triangle', '012 032', (i) => i % 2),
    ),
  'distorted tetrahedra': (s) => scrambled(boxMesh({ cells: 2 }), s),
  'distorted hexahedra': (s) => scrambled(hexahedra, s),
  'hexahedra and wedges': (s) =>
    scrambled(
      hexahedra,
      s,
      cutInto('wedge', '012456 032476', (i) => i % 4 === 0),
    ),
  'hexahedron as pyramids': (s) =>
    buildMesh({
      points: [...boxMesh({ cells: 1 }).coordinates, 0.4, 0.5, 0.7].map((x) => s * x),
      pointDimension: 3,
      blocks: [
        cutInto('pyramid', '01328 45768 01548 23768 02648 13758', () => true)({ nodes: range(9) }),
      ],
    }).mesh,
  polygon: (s) =>
    polygonMesh({
      outline: [
        [0, 0],
        [0, s],
        [s, s],
        [s, 0],
      ],
      size: s / 5,
    }),
};

describe.each(Object.entries(meshes))('%s', (name, make) => {
  test.each([1, 1e-12, 1e12])('is sound at scale %d, and so is its refinement', (scale) => {
    const mesh = make(scale);
    const expected = {
      measure: scale ** mesh.dimension,
      surface: 2 * mesh.dimension * scale ** (mesh.dimension - 1),
      positive: name !== 'mixed orientation',
    };
    checkMesh(mesh, expected);
    expect(mesh.cellVertices).toEqual(make(1).cellVertices);

    const fine = refineMesh(mesh);
    checkMesh(fine, expected);
    expect(fine.coordinates.slice(0, mesh.coordinates.length)).toEqual(mesh.coordinates);
    for (const kind of ['boundaries', 'regions']) {
      for (const [group, measure] of Object.entries(describeMesh(mesh)[kind])) {
        expect(describeMesh(fine)[kind][group] / measure).toBeCloseTo(1, 12);
      }
    }
  });
});
