import { checkKeys } from '@fem/core';
import { append, gather, multiples } from '@fem/core/parts';
import { followCircles } from '../circles.js';
import { partCount, spatialOrder } from '../locate/cell-order.js';
import type { Boundary, Mesh } from '../mesh.js';
import { Shape } from '../reference-cell.js';
import { knownOuterFacets } from '../topology/outer-facets.js';
import { facetList, packSide } from '../topology/sides.js';
import { Border } from './border.js';
import { checkLayout } from './crossings.js';
import { readDomain, type Curve, type Domain, type Hole, type Outline } from './domain.js';
import { UnitFrame } from './frame.js';
import { refineToQuality } from './front.js';
import { checkedSize, checkPolygonCells, estimateCells, type SizeFunction } from './size.js';
import { smooth } from './smooth.js';
import type { Triangulation } from './triangulation.js';

/** The options of `polygonMesh`. */
export interface PolygonOptions {
  outline: Outline;
  /**
   * A name for each side, the first from point 1 to point 2. Sides and holes of one name form one
   * boundary. The defaults are `side1`, `side2`, …
   */
  names?: readonly (string | null | undefined)[];
  holes?: readonly Hole[];
  /** The edge length, or a function of x and y that gives it. Small features get shorter edges. */
  size: number | SizeFunction;
}

/** Refuses a size that needs too many cells, from a triangulation of the corners alone. */
function checkCellEstimate(frame: UnitFrame, size: SizeFunction): void {
  const border = new Border(frame, () => Infinity);
  const triangles = Array.from(border.mesh.triangles(), (triangle) =>
    [0, 1, 2].map((i) => border.point(border.mesh.origins[3 * triangle + i])),
  );
  checkPolygonCells(estimateCells(triangles, size));
}

/** Moves the vertices from the unit square to the domain. */
function leaveFrame(border: Border, frame: UnitFrame): void {
  const { points, vertexCount } = border.mesh;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    points.set(frame.place(border.point(vertex), border.vertices.get(vertex)?.curve), 2 * vertex);
  }
}

/** The mesh of these triangles, with the vertices numbered as they are met. */
function meshOf(
  { origins, points, vertexCount: known }: Triangulation,
  triangles: Int32Array,
): Mesh {
  const numbers = new Int32Array(known).fill(-1);
  const sources = new Int32Array(known);
  const cellVertices = new Int32Array(3 * triangles.length);
  let vertexCount = 0;
  for (let i = 0; i < cellVertices.length; i++) {
    const vertex = origins[3 * triangles[Math.floor(i / 3)] + (i % 3)];
    if (numbers[vertex] < 0) sources[(numbers[vertex] = vertexCount++)] = vertex;
    cellVertices[i] = numbers[vertex];
  }
  return {
    dimension: 2,
    vertexCount,
    cellCount: triangles.length,
    coordinates: gather(points, 2, sources.subarray(0, vertexCount)),
    cellShapes: new Uint8Array(triangles.length).fill(Shape.triangle),
    cellStart: multiples(triangles.length + 1, 3),
    cellVertices,
    regions: [],
    boundaries: [],
  };
}

/** The packed sides along each curve, if cell i is `triangles[i]`. */
function sidesByCurve(
  { mesh, vertices }: Border,
  frame: UnitFrame,
  triangles: Int32Array,
): Map<Curve, number[]> {
  const sides = new Map<Curve, number[]>();
  for (let cell = 0; cell < triangles.length; cell++) {
    for (let i = 0, edge = 3 * triangles[cell]; i < 3; i++, edge++) {
      if (mesh.twins[edge] >= 0) continue;
      const { curve } = vertices.get(mesh.origins[edge])!;
      append(sides, frame.originals.get(curve)!, packSide(cell, (i + 2) % 3));
    }
  }
  return sides;
}

function namedBoundaries({ loops, names }: Domain, sides: Map<Curve, number[]>): Boundary[] {
  const curvesOf = new Map<string, Curve[]>();
  for (const curve of loops.flat()) append(curvesOf, curve.name, curve);
  return names.map((name) => {
    const curves = curvesOf.get(name)!;
    const arcs = curves.flatMap((curve) =>
      curve.circle ? [{ ...facetList(sides.get(curve)!), circle: curve.circle }] : [],
    );
    if (curves.length === 1 && arcs.length === 1) return { name, ...arcs[0] };
    const facets = facetList(curves.flatMap((curve) => sides.get(curve)!));
    return { name, ...facets, ...(arcs.length > 0 && { arcs }) };
  });
}

/**
 * A Delaunay mesh of a polygon with holes. No angle is below 28°, except near corners sharper than
 * 60°. The cells along a circle are curved, and stay so under refinement.
 */
export function polygonMesh(options: PolygonOptions): Mesh {
  checkKeys(options, ['outline', 'names', 'holes', 'size'], 'the options of polygonMesh');
  const domain = readDomain(options.outline, options.names, options.holes);
  checkLayout(domain);
  const size = checkedSize(options.size, domain.resolution);
  const frame = new UnitFrame(domain);
  checkCellEstimate(frame, frame.size(typeof options.size === 'function' ? options.size : size));

  const border = new Border(frame, frame.size(size));
  refineToQuality(border, frame.size(size));
  smooth(border);

  const unsorted = border.mesh.triangles();
  const order = spatialOrder(meshOf(border.mesh, unsorted), partCount(unsorted.length, 16));
  const triangles = order.map((i) => unsorted[i]);
  leaveFrame(border, frame);
  const sides = sidesByCurve(border, frame, triangles);
  const boundaries = namedBoundaries(domain, sides);
  const mesh = followCircles({ ...meshOf(border.mesh, triangles), boundaries });
  knownOuterFacets.set(mesh, facetList([...sides.values()].flat()));
  return mesh;
}
