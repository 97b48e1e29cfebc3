import { checkChoice, checkKeys, checkWhole } from '@fem/core';
import { fanTriangle } from '../build/split.js';
import { checkCellCount } from '../limits.js';
import type { Mesh } from '../mesh.js';
import { referenceCells, Shape } from '../reference-cell.js';
import { sideVertices, verticesOf } from '../topology/vertices.js';
import { BlendList, withBlends } from './blends.js';
import { polytopeCells } from './cells.js';
import { polytopeGeometry } from './geometry.js';
import { polygonOutline } from './outlines.js';
import { Pieces } from './pieces.js';

/** The options of `subTriangulate`. */
export interface SubTriangulationOptions {
  /**
   * `centroid-fan` (the default) has a simplex on each facet, with its apex at the centroid.
   * `corner-fan` has all apexes at one vertex, and adds no points.
   */
  submesh?: 'centroid-fan' | 'corner-fan';
  /** Cuts each edge of the simplices into this many parts. Default 1. */
  subdivisions?: number;
}

const SIMPLEX = [Shape.interval, Shape.triangle, Shape.tetrahedron];
/** A fan's triangle is flat if the sine of its angle at the apex is below this. */
const FLAT = 1e-4;

/** Whether a point sees all the given edges from the left. */
function seesAll({ coordinates: x }: Mesh, [px, py]: Float64Array, edges: number[][]): boolean {
  return edges.every(([a, b]) => {
    const [ax, ay, bx, by] = [x[2 * a] - px, x[2 * a + 1] - py, x[2 * b] - px, x[2 * b + 1] - py];
    return ax * by - ay * bx > FLAT * Math.hypot(ax, ay) * Math.hypot(bx, by);
  });
}

/** The facets of a polygon that are the bases of a fan, and its apex: a vertex, or -1 for the centroid. */
function polygonFan(mesh: Mesh, polytope: number, isCentred: boolean) {
  const loop = polygonOutline(mesh, polytope);
  if (!loop) return undefined;
  const edges = loop.map((vertex, i) => [vertex, loop[(i + 1) % loop.length]]);
  for (const apex of isCentred ? [-1] : loop) {
    const bases = edges.filter((edge) => !edge.includes(apex));
    const place = isCentred
      ? polytopeGeometry(mesh).centroids.subarray(2 * polytope)
      : mesh.coordinates.subarray(2 * apex);
    if (seesAll(mesh, place, bases)) return { apex, bases };
  }
  return undefined;
}

/** The same for a hexahedron. Neighbours agree, as each face is cut from its lowest vertex. */
function hexahedronFan(mesh: Mesh, cell: number, isCentred: boolean) {
  const apex = isCentred ? -1 : Math.min(...verticesOf(mesh, cell));
  const triangle = new Int32Array(3);
  const bases = referenceCells[Shape.hexahedron].facets
    .filter((_, side) => !sideVertices(mesh, cell, side).includes(apex))
    .flatMap((corners) =>
      [0, 1].map((half) => {
        fanTriangle(mesh.cellVertices, mesh.cellStart[cell], corners, half, triangle, 0);
        return [...triangle];
      }),
    );
  return { apex, bases };
}

/** Cuts each polytope into a fan. One that has none keeps its cells, with each quad halved. */
function cutIntoFans(mesh: Mesh, isCentred: boolean): Mesh {
  const { dimension } = mesh;
  const { count, ofCell, start, cells } = polytopeCells(mesh);
  const { centroids } = polytopeGeometry(mesh);
  const shape = SIMPLEX[dimension - 1];
  const pieces = new Pieces(mesh);
  const added: number[] = [];
  for (let p = 0; p < count; p++) {
    const own = cells.subarray(start[p], start[p + 1]);
    const isSimplices = own.every((cell) => mesh.cellShapes[cell] === shape);
    let fan: { apex: number; bases: number[][] } | undefined;
    if (dimension === 3 && !isSimplices) fan = hexahedronFan(mesh, own[0], isCentred);
    if (dimension === 2 && (own.length > 1 || !isSimplices)) fan = polygonFan(mesh, p, isCentred);
    if (!fan) {
      for (const cell of own) {
        const [a, b, c, d] = verticesOf(mesh, cell);
        if (mesh.cellShapes[cell] === shape) {
          pieces.add(p, shape, verticesOf(mesh, cell));
        } else {
          pieces.add(p, shape, [a, b, c]);
          pieces.add(p, shape, [a, c, d]);
        }
      }
      continue;
    }
    const apex = isCentred ? mesh.vertexCount + added.length / dimension : fan.apex;
    if (isCentred) added.push(...centroids.subarray(dimension * p, dimension * (p + 1)));
    for (const base of fan.bases) pieces.add(p, shape, [apex, ...base]);
  }
  const coordinates = new Float64Array(mesh.coordinates.length + added.length);
  coordinates.set(mesh.coordinates);
  coordinates.set(added, mesh.coordinates.length);
  const fans = pieces.finish({
    coordinates,
    partOf: ofCell,
    onSide: (cell, side) => (vertex) => sideVertices(mesh, cell, side).includes(vertex),
  });
  return {
    ...fans,
    polytopes: { ...mesh.polytopes, count, ofCell: Int32Array.from(pieces.parts) },
  };
}

