// Recursive bisection. Each cut starts as the best of a few planes (Simon 1991, "Partitioning of
// unstructured problems for parallel processing"), is shortened along the graph, and is then mended
// so that both sides are connected.
import type { Lists } from '@fem/core/parts';

/** Vertices with their neighbours, and a place of `dimension` numbers each. */
export interface PlacedGraph {
  readonly neighbours: Lists;
  readonly places: Float64Array;
  readonly dimension: number;
}

/** Orders the vertices that lie level on a plane, as those of a grid do. */
const TILT = [1e-5, 3e-7, 1e-8];
const SMOOTHING_PASSES = 4;
/** How far smoothing may move the balance, as a part of the vertices. */
const SLACK = 0.02;

/** Splits sets of vertices. Each set has a label of its own, which its vertices carry. */
export class Partitioner {
  private readonly labels: Int32Array;
  private labelCount = 0;

  constructor(private readonly graph: PlacedGraph) {
    this.labels = new Int32Array(graph.neighbours.start.length - 1).fill(-1);
  }

  /** The connected parts of a set, the largest first. */
  components(vertices: Int32Array): Int32Array[] {
    const { labels } = this;
    const { start, items } = this.graph.neighbours;
    const unseen = this.label(vertices);
    const seen = this.labelCount++;
    const queue = new Int32Array(vertices.length);
    const parts: Int32Array[] = [];
    let end = 0;
    for (const seed of vertices) {
      if (labels[seed] !== unseen) continue;
      const first = end;
      labels[(queue[end++] = seed)] = seen;
      for (let head = first; head < end; head++) {
        for (let k = start[queue[head]]; k < start[queue[head] + 1]; k++) {
          if (labels[items[k]] === unseen) labels[(queue[end++] = items[k])] = seen;
        }
      }
      parts.push(queue.subarray(first, end));
    }
    return parts.sort((a, b) => b.length - a.length);
  }

  /** Splits a connected set of at least `count` vertices into that many connected ones. */
  split(vertices: Int32Array, count: number): Int32Array[] {
    if (count === 1) return [vertices];
    const wanted = Math.round((vertices.length * (count >> 1)) / count);
    const [first, second] = this.bisect(vertices, wanted);
    const fair = Math.round((count * first.length) / vertices.length);
    const share = Math.min(Math.max(fair, 1, count - second.length), count - 1, first.length);
    return [...this.split(first, share), ...this.split(second, count - share)];
  }

  private label(vertices: Int32Array): number {
    for (const vertex of vertices) this.labels[vertex] = this.labelCount;
    return this.labelCount++;
  }

  private neighboursIn(vertex: number, label: number): number {
    const { start, items } = this.graph.neighbours;
    let count = 0;
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      if (this.labels[items[k]] === label) count++;
    }
    return count;
  }

  /** The axes, and the direction in which the vertices spread most, by the power method. */
  private directions(vertices: Int32Array): number[][] {
    const { places, dimension } = this.graph;
    const axes = [0, 1, 2].slice(0, dimension);
    const mean = axes.map(
      (k) => vertices.reduce((sum, v) => sum + places[dimension * v + k], 0) / vertices.length,
    );
    const offset = (vertex: number, k: number): number => places[dimension * vertex + k] - mean[k];
    const spread = axes.map((i) =>
      axes.map((j) => vertices.reduce((sum, v) => sum + offset(v, i) * offset(v, j), 0)),
    );
    let principal = axes.map((k) => 1 / (k + 1.5));
    for (let step = 0; step < 30; step++) {
      const next = spread.map((row) =>
        row.reduce((sum, value, k) => sum + value * principal[k], 0),
      );
      principal = next.map((value) => value / Math.hypot(...next) || 0);
    }
    return [principal, ...axes.map((i) => axes.map((k) => (i === k ? 1 : TILT[k])))];
  }

  /** The `wanted` vertices that come first along a direction. */
  private lowest(vertices: Int32Array, direction: number[], wanted: number): Int32Array {
    const { places, dimension } = this.graph;
    const heights = new Float64Array(vertices.length);
    for (let i = 0; i < vertices.length; i++) {
      for (let k = 0; k < dimension; k++) {
        heights[i] += direction[k] * places[dimension * vertices[i] + k];
      }
    }
    const sorted = heights.slice().sort();
    const level = sorted[wanted - 1];
    let ties = wanted - sorted.indexOf(level);
    return vertices.filter((_, i) => heights[i] < level || (heights[i] === level && ties-- > 0));
  }

  /** Moves vertices across the cut, one at a time, while that makes it shorter. */
  private smooth(vertices: Int32Array, low: Int32Array): Int32Array {
    const { labels } = this;
    const [second, first] = [this.label(vertices), this.label(low)];
    const slack = Math.floor(SLACK * vertices.length);
    for (let pass = 0, excess = 0; pass < SMOOTHING_PASSES; pass++) {
      for (const vertex of vertices) {
        const [other, change] = labels[vertex] === first ? [second, -1] : [first, 1];
        const across = this.neighboursIn(vertex, other);
        if (across === 0 || Math.abs(excess + change) > slack) continue;
        const gain = across - this.neighboursIn(vertex, labels[vertex]);
        if (gain < 0 || (gain === 0 && excess * change >= 0)) continue;
        labels[vertex] = other;
        excess += change;
      }
    }
    return vertices.filter((vertex) => labels[vertex] === first);
  }

  private without(vertices: Int32Array, part: Int32Array): Int32Array {
    const label = this.label(part);
    return vertices.filter((vertex) => this.labels[vertex] !== label);
  }

  /** Two connected sets, the first of about `wanted` vertices. */
  private bisect(vertices: Int32Array, wanted: number): Int32Array[] {
    let best: Int32Array[] = [];
    let leastCost = Infinity;
    for (const direction of this.directions(vertices)) {
      const low = this.smooth(vertices, this.lowest(vertices, direction, wanted));
      // Every part of the rest touches the core, so all but the largest can join it.
      const [core] = this.components(low);
      const [second] = this.components(this.without(vertices, core));
      const first = this.without(vertices, second);
      const label = this.label(second);
      const cut = first.reduce((sum, vertex) => sum + this.neighboursIn(vertex, label), 0);
      const cost = cut * (1 + (10 * Math.abs(first.length - wanted)) / vertices.length);
      if (cost >= leastCost) continue;
      leastCost = cost;
      best = [first, second];
    }
    return best;
  }
}
