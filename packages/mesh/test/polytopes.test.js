import { distortedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import * as fem from '../src/index.js';
import { polytopeCorners } from '../src/parts.js';
import { checkMesh, distance, expectError, pointOf, range, sum, verticesOf } from './invariants.js';

/** What holds for the polytopes of every mesh of the unit square or cube. */
function checkPolytopes(mesh) {
  const { dimension } = mesh;
  checkMesh(mesh, { measure: 1, surface: 2 * dimension, positive: false });
  for (const measure of Object.values(fem.describeMesh(mesh).boundaries)) {
    expect(measure).toBeCloseTo(1, 12);
  }
  const { count, ofCell, start, cells } = fem.polytopeCells(mesh);
  const { measures, centroids, diameters } = fem.polytopeGeometry(mesh);
  const faces = fem.polytopeFaces(mesh);
  for (let k = 0; k < dimension; k++) {
    expect(sum(measures.map((it, p) => it * centroids[dimension * p + k]))).toBeCloseTo(0.5, 12);
  }
  for (const p of range(count)) {
    const own = [...cells.subarray(start[p], start[p + 1])];
    const reached = new Set(own.slice(0, 1));
    for (const cell of reached) {
      fem.referenceCells[mesh.cellShapes[cell]].facets.forEach((_, side) => {
        const other = fem.cellNeighbour(mesh, cell, side);
        if (ofCell[other] === p) reached.add(other);
      });
    }
    expect(reached.size).toBe(own.length);

    const points = [...new Set(own.flatMap((cell) => verticesOf(mesh, cell)))].map((v) =>
      pointOf(mesh, v),
    );
    const farthest = points.map((a) => Math.max(...points.map((b) => distance(a, b))));
    expect(diameters[p]).toBeCloseTo(Math.max(...farthest), 12);

    // The divergence theorem for the field x.
    const fluxes = [...faces.faces.subarray(faces.faceStart[p], faces.faceStart[p + 1])].map(
      (f) => {
        const height = sum(
          range(dimension).map(
            (k) => faces.normals[dimension * f + k] * faces.centres[dimension * f + k],
          ),
        );
        return (faces.polytopes[2 * f] === p ? 1 : -1) * height * faces.measures[f];
      },
    );
    expect(sum(fluxes) / dimension).toBeCloseTo(measures[p], 8);
  }
}

const nearOrigin = (x, y, z) => Math.hypot(x, y, z) < 0.45;
const square = (shape, cells = 4) => fem.rectangleMesh({ shape, cells });
const cube = (shape, cells = 2) => fem.boxMesh({ shape, cells });
const MESHES = {
  quads: () => distortedMesh(square('quad'), 1),
  hexahedra: () => cube('hexahedron'),
  'Voronoi polygons': () => fem.voronoiMesh({ cells: 30 }),
  'Voronoi polyhedra': () => fem.voronoiMesh({ cells: 6, z: [0, 1], relax: 2 }),
  'merged triangles': () => fem.agglomerate(distortedMesh(square('triangle', 9), 2), { cells: 3 }),
  'merged quads': () => fem.agglomerate(square('quad'), { cells: 3 }),
  'merged hexahedra': () => fem.agglomerate(cube('hexahedron'), { cells: 3 }),
  'merged polygons': () => fem.agglomerate(fem.voronoiMesh({ cells: 30 }), { cells: 7 }),
  'hanging triangles': () =>
    fem.refineLocally(square('triangle'), { where: nearOrigin, levels: 2 }),
  'hanging quads': () => fem.refineLocally(square('quad'), { where: nearOrigin, levels: 2 }),
  'hanging tetrahedra': () =>
    fem.refineLocally(cube('tetrahedron', 1), { where: (x, y, z) => x > y && y > z }),
  'hanging hexahedra': () => fem.refineLocally(cube('hexahedron'), { where: nearOrigin }),
};

describe.each(Object.keys(MESHES))('%s', (name) => {
  const mesh = MESHES[name]();
  const { count } = fem.polytopeCells(mesh);

  test('fill the domain with connected polytopes', () => checkPolytopes(mesh));

  test.each([
    { submesh: 'centroid-fan' },
    { submesh: 'corner-fan', subdivisions: mesh.dimension === 2 ? 3 : 2 },
  ])('keep their shapes when cut by %o', (options) => {
    const submesh = fem.subTriangulate(mesh, options);
    const { measure, boundaries } = fem.describeMesh(submesh);
    const { cells, sides } = fem.outerFacets(submesh);
    const surface = sum(Array.from(cells, (cell, f) => fem.facetMeasure(submesh, cell, sides[f])));
    for (const size of [measure, surface / (2 * mesh.dimension), ...Object.values(boundaries)]) {
      expect(size).toBeCloseTo(1, 12);
    }
    expect(submesh.cellShapes.every((shape) => fem.referenceCells[shape].isSimplex)).toBe(true);
    const { measures } = fem.polytopeGeometry(mesh);
    fem
      .polytopeGeometry(submesh)
      .measures.forEach((it, p) => expect(it).toBeCloseTo(measures[p], 12));
  });

  test('are halved by refinement', () => {
    const fine = fem.refineMesh(mesh);
    expect(fem.describeMesh(fine).cells).toBe(count * 2 ** mesh.dimension);
    if (mesh.dimension === 2) checkPolytopes(fine);
  });
});

describe('Voronoi meshes', () => {
  test('depend on the seed alone', () => {
    const [a, b, c] = [3, 3, 4].map((seed) => fem.voronoiMesh({ cells: 20, seed }));
    expect(a).toEqual(b);
    expect(a.coordinates).not.toEqual(c.coordinates);
  });

  test("have the nodes that Euler's formula gives, and cells of about one size", () => {
    const mesh = fem.voronoiMesh({ cells: 200 });
    expect(fem.describeMesh(mesh)).toMatchObject({ cells: 200, nodes: 402 });
    const { measures } = fem.polytopeGeometry(mesh);
    expect(Math.max(...measures) / Math.min(...measures)).toBeLessThan(2);
  });

  test('become a grid, with cocircular sites, if that is where relaxation ends', () => {
    expect(fem.describeMesh(fem.voronoiMesh({ cells: 4, relax: 500 })).nodes).toBe(9);
    expect(fem.describeMesh(fem.voronoiMesh({ cells: 8, z: [0, 1], relax: 300 })).nodes).toBe(27);
  });

  test('fill any box, however thin, small or far away', () => {
    const random = seededRandom(5);
    for (const seed of range(40)) {
      const scale = 10 ** (16 * random() - 8);
      const axis = () => [1000 * scale, (1000 + 10 ** (-3 * random())) * scale];
      const box = { x: axis(), y: axis(), z: seed % 4 === 0 ? axis() : undefined };
      const cells = Math.ceil(25 * random());
      const found = fem.describeMesh(fem.voronoiMesh({ ...box, cells, seed, relax: seed % 3 }));
      const measure = Object.values(box).reduce((all, it) => all * (it ? it[1] - it[0] : 1), 1);
      expect(found.cells).toBe(cells);
      expect(found.measure / measure).toBeCloseTo(1, 8);
    }
  });

  test('refuse options that make no sense', () => {
    expectError(() => fem.voronoiMesh({ cells: 0 }), 'invalid-input', /"cells" must be a whole/);
    expectError(() => fem.voronoiMesh({ cells: 1e9 }), 'limit-exceeded', /to 1000000/);
    expectError(() => fem.voronoiMesh({ x: [1, 0] }), 'invalid-input', /must increase/);
  });
});

describe('agglomeration', () => {
  const outline = [
    [0, 0],
    [4, 0],
    [4, 2],
    [0, 2],
  ];
  const holes = [{ name: 'hole', circle: { center: [1, 1], radius: 0.5 } }];

  test.each([
    [fem.polygonMesh({ outline, holes, size: 0.06 }), 37, 2.2],
    [cube('tetrahedron', 9), 23, 2.6],
  ])('gives balanced, compact parts (%#)', (fine, cells, slenderness) => {
    const mesh = fem.agglomerate(fine, { cells });
    const { start } = fem.polytopeCells(mesh);
    const { measures, diameters } = fem.polytopeGeometry(mesh);
    for (const p of range(cells)) {
      expect(Math.abs(((start[p + 1] - start[p]) * cells) / fine.cellCount - 1)).toBeLessThan(0.15);
      expect(diameters[p] / measures[p] ** (1 / mesh.dimension)).toBeLessThan(slenderness);
    }
  });

  test('gives any count that there can be, and keeps regions apart', () => {
    const plain = square('triangle');
    const mesh = {
      ...plain,
      regions: [{ name: 'strip', cells: Int32Array.from(range(8), (i) => i + 8) }],
    };
    for (let cells = 3; cells <= 32; cells++) {
      const { count, ofCell } = fem.agglomerate(mesh, { cells }).polytopes;
      expect([count, new Set(ofCell).size]).toEqual([cells, cells]);
      const inside = new Set(ofCell.subarray(8, 16));
      expect(ofCell.filter((p) => inside.has(p))).toHaveLength(8);
    }
    expectError(() => fem.agglomerate(mesh, { cells: 2 }), 'invalid-input', /from 3, one for each/);
    expectError(() => fem.agglomerate(mesh, { cells: 33 }), 'invalid-input', /to the 32 cells/);
  });
});

describe('hanging nodes', () => {
  test('leave each cell its corners, and cut its side into faces', () => {
    const mesh = fem.refineLocally(square('quad', [2, 1]), { where: (x) => x < 0.5, levels: 2 });
    expect(fem.describeMesh(mesh)).toMatchObject({ cells: 17, nodes: 27 });
    const corners = Array.from(polytopeCorners(mesh, 16), (vertex) => pointOf(mesh, vertex));
    expect(corners.flat()).toEqual([0.5, 0, 1, 0, 1, 1, 0.5, 1]);
    const { faceStart } = fem.polytopeFaces(mesh);
    expect(faceStart[17] - faceStart[16]).toBe(7);
  });

  test.each(['tetrahedron', 'hexahedron'])(
    'leave no gap between random warped cells: %s',
    (shape) => {
      for (const seed of range(3)) {
        const random = seededRandom(seed);
        const coarse = distortedMesh(cube(shape), seed);
        const mesh = fem.refineLocally(coarse, { where: () => random() < 0.3, levels: 2 });
        const { cells, sides } = fem.outerFacets(mesh);
        expect(
          sum(Array.from(cells, (cell, f) => fem.facetMeasure(mesh, cell, sides[f]))),
        ).toBeCloseTo(6, 10);
        expect(fem.describeMesh(mesh).measure).toBeCloseTo(1, 10);
      }
    },
  );

  test('follow a circle', () => {
    const outline = [
      [-2, -2],
      [2, -2],
      [2, 2],
      [-2, 2],
    ];
    const holes = [{ name: 'hole', circle: { center: [0, 0], radius: 1 } }];
    const coarse = fem.polygonMesh({ outline, holes, size: 0.5 });
    const mesh = fem.refineLocally(coarse, { where: (x, y) => Math.hypot(x, y) < 1.3, levels: 3 });
    expect(fem.describeMesh(mesh).boundaries.hole).toBeCloseTo(2 * Math.PI, 2);
  });

  const points = [0, 0, 1, 0, 1, 2, 0, 2, 2, 0, 2, 1, 1, 1, 2, 2, 1, 2];
  const quads = (nodes) => ({
    points,
    pointDimension: 2,
    blocks: [{ shape: 'quad', nodesPerCell: 4, nodes }],
  });

  test('are found in raw input, whose data carry over', () => {
    const input = quads([0, 1, 2, 3, 1, 4, 5, 6, 6, 5, 7, 2]);
    const field = { name: 'k', location: 'cell', components: 1, values: [7, 8, 9] };
    const { mesh, data } = fem.buildMesh({ ...input, data: [field] });
    expect(fem.outerFacets(mesh).cells).toHaveLength(7);
    expect([...data[0].values]).toEqual([7, 7, 7, 8, 9]);
  });

  test('do not close a slit', () => {
    const { mesh } = fem.buildMesh(quads([0, 1, 2, 3, 1, 4, 5, 6, 6, 5, 7, 8]));
    expect(mesh.polytopes).toBeUndefined();
  });
});

describe('input of polygons and polyhedra', () => {
  const polygons = (points, cells) =>
    fem.buildMesh({ points, pointDimension: 2, blocks: [{ shape: 'polygon', cells }] }).mesh;

  test('cuts random star-shaped polygons of either orientation', () => {
    const random = seededRandom(1);
    for (const size of range(40).map((i) => i + 4)) {
      const radii = range(size).map(() => 0.1 + random());
      const step = ((size % 2 ? 2 : -2) * Math.PI) / size;
      const points = radii.flatMap((r, i) => [r * Math.cos(step * i), r * Math.sin(step * i)]);
      const area = sum(radii.map((r, i) => (r * radii.at(i - 1) * Math.abs(Math.sin(step))) / 2));
      const mesh = polygons(points, [range(size)]);
      for (const cut of [
        mesh,
        fem.subTriangulate(mesh),
        fem.subTriangulate(mesh, { submesh: 'corner-fan' }),
      ]) {
        expect(fem.describeMesh(cut)).toMatchObject({ cells: 1, nodes: size });
        expect(fem.describeMesh(cut).measure).toBeCloseTo(area, 12);
      }
    }
  });

  test('refuses a polygon that crosses itself, or lacks a node', () => {
    expectError(
      () => polygons([0, 0, 1, 1, 1, 0, 0, 2], [range(4)]),
      'invalid-mesh',
      /Cell 0 crosses/,
    );
    const pentagram = range(5).flatMap((i) => [
      Math.cos(0.8 * Math.PI * i),
      Math.sin(0.8 * Math.PI * i),
    ]);
    expectError(() => polygons(pentagram, [range(5)]), 'invalid-mesh', /Cell 0 crosses/);
    expectError(
      () => polygons([0, 0, 1, 1, 1, 0], [range(5)]),
      'invalid-mesh',
      /Cell 0 has a node/,
    );
  });

  /** The polyhedron over a polygon, with faces that turn both ways. */
  function prism(outline, faceCount) {
    const n = outline.length;
    const points = [0, 1].flatMap((z) => outline.flatMap((point) => [...point, z]));
    const walls = range(n).map((i) => [i, (i + 1) % n, ((i + 1) % n) + n, i + n]);
    const faces = [range(n), range(n).map((i) => i + n), ...walls].slice(0, faceCount);
    const values = points.filter((_, i) => i % 3 === 0);
    const data = [{ name: 'x', location: 'point', components: 1, values }];
    return fem.buildMesh({
      points,
      pointDimension: 3,
      blocks: [{ shape: 'polyhedron', cells: [faces] }],
      data,
    });
  }
  const ell = [
    [0, 0],
    [6, 0],
    [6, 1],
    [1, 1],
    [1, 6],
    [0, 6],
  ];

  test('cuts a polyhedron that does not hold its centroid, and keeps linear data', () => {
    const { mesh, data } = prism(ell);
    expect(fem.describeMesh(mesh)).toMatchObject({ cells: 1, nodes: 12 });
    expect(fem.describeMesh(mesh).measure).toBeCloseTo(11, 12);
    expect(
      fem
        .polyhedronOutline(mesh, 0)
        .map((face) => face.length)
        .sort(),
    ).toEqual([4, 4, 4, 4, 4, 4, 6, 6]);
    expect(data[0].values[12]).toBeCloseTo(mesh.coordinates[36], 12);
  });

  test('refuses one that is open or not star-shaped', () => {
    expectError(() => prism(ell, 7), 'invalid-mesh', /do not close up/);
    const cup = [
      [0, 0],
      [3, 0],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ];
    expectError(() => prism(cup), 'invalid-mesh', /not star-shaped/);
  });
});

test('a repeated polyhedron is one cell, in the groups of both', () => {
  const voronoi = fem.voronoiMesh({ cells: 4, z: [0, 1], relax: 1 });
  const cells = range(4).map((p) => fem.polyhedronOutline(voronoi, p));
  const turned = cells[2].map((face) => face.toReversed()).reverse();
  const build = (repeat) =>
    fem.buildMesh({
      points: voronoi.coordinates,
      pointDimension: 3,
      blocks: [
        { shape: 'polyhedron', cells },
        { shape: 'polyhedron', cells: [turned], ...repeat },
      ],
    });
  const { cells: count, measure, regions } = fem.describeMesh(build({ groups: [7] }).mesh);
  expect(count).toBe(4);
  expect(measure).toBeCloseTo(1, 12);
  expect(regions[7]).toBeCloseTo(fem.polytopeGeometry(voronoi).measures[2], 12);
  expectError(() => build({ group: [7] }), 'invalid-input', /Did you mean "groups"/);
});
