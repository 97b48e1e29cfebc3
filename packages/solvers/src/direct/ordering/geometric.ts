import { select } from '@fem/core/parts';
import type { Positions } from '../../linear-solver.js';
import { LEFT, RIGHT, SEPARATOR, type Bisection } from './bisection.js';
import type { Graph } from './graph.js';

/** The normals of the cuts, in units of the local spacing: axes first, then diagonals. */
const NORMALS = [
  [[1, 0, 0]],
  // prettier-ignore
  [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0]],
  // prettier-ignore
  [
    [1, 0, 0], [0, 1, 0], [0, 0, 1],
    [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1],
    [1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1],
  ],
].map((normals) => Float64Array.from(normals.flat()));

/** Smaller regions are cut across their longest axis, with no trial of other directions. */
const LEAST_FOR_TRIALS = 10_000;
const LEAST_FOR_REFINEMENT = 400;
/** A diagonal cut leaves corners with long borders, so it must be this much better than an axis. */
const DIAGONAL_HANDICAP = 1.15;
const MOST_SAMPLES = 1023;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** For each vertex and axis, how far its farthest neighbour is. */
function reachOf(
  { rowStart, columns }: Graph,
  { dimension, coordinates }: Positions,
): Float32Array {
  const reach = new Float32Array(coordinates.length);
  for (let v = 0; v + 1 < rowStart.length; v++) {
    for (let axis = 0; axis < dimension; axis++) {
      const own = coordinates[v * dimension + axis];
      let farthest = 0;
      for (let k = rowStart[v], end = rowStart[v + 1]; k < end; k++) {
        const distance = Math.abs(coordinates[columns[k] * dimension + axis] - own);
        if (distance > farthest) farthest = distance;
      }
      reach[v * dimension + axis] = farthest * (1 + 1e-6);
    }
  }
  return reach;
}

/** Cuts regions by planes. Only the edges of vertices within reach of a plane are looked at. */
export class GeometricBisector {
  private readonly dimension: number;
  private readonly coordinates: Float64Array;
  private readonly reach: Float32Array;
  private readonly samples = new Int32Array(MOST_SAMPLES);
  private readonly keys = new Float64Array(MOST_SAMPLES);
  /** What `select` moves with the keys. Only their median is wanted, so nothing reads it. */
  private readonly ranking = new Int32Array(MOST_SAMPLES);
  private sampleCount = 0;
  private readonly spacing = new Float64Array(3);
  /** The plane: its normal, then its offset. */
  private readonly plane = new Float64Array(4);

  constructor(
    private readonly graph: Graph,
    positions: Positions,
    private readonly order: Int32Array,
    private readonly bisection: Bisection,
  ) {
    this.dimension = positions.dimension;
    this.coordinates = positions.coordinates;
    this.reach = reachOf(graph, positions);
  }

  /** Bisects the vertices in a range of the order. False if no plane does it well. */
  bisect(start: number, end: number): boolean {
    const { bisection, dimension } = this;
    const size = end - start;
    this.sample(start, size);
    const longest = this.measureAxes();
    if (size < LEAST_FOR_TRIALS) this.cut(start, end, longest);
    if (size >= LEAST_FOR_TRIALS || !this.isBalanced()) this.cutBest(start, end);
    if (size >= LEAST_FOR_REFINEMENT) bisection.refine(this.graph);
    // Planes fail on thin curved layers, where they cut far more than a cross-section's worth.
    const crossSection = dimension > 2 ? 2 * Math.cbrt(size) ** 2 : 1.3 * Math.sqrt(size);
    return this.isBalanced() && bisection.count <= crossSection + 8;
  }

  private isBalanced(): boolean {
    const { weight } = this.bisection;
    return 8 * Math.min(weight[LEFT], weight[RIGHT]) > Math.max(weight[LEFT], weight[RIGHT]);
  }

  private sample(start: number, size: number): void {
    this.sampleCount = Math.min(MOST_SAMPLES, 15 + (size >> 4));
    for (let i = 0, part = 0.5; i < this.sampleCount; i++) {
      this.samples[i] = this.order[start + Math.floor(part * size)];
      part += part + GOLDEN_RATIO < 1 ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
    }
  }

