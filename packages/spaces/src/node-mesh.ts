import { checkWhole } from '@fem/core';
import type { Mesh, ReferenceCell } from '@fem/mesh';
import { lagrangeElement, lattice } from './element.js';
import { byShape } from './node-numbering.js';
import { checkFunction, elementOf, type Space } from './space.js';
import { tabulate } from './tabulate.js';

/** The orders in which a path along a cube's edges can take the axes: the even ones first. */
const AXIS_ORDERS = [
  { even: [[0]], odd: [] },
  { even: [[0, 1]], odd: [[1, 0]] },
  {
    even: [
      [0, 1, 2],
      [1, 2, 0],
      [2, 0, 1],
    ],
    odd: [
      [1, 0, 2],
      [0, 2, 1],
      [2, 1, 0],
    ],
  },
];

/** Freudenthal's simplices in the cube at `corner`, sheared so that they tile the unit simplex. */
function simplicesAt(corner: number[]): number[][][] {
  const { even, odd } = AXIS_ORDERS[corner.length - 1];
  const walk = (axes: number[]): number[][] => {
    const path = [corner];
    for (const axis of axes)
      path.push(path[path.length - 1].map((i, m) => (m === axis ? i + 1 : i)));
    return path.map((point) => point.map((i, m) => i - (point[m + 1] ?? 0)));
  };
  const flip = ([first, second, ...rest]: number[][]): number[][] => [second, first, ...rest];
  return [...even.map(walk), ...odd.map(walk).map(flip)];
}

/** The small cells between equally spaced points of a cell, as a flat list of their numbers. */
function subcells(
  cell: ReferenceCell,
  degree: number,
  points: readonly (readonly number[])[],
): number[] {
  const nodeAt = new Map(
    points.map((point, i) => [`${point.map((v) => Math.round(v * degree))}`, i]),
  );
  const cubeAt = (corner: number[]): number[][][] => [
    cell.vertices.map((vertex) => vertex.map((step, m) => corner[m] + step)),
  ];
  return lattice(cell.dimension, degree - 1)
    .flatMap(cell.isSimplex ? simplicesAt : cubeAt)
    .map((corners) => corners.map((index) => nodeAt.get(`${index}`) ?? -1))
    .filter((corners) => !corners.includes(-1))
    .flat();
}

/**
 * The equally spaced points of any degree on a reference cell, `dimension` numbers each, and the
 * corners of the degree^dimension small cells of the same shape between them.
 */
export function cellLattice(
  cell: ReferenceCell,
  degree: number,
): { points: Float64Array; corners: Int32Array } {
  checkWhole(degree, 'The degree of a lattice', 1);
  const points = lattice(cell.dimension, degree)
    .filter((index) => !cell.isSimplex || index.reduce((a, b) => a + b) <= degree)
    .map((index) => index.map((i) => i / degree));
  return {
    points: Float64Array.from(points.flat()),
    corners: Int32Array.from(subcells(cell, degree, points)),
  };
}

/**
 * A first-order mesh whose vertices are the nodes of the space, for pictures and files. Each cell
 * is cut into degree^dimension cells in a row. Above degree 1 it has no groups. A space with bubbles
 * has the mesh of the space that they enrich.
 */
export function nodeMesh(space: Space): Mesh {
  if (space.plain) return nodeMesh(space.plain);
  const { mesh, degree, nodeCount, nodeCoordinates, cellNodes } = space;
  if (degree === 1) return mesh;
  const { dimension } = mesh;
  const pieces = degree ** dimension;
  const patterns = byShape(mesh, (shape) =>
    subcells(
      shape,
      degree,
      lagrangeElement(shape, degree).nodes.map(({ point }) => point),
    ),
  );
  const cellCount = pieces * mesh.cellCount;
  const cellShapes = new Uint8Array(cellCount);
  const cellStart = new Int32Array(cellCount + 1);
  const cellVertices = new Int32Array(pieces * mesh.cellVertices.length);
  for (let c = 0; c < mesh.cellCount; c++) {
    const pattern = patterns[mesh.cellShapes[c]];
    const first = cellStart[pieces * c];
    for (let k = 0; k < pattern.length; k++) {
      cellVertices[first + k] = cellNodes[space.cellStart[c] + pattern[k]];
    }
    for (let piece = pieces * c; piece < pieces * (c + 1); piece++) {
      cellShapes[piece] = mesh.cellShapes[c];
      cellStart[piece + 1] = cellStart[piece] + pattern.length / pieces;
    }
  }
  const cells = { cellCount, cellShapes, cellStart, cellVertices };
  const vertices = { vertexCount: nodeCount, coordinates: nodeCoordinates };
  return { dimension, ...vertices, ...cells, regions: [], boundaries: [] };
}

/** The values of a function with bubbles at the nodes of the space without them. */
function valuesAtPlainNodes(space: Space, plain: Space, values: Float64Array): Float64Array {
  const { mesh, cellStart, cellDofs } = space;
  const weights = byShape(mesh, (shape) => {
    const points = elementOf(plain, shape).nodes.flatMap(({ point }) => point);
    return tabulate(elementOf(space, shape), points).values;
  });
  const elements = byShape(mesh, (shape) => elementOf(plain, shape));
  const out = new Float64Array(plain.nodeCount);
  for (let c = 0; c < mesh.cellCount; c++) {
    const { nodes } = elements[mesh.cellShapes[c]];
    const n = cellStart[c + 1] - cellStart[c];
    for (let i = 0; i < nodes.length; i++) {
      const node = plain.cellNodes[plain.cellStart[c] + i];
      if (nodes[i].on !== 'cell') out[node] = values[cellDofs[cellStart[c] + i]];
      else
        for (let j = 0; j < n; j++)
          out[node] += weights[mesh.cellShapes[c]][i * n + j] * values[cellDofs[cellStart[c] + j]];
    }
  }
  return out;
}

/** A function's value at each node: the vertex values that go with `nodeMesh`. */
export function nodeValues(space: Space, values: Float64Array): Float64Array {
  checkFunction(space, values);
  const { nodeDofs, plain } = space;
  if (plain) return valuesAtPlainNodes(space, plain, values);
  return nodeDofs ? Float64Array.from(nodeDofs, (dof) => values[dof]) : values;
}
