// The unit interval, square and cube in every kind of cell, as the mesh key of a problem and its files.
import { writeGmsh } from '@fem/io';
import { boxMesh, buildMesh, intervalMesh, rectangleMesh } from '@fem/mesh';

export const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];

/** Quads that are no parallelograms, every third of them cut in two. The line x = ½ stays. */
function mixedMesh(n) {
  const node = (i, j) => j * (n + 1) + i;
  const points = [];
  for (let j = 0; j <= n; j++)
    for (let i = 0; i <= n; i++) points.push(i / n, (j + (j % n ? 0.15 * (-1) ** i : 0)) / n);
  const [quads, triangles, lines] = [[], [], [[], [], [], []]];
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      if ((i + j) % 3) quads.push(a, b, c, d);
      else triangles.push(a, b, c, a, c, d);
    }
    lines[0].push(node(0, j), node(0, j + 1));
    lines[1].push(node(n, j), node(n, j + 1));
    lines[2].push(node(j, 0), node(j + 1, 0));
    lines[3].push(node(j, n), node(j + 1, n));
  }
  const corners = { interval: 2, triangle: 3, quad: 4 };
  const block = (shape, nodes, groups) => ({ shape, nodesPerCell: corners[shape], nodes, groups });
  return buildMesh({
    points: Float64Array.from(points),
    pointDimension: 2,
    blocks: [
      block('quad', quads),
      block('triangle', triangles),
      ...lines.map((nodes, side) => block('interval', nodes, [side + 1])),
    ],
    groupNames: lines.map((_, side) => ({
      dimension: 1,
      number: side + 1,
      name: SIDES.flat()[side],
    })),
  }).mesh;
}

const square = (shape) => (n) => rectangleMesh({ cells: [n, n], shape });
const cube = (shape) => (n) => boxMesh({ cells: [n, n, n], shape });

/**
 * `shapes` are the cells that a method without polytopes sees. `make` gives the mesh of the file, with
 * n cells along each axis, and `keys` what the problem then does with it.
 */
export const MESHES = {
  triangle: { dimension: 2, shapes: ['triangle'], make: square('triangle') },
  interval: { dimension: 1, shapes: ['interval'], make: (n) => intervalMesh({ cells: n }) },
  quad: { dimension: 2, shapes: ['quad'], make: square('quad') },
  mixed: { dimension: 2, shapes: ['triangle', 'quad'], make: mixedMesh },
  tetrahedron: { dimension: 3, shapes: ['tetrahedron'], make: cube('tetrahedron') },
  hexahedron: { dimension: 3, shapes: ['hexahedron'], make: cube('hexahedron') },
  polygons: {
    dimension: 2,
    shapes: ['triangle'],
    make: square('triangle'),
    keys: (n) => ({ agglomerate: { cells: (n * n) / 2 } }),
  },
  polyhedra: {
    dimension: 3,
    shapes: ['tetrahedron'],
    make: cube('tetrahedron'),
    keys: (n) => ({ agglomerate: { cells: n ** 3 } }),
  },
  hanging: {
    dimension: 2,
    shapes: ['triangle', 'quad'],
    make: square('quad'),
    keys: () => ({ hanging: { where: 'x < 0.3', levels: 1 } }),
  },
  // Only the data come from the file, so they are sampled from another mesh.
  voronoi: {
    dimension: 2,
    shapes: ['triangle'],
    make: square('triangle'),
    keys: (n) => ({ file: undefined, voronoi: { cells: n * n, relax: 10 } }),
  },
};

const pointOf = ({ dimension, coordinates }, vertex) => [
  ...coordinates.subarray(dimension * vertex, dimension * (vertex + 1)),
];

/** A Gmsh file with the region `east`, where x > ½, and point data from functions of x, y and z. */
export function meshFile(kind, n, fields = {}) {
  const mesh = MESHES[kind].make(n);
  const { cellStart, cellVertices } = mesh;
  const east = Int32Array.from(mesh.cellShapes.keys()).filter((cell) =>
    cellVertices
      .subarray(cellStart[cell], cellStart[cell + 1])
      .some((vertex) => pointOf(mesh, vertex)[0] > 0.501),
  );
  const points = Array.from({ length: mesh.vertexCount }, (_, vertex) => pointOf(mesh, vertex));
  const data = Object.entries(fields).map(([name, field]) => ({
    name,
    location: 'point',
    components: 1,
    values: Float64Array.from(points, (point) => field(...point)),
  }));
  return writeGmsh({ ...mesh, regions: [{ name: 'east', cells: east }] }, data);
}