/**
 * The n^d simplices of Freudenthal (1942), "Simplizialzerlegungen von beschränkter Flachheit", each
 * corner as its barycentric coordinates times n. They are the paths along all the axes of the
 * lattice that stay within n ≥ x ≥ y ≥ z ≥ 0.
 */
function latticeSimplices(dimension: number, n: number): number[][][] {
  const axes = [0, 1, 2].slice(0, dimension);
  const barycentric = (point: number[]): number[] =>
    [n, ...point].map((value, k) => value - (point[k] ?? 0));
  let paths = Array.from({ length: n ** dimension }, (_, block) => [
    axes.map((k) => Math.floor(block / n ** k) % n),
  ]);
  for (let step = 0; step < dimension; step++) {
    paths = paths.flatMap((path) =>
      axes
        .filter((k) => path[step][k] === path[0][k])
        .map((k) => [...path, path[step].with(k, path[step][k] + 1)]),
    );
  }
  return paths.map((path) => path.map(barycentric)).filter((it) => Math.min(...it.flat()) >= 0);
}

/** Cuts each simplex into n^d. Neighbours agree, as each takes its vertices in increasing order. */
function subdivide(mesh: Mesh, n: number): Mesh {
  const { dimension } = mesh;
  checkCellCount(mesh.cellCount * n ** dimension, 'The submesh', 'Ask for fewer "subdivisions".');
  const simplices = latticeSimplices(dimension, n);
  const added = new BlendList(mesh.vertexCount);
  const pieces = new Pieces(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const corners = verticesOf(mesh, cell).sort((a, b) => a - b);
    const vertexAt = (counts: number[]): number =>
      added.share({
        vertices: corners.filter((_, k) => counts[k] > 0),
        weights: counts.filter((count) => count > 0).map((count) => count / n),
      });
    for (const simplex of simplices) pieces.add(cell, mesh.cellShapes[cell], simplex.map(vertexAt));
  }
  const fine = pieces.finish({
    coordinates: withBlends(mesh.coordinates, dimension, added.blends),
    onSide: (cell, side) => (vertex) => added.isWithin(vertex, sideVertices(mesh, cell, side)),
  });
  const { count, ofCell } = polytopeCells(mesh);
  const polytopes = {
    ...mesh.polytopes,
    count,
    ofCell: Int32Array.from(pieces.parts, (it) => ofCell[it]),
  };
  return { ...fine, polytopes };
}

/**
 * A conforming mesh of simplices with the same polytopes and groups, and the same vertices first. A
 * simplex stays whole. Agglomerates keep their cells, each of which is cut in turn; so do polyhedra,
 * and polygons that the fan does not fit. Unless the mesh itself is returned, its cells are straight.
 */
export function subTriangulate(mesh: Mesh, options: SubTriangulationOptions = {}): Mesh {
  checkKeys(options, ['submesh', 'subdivisions'], 'the options of subTriangulate');
  const { submesh = 'centroid-fan', subdivisions = 1 } = options;
  checkChoice(submesh, ['centroid-fan', 'corner-fan'], 'submesh');
  checkWhole(subdivisions, '"subdivisions"', 1);
  const { dimension, polytopes } = mesh;
  const isCentred = submesh === 'centroid-fan';
  const isSimplicial = mesh.cellShapes.every((shape) => referenceCells[shape].isSimplex);
  let simplices = mesh;
  if (polytopes?.isAgglomerated) {
    if (!isSimplicial) {
      const fans = cutIntoFans({ ...mesh, polytopes: undefined }, isCentred);
      const ofCell = fans.polytopes!.ofCell.map((cell) => polytopes.ofCell[cell]);
      simplices = { ...fans, polytopes: { ...polytopes, ofCell } };
    }
  } else if (!isSimplicial || (polytopes && dimension === 2)) {
    simplices = cutIntoFans(mesh, isCentred);
  }
  return subdivisions === 1 ? simplices : subdivide(simplices, subdivisions);
}
