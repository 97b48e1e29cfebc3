import { checkKeys, FemError } from '@fem/core';
import { append, DisjointSets, invalidInput, scramble, shown } from '@fem/core/parts';
import { buildMesh } from '../build/build-mesh.js';
import { SIDE_NAMES } from '../generators/grid.js';
import { meshLines } from '../generators/mesh-lines.js';
import { checkCellCount } from '../limits.js';
import type { Mesh } from '../mesh.js';
import { outerFacets } from '../topology/outer-facets.js';
import { facetList, packSide } from '../topology/sides.js';
import { sideVertices } from '../topology/vertices.js';
import { cutPolygon } from './cut-polygon.js';
import { moveToCentroid, voronoiCells, type Point, type VoronoiCell } from './voronoi-cells.js';

/** The options of `voronoiMesh`. */
export interface VoronoiOptions {
  /** The two ends. Default [0, 1]. */
  x?: readonly number[];
  /** The two ends. Default [0, 1]. */
  y?: readonly number[];
  /** The two ends, for polyhedra in a box. */
  z?: readonly number[];
  /** How many polytopes in all. Default 100. */
  cells?: number;
  /** The same whole number gives the same mesh. Default 1. */
  seed?: number;
  /** Steps of Lloyd's iteration, which make the cells rounder. Default 50 in 2D, 10 in 3D. */
  relax?: number;
}

const MOST_CELLS = { 2: 1_000_000, 3: 100_000 };
/** About how many simplices a cell is cut into. */
const SIMPLICES = { 2: 4, 3: 50 };
const MOST_STEPS = 10_000;
/**
 * Vertices closer than this, relative to a cell, become one. That bends a polyhedron's faces, so
 * there it is hardly more than rounding. If the cells do not fit together, the next is tried.
 */
const MERGING = { 2: [1e-3, 1e-6, 1e-9], 3: [1e-7, 1e-9, 1e-5] };

function checkOption(value: number, name: string, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new FemError(
    value > most ? 'limit-exceeded' : 'invalid-input',
    `The Voronoi mesh's "${name}" must be a whole number from ${least} to ${most}, not ${shown(value)}.`,
  );
}

/** The distance between sites. In a thin box they form a layer or a row, and so lie further apart. */
function siteSpacing(lengths: readonly number[], count: number): number {
  let spacing = 0;
  let measure = 1;
  for (const [k, length] of lengths.toSorted((a, b) => b - a).entries()) {
    measure *= length;
    spacing = Math.max(spacing, (measure / count) ** (1 / (k + 1)));
  }
  return spacing;
}

/** Random sites, in the order of rows so that neighbours get nearby numbers. */
function randomSites(count: number, sides: number[], seed: number): Float64Array {
  const stream = scramble(seed + 1);
  const random = (index: number): number => (scramble(scramble(index) ^ stream) >>> 0) / 2 ** 32;
  const sites = Array.from({ length: count }, (_, i) =>
    sides.map((side, k) => side * random(3 * i + k)),
  );
  const row = ([, y, z = 0]: Point): number => Math.floor(y) + Math.ceil(sides[1]) * Math.floor(z);
  return Float64Array.from(sites.sort((a, b) => row(a) - row(b) || a[0] - b[0]).flat());
}

/** Gives one number to points that are within `tolerance` of each other along every axis. */
function mergePoints(points: Point[], tolerance: number): { count: number; setOf: Int32Array } {
  const sets = new DisjointSets(points.length);
  const bins = new Map<number, number[]>();
  const width = 64 * tolerance;
  points.forEach((point, i) => {
    let keys = [0];
    for (const x of point) {
      const [low, high] = [x - tolerance, x + tolerance].map((end) => Math.round(end / width));
      keys = keys.flatMap((key) =>
        (low === high ? [low] : [low, high]).map((bin) => scramble(key ^ bin) >> 2),
      );
    }
    for (const key of keys) {
      for (const j of bins.get(key) ?? []) {
        if (point.every((x, k) => Math.abs(x - points[j][k]) <= tolerance)) sets.join(i, j);
      }
      append(bins, key, i);
    }
  });
  return sets.numbered();
}

/** Drops the faces that merging has collapsed, and the vertices that they leave along a polyhedron's edges. */
function withTrueCorners(loops: number[][], dimension: number): number[][] {
  const faces = loops.filter((loop) => loop.length > 2);
  if (dimension === 2) return faces;
  const counts = new Map<number, number>();
  for (const vertex of faces.flat()) counts.set(vertex, (counts.get(vertex) ?? 0) + 1);
  if (![...counts.values()].some((count) => count < 3)) return faces;
  return withTrueCorners(
    faces.map((face) => face.filter((vertex) => counts.get(vertex)! > 2)),
    dimension,
  );
}

