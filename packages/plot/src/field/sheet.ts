import { checkKeys } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { boundingBox, outerFacets, referenceCells } from '@fem/mesh';
import type { FacetList, Mesh } from '@fem/mesh';
import type { Domain } from '../layout/domain-frame.js';
import { formatValue } from '../layout/numbers.js';
import type { Polygons } from '../mesh/drawing.js';
import { drawnEdges, facetSize, facetVertices, polytopeSkeleton } from '../mesh/facets.js';

/** A field on polygons in the plane: a 2D mesh, or a slice of a 3D one. */
export interface Sheet extends Polygons {
  readonly domain: Domain;
  readonly coordinates: Float64Array;
  readonly values: Float64Array;
  /** Pairs of vertices. */
  readonly outline: ArrayLike<number>;
  readonly edges: () => ArrayLike<number>;
  readonly notes: string[];
}

/** The plane on which the coordinate `axis` equals `at`. */
export interface Slice {
  readonly axis: 'x' | 'y' | 'z';
  /** By default the middle of the mesh. */
  readonly at?: number;
}

const AXES = ['x', 'y', 'z'] as const;
/** A vertex within this part of the mesh's extent from the plane lies on it. */
const ON_PLANE = 1e-10;

export function planeSheet(mesh: Mesh, values: Float64Array): Sheet {
  const { cellStart, cellVertices, coordinates } = mesh;
  const domain = { ...boundingBox(mesh), names: AXES };
  const outline = facetVertices(mesh, outerFacets(mesh));
  const edges = () => drawnEdges(mesh);
  return { cellStart, cellVertices, coordinates, values, domain, outline, edges, notes: [] };
}

/** The index of the axis across the slice, the slice's place on it, and the mesh's extent along it. */
function choosePlane(mesh: Mesh, slice?: Slice): { normal: number; at: number; extent: number } {
  const { min, max } = boundingBox(mesh);
  const sides = max.map((end, k) => end - min[k]);
  let normal = sides.findLastIndex((side) => side <= Math.min(...sides) * (1 + 1e-9));
  if (slice) {
    checkKeys(slice, ['axis', 'at'], 'the slice');
    normal = AXES.indexOf(slice.axis);
    if (normal < 0)
      throw invalidInput(`The axis of a slice must be "x", "y" or "z", not "${slice.axis}".`);
  }
  const [from, to, extent] = [min[normal], max[normal], sides[normal]];
  const at = slice?.at ?? (from + to) / 2;
  if (!Number.isFinite(at) || at < from - ON_PLANE * extent || at > to + ON_PLANE * extent) {
    const name = AXES[normal];
    throw invalidInput(
      `The slice ${name} = ${at} misses the mesh, where ${name} runs from ${from} to ${to}.`,
    );
  }
  return { normal, at, extent };
}

/** Gathers the points at which cells and facets meet a plane. */
class Cutter {
  readonly coordinates: number[] = [];
  readonly values: number[] = [];

  /** `heights` are over the plane, and `along` are the two axes that lie in it. */
  constructor(
    private readonly mesh: Mesh,
    private readonly field: Float64Array,
    private readonly heights: Float64Array,
    private readonly along: number[],
  ) {}

  /** Whether the plane meets the piece with `size` of `vertices`, from `start`. */
  meets(vertices: Int32Array, start: number, size: number): boolean {
    const first = this.heights[vertices[start]];
    for (let k = 0; k < size; k++) if (first * this.heights[vertices[start + k]] <= 0) return true;
    return false;
  }

  /** The new points: the piece's vertices on the plane, and the crossings of its edges. */
  cut(vertices: Int32Array, edges: readonly (readonly number[])[]): number[] {
    const { heights } = this;
    const points: number[] = [];
    for (const vertex of vertices) if (heights[vertex] === 0) points.push(this.add(vertex, vertex));
    for (const [i, j] of edges) {
      const [a, b] = [vertices[i], vertices[j]];
      if (heights[a] * heights[b] < 0) points.push(this.add(a, b));
    }
    return points;
  }