  /** Finds the size of a cell along each axis, and returns the axis with the most cells. */
  private measureAxes(): number {
    const { dimension, coordinates, reach, samples, sampleCount } = this;
    const { rowStart, columns } = this.graph;
    const probes = 2 + (sampleCount >> 4);
    let longest = 0;
    for (let axis = 0, most = 0; axis < Math.min(dimension, 3); axis++) {
      let cells = 0;
      for (let i = 0; i < probes; i++) {
        // A node inside a cell does not reach across it, but one of its neighbours does.
        let cell = 0;
        for (let k = rowStart[samples[i]]; k < rowStart[samples[i] + 1]; k++) {
          cell = Math.max(cell, reach[columns[k] * dimension + axis]);
        }
        cells += cell;
      }
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < sampleCount; i++) {
        const x = coordinates[samples[i] * dimension + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      this.spacing[axis] = cells / probes || high - low || 1;
      const length = (high - low) / this.spacing[axis];
      if (length > most) {
        most = length;
        longest = axis;
      }
    }
    return longest;
  }

  private cutBest(start: number, end: number): void {
    const directions = NORMALS[Math.min(this.dimension, 3) - 1].length / 3;
    let best = directions - 1;
    for (let direction = 0, least = Infinity; direction < directions; direction++) {
      this.cut(start, end, direction);
      const cost = this.bisection.cost() * (direction < this.dimension ? 1 : DIAGONAL_HANDICAP);
      if (cost < least) {
        least = cost;
        best = direction;
      }
    }
    if (best !== directions - 1) this.cut(start, end, best);
  }

  /** Places the plane just short of the median, so that a line of nodes falls on one side of it. */
  private placePlane(direction: number): void {
    const { dimension, coordinates, samples, sampleCount, keys, plane } = this;
    const axes = Math.min(dimension, 3);
    keys.fill(0, 0, sampleCount);
    for (let axis = 0; axis < axes; axis++) {
      const normal = (plane[axis] = NORMALS[axes - 1][3 * direction + axis] / this.spacing[axis]);
      for (let i = 0; i < sampleCount; i++) {
        keys[i] += normal * coordinates[samples[i] * dimension + axis];
      }
    }
    select(keys, this.ranking, 0, sampleCount >> 1, sampleCount);
    const middle = keys[sampleCount >> 1];
    plane[3] = middle - 1e-11 * Math.abs(middle) - 1e-11;
  }

  /** Gives each vertex its side, and lists those on the right that may have an edge to the left. */
  private splitByPlane(start: number, end: number): number {
    const { dimension, coordinates, reach, order } = this;
    const { side, separator, weight } = this.bisection;
    const [a, b, c] = [this.plane[0], this.plane[1], this.plane[2]];
    const offset = this.plane[3];
    const y = dimension > 1 ? 1 : 0;
    let right = 0;
    let near = 0;
    for (let i = start; i < end; i++) {
      const v = order[i];
      const p = v * dimension;
      let height = a * coordinates[p] + b * coordinates[p + y] - offset;
      let span = Math.abs(a) * reach[p] + Math.abs(b) * reach[p + y];
      if (c !== 0) {
        height += c * coordinates[p + 2];
        span += Math.abs(c) * reach[p + 2];
      }
      const isRight = +(height >= 0);
      side[v] = isRight;
      right += isRight;
      if (isRight & +(height <= span)) separator[near++] = v;
    }
    weight[LEFT] = end - start - right;
    weight[RIGHT] = right;
    weight[SEPARATOR] = 0;
    return near;
  }

  private cut(start: number, end: number, direction: number): void {
    const { bisection, graph } = this;
    const { separator } = bisection;
    this.placePlane(direction);
    const near = this.splitByPlane(start, end);
    bisection.count = 0;
    for (let i = 0; i < near; i++) {
      if (bisection.touches(graph, separator[i], LEFT)) bisection.separate(separator[i], 1);
    }
    // With elements of high degree that is a band of cells, of which only the far faces are needed.
    for (let i = 0; i < bisection.count; i++) {
      if (!bisection.touches(graph, separator[i], RIGHT)) bisection.move(separator[i], 1, LEFT);
    }
    bisection.prune();
  }
}
