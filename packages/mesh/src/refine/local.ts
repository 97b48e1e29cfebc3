import { checkKeys, checkWhole } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import { followCircles } from '../circles.js';
import type { CurvedCells, Mesh } from '../mesh.js';
import { BlendList, withBlends } from '../polytopes/blends.js';
import { polytopeGeometry } from '../polytopes/geometry.js';
import { joinHangingNodes } from '../polytopes/hanging-nodes.js';
import { Pieces } from '../polytopes/pieces.js';
import { referenceCells } from '../reference-cell.js';
import { sideVertices, verticesOf } from '../topology/vertices.js';
import { curvedChildren } from './curved.js';
import { ruleFor } from './rules.js';

/** The options of `refineLocally`. */
export interface LocalRefinement {
  /** A cell is halved if this is true, or not 0, at its centroid. */
  where: (x: number, y: number, z: number) => boolean | number;
  /** How often to ask, and halve. Default 1. */
  levels?: number;
}

/** With more, a hanging node may be too near a corner to be told from it. */
const MOST_LEVELS = 12;

/** The shapes of the cells after those that are marked have been halved. */
function keptShapes(mesh: Mesh, curved: CurvedCells, isMarked: boolean[]): CurvedCells {
  const { dimension } = mesh;
  const children = curvedChildren(mesh, curved);
  const start = [0];
  const points: number[] = [];
  const keep = (from: CurvedCells, cell: number): void => {
    const own = from.points.subarray(
      dimension * from.start[cell],
      dimension * from.start[cell + 1],
    );
    start.push(points.push(...own) / dimension);
  };
  isMarked.forEach((isHalved, cell) => {
    if (!isHalved) keep(curved, cell);
    else for (let i = 0; i < 2 ** dimension; i++) keep(children, (cell << dimension) + i);
  });
  return { start: Int32Array.from(start), points: Float64Array.from(points) };
}

/** Halves the marked cells and leaves their neighbours as they are, so the result does not conform. */
function halveCells(mesh: Mesh, isMarked: boolean[], added: BlendList): Mesh {
  const { dimension, curved } = mesh;
  const known = added.blends.length;
  const pieces = new Pieces(mesh);
  const bent = new Map<number, Float64Array>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { code, secondOrderNodes } = referenceCells[mesh.cellShapes[cell]];
    const corners = verticesOf(mesh, cell);
    if (!isMarked[cell]) {
      pieces.add(cell, code, corners);
      continue;
    }
    const nodes = secondOrderNodes.map((node) =>
      added.share({ vertices: node.map((k) => corners[k]).sort((a, b) => a - b) }),
    );
    const children = Array.from(ruleFor(mesh, cell).children, (node) => nodes[node]);
    while (children.length > 0) pieces.add(cell, code, children.splice(0, corners.length));
    for (let i = 0; curved && i < curved.start[cell + 1] - curved.start[cell]; i++) {
      const at = dimension * (curved.start[cell] + i);
      bent.set(nodes[i], curved.points.subarray(at, at + dimension));
    }
  }
  const coordinates = withBlends(mesh.coordinates, dimension, added.blends.slice(known));
  for (const [vertex, place] of bent) coordinates.set(place, dimension * vertex);
  const fine = pieces.finish({
    coordinates,
    onSide: (cell, side) => (vertex) => added.isWithin(vertex, sideVertices(mesh, cell, side)),
  });
  return curved ? { ...fine, curved: keptShapes(mesh, curved, isMarked) } : fine;
}

/**
 * Halves the chosen cells, `levels` times over, and not their neighbours. Every cell of the result,
 * with the nodes that hang on it, is one of its `polytopes`. Groups carry over. New vertices follow
 * circles and curved cells, but the cells between them are straight.
 */
export function refineLocally(mesh: Mesh, options: LocalRefinement): Mesh {
  checkKeys(options, ['where', 'levels'], 'the options of refineLocally');
  const { where, levels = 1 } = options;
  if (typeof where !== 'function') {
    throw invalidInput(`"where" must be a function of x, y and z, not ${shown(where)}.`);
  }
  checkWhole(levels, '"levels"', 0, MOST_LEVELS);
  if (mesh.polytopes) {
    throw invalidInput(
      'Only plain cells can be halved where they are chosen, and this mesh has polygons, polyhedra ' +
        'or hanging nodes already. Refine it first, or all over.',
    );
  }
  const { dimension } = mesh;
  const added = new BlendList(mesh.vertexCount);
  let fine = mesh;
  for (let level = 0; level < levels; level++) {
    const { centroids } = polytopeGeometry(fine);
    const isMarked = Array.from({ length: fine.cellCount }, (_, cell) => {
      const [x, y = 0, z = 0] = centroids.subarray(dimension * cell, dimension * (cell + 1));
      return Boolean(where(x, y, z));
    });
    if (level === 0 && !isMarked.includes(true)) {
      throw invalidInput(
        '"where" holds at the centroid of no cell. Widen it, or use a finer mesh.',
      );
    }
    fine = halveCells(followCircles(fine), isMarked, added);
  }
  const straight = { ...fine, coordinates: withBlends(mesh.coordinates, dimension, added.blends) };
  return joinHangingNodes({ mesh: fine, data: [] }, straight).mesh;
}