  /** Puts the corners of a convex polygon in order round its centre. */
  sortRound(points: number[]): number[] {
    const at = (point: number, k: number) => this.coordinates[2 * point + k];
    const [x, y] = [0, 1].map((k) => points.reduce((sum, p) => sum + at(p, k), 0) / points.length);
    const angle = (point: number) => Math.atan2(at(point, 1) - y, at(point, 0) - x);
    return points.sort((a, b) => angle(a) - angle(b));
  }

  private add(a: number, b: number): number {
    const { heights, field } = this;
    const p = this.mesh.coordinates;
    const t = a === b ? 0 : heights[a] / (heights[a] - heights[b]);
    for (const k of this.along)
      this.coordinates.push(p[3 * a + k] + t * (p[3 * b + k] - p[3 * a + k]));
    return this.values.push(field[a] + t * (field[b] - field[a])) - 1;
  }
}

function cutCells(mesh: Mesh, cutter: Cutter): Polygons {
  const { edges, vertices } = referenceCells[mesh.cellShapes[0]];
  const size = vertices.length;
  const starts = [0];
  const corners: number[] = [];
  for (let start = 0; start < mesh.cellVertices.length; start += size) {
    if (!cutter.meets(mesh.cellVertices, start, size)) continue;
    const points = cutter.cut(mesh.cellVertices.subarray(start, start + size), edges);
    if (points.length >= 3) starts.push(corners.push(...cutter.sortRound(points)));
  }
  return { cellStart: Int32Array.from(starts), cellVertices: Int32Array.from(corners) };
}

function cutFacets(mesh: Mesh, facets: FacetList, cutter: Cutter): number[] {
  const vertices = facetVertices(mesh, facets);
  const size = facetSize(mesh);
  const edges = Array.from({ length: size }, (_, k) => [k, (k + 1) % size]);
  const outline: number[] = [];
  for (let start = 0; start < vertices.length; start += size) {
    if (!cutter.meets(vertices, start, size)) continue;
    const points = cutter.cut(vertices.subarray(start, start + size), edges);
    if (points.length === 2) outline.push(...points);
  }
  return outline;
}

function sidesOf({ cellStart, cellVertices }: Polygons): number[] {
  const ends: number[] = [];
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const [start, end] = [cellStart[cell], cellStart[cell + 1]];
    for (let k = start; k < end; k++)
      ends.push(cellVertices[k], cellVertices[k + 1 < end ? k + 1 : start]);
  }
  return ends;
}

/** The cut through a 3D mesh and its field along a plane. */
export function sliceSheet(mesh: Mesh, field: Float64Array, slice?: Slice): Sheet {
  const { normal, at, extent } = choosePlane(mesh, slice);
  const heights = new Float64Array(mesh.vertexCount).map((_, vertex) => {
    const height = (mesh.coordinates[3 * vertex + normal] - at) / extent;
    return Math.abs(height) <= ON_PLANE ? 0 : height;
  });
  const along = [0, 1, 2].filter((k) => k !== normal);
  const cutter = new Cutter(mesh, field, heights, along);
  const polygons = cutCells(mesh, cutter);
  const outline = cutFacets(mesh, outerFacets(mesh), cutter);
  const skeleton = mesh.polytopes && cutFacets(mesh, polytopeSkeleton(mesh), cutter);
  const { min, max } = boundingBox(mesh);
  const inPlane = <T>(list: readonly T[]) => along.map((k) => list[k]);
  const name = `slice at ${AXES[normal]} = ${formatValue(at, extent)}`;
  return {
    ...polygons,
    coordinates: Float64Array.from(cutter.coordinates),
    values: Float64Array.from(cutter.values),
    domain: { min: inPlane(min), max: inPlane(max), names: inPlane(AXES) },
    outline,
    edges: () => skeleton ?? sidesOf(polygons),
    notes: [polygons.cellVertices.length > 0 ? name : `the ${name} cuts no cell`],
  };
}
