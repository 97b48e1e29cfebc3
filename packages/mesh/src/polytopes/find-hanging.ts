// Where nodes hang, the sides of the cells do not pair up, so they are among the outer facets.
import { append, indicesByKey } from '@fem/core/parts';
import { cornerWeights } from '../corner-map.js';
import { facetMeasure, outwardNormal } from '../geometry.js';
import { squaredDistanceToSurface } from '../locate/in-cell.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { outerFacets } from '../topology/outer-facets.js';
import { packSide } from '../topology/sides.js';
import { sideVertices } from '../topology/vertices.js';

/** How far a hanging node may be off its side, relative to that. Files may have single precision. */
const OFF_SIDE = 2e-4;
/** Facets face each other if the cosine between their normals is below this. */
const FACING = -0.7;

/** The nodes that hang on the edges and faces of cells. */
export class HangingNodes {
  /** For each packed side with smaller facets across it: those facets, as loops of vertices. */
  readonly covers = new Map<number, number[][]>();
  /** The edges that a vertex lies on, each as all the vertices known along it, in order. */
  private readonly linesAt = new Map<number, number[][]>();

  addLine(line: number[]): void {
    if (line.length > 2) for (const vertex of line) append(this.linesAt, vertex, line);
  }

  /** A loop of vertices, with those that hang on its edges put in. */
  completed(loop: readonly number[]): number[] {
    return loop.flatMap((vertex, i) => this.path(vertex, loop[(i + 1) % loop.length]));
  }

  /** The vertices along an edge, without the last. */
  path(from: number, to: number): number[] {
    for (const line of this.linesAt.get(from) ?? []) {
      const [i, j] = [line.indexOf(from), line.indexOf(to)];
      if (j < 0 || Math.abs(i - j) < 2) continue;
      const stops = i < j ? line.slice(i, j + 1) : line.slice(j, i + 1).reverse();
      return stops.slice(1).flatMap((stop, k) => this.path(stops[k], stop));
    }
    return [from];
  }
}

const point = new Float64Array(3);
const reference = new Float64Array(3);
const weights = new Float64Array(8);

/** The weights of a side's corners at a vertex, if that lies on the side. */
function placeOnSide(mesh: Mesh, cell: number, side: number, vertex: number): number[] | undefined {
  const { dimension, coordinates } = mesh;
  const shape = referenceCells[mesh.cellShapes[cell]];
  point.set(coordinates.subarray(dimension * vertex, dimension * (vertex + 1)));
  const distance = Math.sqrt(squaredDistanceToSurface(mesh, cell, point, reference));
  if (distance > OFF_SIDE * facetMeasure(mesh, cell, side) ** (1 / (dimension - 1))) return;
  cornerWeights(shape, reference, weights);
  const place = shape.facets[side].map((corner) => weights[corner]);
  return place.reduce((sum, weight) => sum + weight) > 1 - OFF_SIDE ? place : undefined;
}

/** The outer facets, with their normals and measures, and those at each vertex (times 4). */
function outerSurface(mesh: Mesh) {
  const { cells, sides } = outerFacets(mesh);
  const vertices = new Int32Array(4 * cells.length).fill(-1);
  const normals = new Float64Array(3 * cells.length);
  const measures = new Float64Array(cells.length);
  cells.forEach((cell, f) => {
    vertices.set(sideVertices(mesh, cell, sides[f]), 4 * f);
    outwardNormal(mesh, cell, sides[f], normals, 3 * f);
    measures[f] = facetMeasure(mesh, cell, sides[f]);
  });
  const { start, items } = indicesByKey(vertices, mesh.vertexCount);

  /** The smaller facets at a vertex that face facet `f`. */
  const facing = (f: number, vertex: number): number[] => {
    const found: number[] = [];
    for (let i = start[vertex]; i < start[vertex + 1]; i++) {
      const g = items[i] >> 2;
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += normals[3 * f + k] * normals[3 * g + k];
      if (cosine < FACING && measures[g] < measures[f]) found.push(g);
    }
    return found;
  };
  return { cells, sides, vertices, measures, facing };
}

/**
 * Finds the sides that smaller facets cover, corners and all. The two banks of a slit share no more
 * than its tips, so they stay apart.
 */
export function findHangingNodes(mesh: Mesh): HangingNodes {
  const hanging = new HangingNodes();
  if (mesh.dimension === 1) return hanging;
  const { cells, sides, vertices, measures, facing } = outerSurface(mesh);
  cells.forEach((cell, f) => {
    if (facing(f, vertices[4 * f]).length === 0) return;
    const corners = sideVertices(mesh, cell, sides[f]);
    const places = new Map([[corners[0], corners.map((_, k) => (k === 0 ? 1 : 0) as number)]]);
    const cover = new Map<number, number[]>();
    for (const vertex of places.keys()) {
      for (const g of facing(f, vertex)) {
        const loop = sideVertices(mesh, cells[g], sides[g]);
        const found = loop.map((it) => places.get(it) ?? placeOnSide(mesh, cell, sides[f], it));
        if (found.includes(undefined)) continue;
        loop.forEach((it, k) => places.set(it, found[k]!));
        cover.set(g, loop);
      }
    }
    const covered = [...cover.keys()].reduce((sum, g) => sum + measures[g], 0);
    if (covered < 0.99 * measures[f] || !corners.every((corner) => places.has(corner))) return;
    hanging.covers.set(packSide(cell, sides[f]), [...cover.values()]);
    for (let k = 0; k < (corners.length > 2 ? corners.length : 1); k++) {
      const next = (k + 1) % corners.length;
      const along = [...places].filter(([, place]) => place[k] + place[next] > 1 - OFF_SIDE);
      hanging.addLine(along.sort((a, b) => a[1][next] - b[1][next]).map(([vertex]) => vertex));
    }
  });
  return hanging;
}