/** The mesh of the cells, in the box with these ends. Undefined if they do not fit together. */
function joinCells(
  cells: VoronoiCell[],
  sides: number[],
  ends: Float64Array[],
  tolerance: number,
): Mesh | undefined {
  const dimension = sides.length as 2 | 3;
  const corners = cells.flat(2);
  const { count, setOf } = mergePoints(corners, tolerance);
  const points = new Float64Array(dimension * count).fill(NaN);
  corners.forEach((corner, i) =>
    corner.forEach((x, k) => {
      const at = dimension * setOf[i] + k;
      const [low, high] = ends[k];
      if (x < 1e-10 || x > sides[k] - 1e-10) points[at] = x < 1e-10 ? low : high;
      else if (Number.isNaN(points[at])) points[at] = low + (high - low) * (x / sides[k]);
    }),
  );
  let next = 0;
  const loops = cells.map((faces) =>
    withTrueCorners(
      faces.map((face) => [...new Set(face.map(() => setOf[next++]))]),
      dimension,
    ),
  );
  if (loops.some((faces) => faces.length === 0)) return undefined;
  const mesh =
    dimension === 2
      ? polygonsAsTriangles(points, loops.flat())
      : buildMesh({ points, pointDimension: 3, blocks: [{ shape: 'polyhedron', cells: loops }] })
          .mesh;
  return mesh && withNamedSides(mesh, ends);
}

/** Cuts quadrilaterals too, so that every method for triangles can run on the cells. */
function polygonsAsTriangles(points: Float64Array, polygons: number[][]): Mesh | undefined {
  const cut = polygons.map((polygon) => cutPolygon(points, 2, polygon));
  if (cut.includes(undefined)) return undefined;
  const nodes = (cut as number[][][]).flat(2);
  const blocks = [{ shape: 'triangle', nodesPerCell: 3, nodes } as const];
  const ofCell = Int32Array.from(cut.flatMap((triangles, p) => triangles!.map(() => p)));
  const { mesh } = buildMesh({ points, pointDimension: 2, blocks });
  return { ...mesh, polytopes: { count: polygons.length, ofCell } };
}

/** Names the sides of the box. Undefined if some outer facet is on none. */
function withNamedSides(mesh: Mesh, ends: Float64Array[]): Mesh | undefined {
  const { dimension, coordinates } = mesh;
  const { cells, sides } = outerFacets(mesh);
  const names = SIDE_NAMES.slice(0, 2 * dimension);
  const packed = names.map((): number[] => []);
  for (let f = 0; f < cells.length; f++) {
    const vertices = sideVertices(mesh, cells[f], sides[f]);
    const found = names.findIndex((_, n) =>
      vertices.every((v) => coordinates[dimension * v + (n >> 1)] === ends[n >> 1][n & 1]),
    );
    if (found < 0) return undefined;
    packed[found].push(packSide(cells[f], sides[f]));
  }
  return { ...mesh, boundaries: names.map((name, n) => ({ name, ...facetList(packed[n]) })) };
}

/**
 * A mesh of convex polygons in a rectangle, or with `z` of polyhedra in a box, whose sides are named
 * as in `rectangleMesh` and `boxMesh`. Random sites move to the centroids of their Voronoi cells
 * `relax` times: Lloyd (1982), "Least squares quantization in PCM".
 */
export function voronoiMesh(options: VoronoiOptions = {}): Mesh {
  checkKeys(options, ['x', 'y', 'z', 'cells', 'seed', 'relax'], 'the options of voronoiMesh');
  const { x, y, z, cells: count = 100, seed = 1, relax = z ? 10 : 50 } = options;
  const dimension = z ? 3 : 2;
  checkOption(count, 'cells', 1, MOST_CELLS[dimension]);
  checkCellCount(
    count * SIMPLICES[dimension],
    'Cut up, the Voronoi mesh',
    'Ask for fewer "cells".',
  );
  checkOption(seed, 'seed', 0, 2 ** 31 - 1);
  checkOption(relax, 'relax', 0, MOST_STEPS);
  const axes = [x, y, z].slice(0, dimension);
  if (axes.some((axis) => axis && axis.length > 2)) {
    throw invalidInput('A Voronoi mesh has no mesh lines. Give only the two ends of each axis.');
  }
  const ends = meshLines('Voronoi mesh', axes, 1, 1);
  const lengths = ends.map(([low, high]) => high - low);
  const spacing = siteSpacing(lengths, count);
  const sides = lengths.map((length) => length / spacing);

  const sites = randomSites(count, sides, seed);
  let cells = voronoiCells(sites, sides);
  for (let step = 0; step < relax; step++) {
    cells.forEach((cell, i) => moveToCentroid(cell, sites, dimension * i));
    cells = voronoiCells(sites, sides);
  }
  for (const tolerance of MERGING[dimension]) {
    try {
      const mesh = joinCells(cells, sides, ends, tolerance * Math.min(1, ...sides));
      if (mesh) return mesh;
    } catch (error) {
      if (!(error instanceof FemError) || error.code !== 'invalid-mesh') throw error;
    }
  }
  throw invalidInput(
    'The Voronoi cells do not fit together in double precision. Try another "seed", or a box that ' +
      'is less thin or nearer to the origin.',
  );
}
