import type { Graph } from './graph.js';

export interface WeightedGraph extends Graph {
  readonly size: number;
  readonly weights: Int32Array;
  readonly edgeWeights: Int32Array;
}

/** Hands out arrays from one buffer, since thousands of small graphs are made and dropped. */
export class Arena {
  private buffer = new Int32Array(0);
  private used = 0;

  /** An array with arbitrary contents, valid until `reset`. */
  take(length: number): Int32Array {
    if (this.used + length > this.buffer.length) {
      this.buffer = new Int32Array(Math.max(2 * length, this.buffer.length + 4096));
      this.used = 0;
    }
    return this.buffer.subarray(this.used, (this.used += length));
  }

  reset(): void {
    this.used = 0;
  }

  /** Room for a graph of at most this many vertices and edge ends. */
  takeGraph(size: number, edges: number): WeightedGraph {
    const rowStart = this.take(size + 1);
    rowStart[0] = 0;
    const [columns, edgeWeights] = [this.take(edges), this.take(edges)];
    return { size, rowStart, columns, edgeWeights, weights: this.take(size) };
  }
}

/** Vertices are visited at random within runs this long: random enough, and still in the cache. */
const RUN = 1024;

/** Pairs each vertex along its heaviest free edge, or with itself. Returns the number of pairs. */
function match(graph: WeightedGraph, heaviest: number, mate: Int32Array): number {
  const { size, rowStart, columns, weights, edgeWeights } = graph;
  mate.fill(-1);
  let pairs = 0;
  let run = RUN;
  while (run >= 2 * size) run /= 2;
  for (let first = 0, draw = 0; first < size; first += run) {
    for (let i = 0; i < run; i++) {
      draw = (draw * 77 + 331) & (run - 1);
      const v = first + draw;
      if (v >= size || mate[v] >= 0) continue;
      let best = v;
      for (let k = rowStart[v], most = 0; k < rowStart[v + 1]; k++) {
        const u = columns[k];
        if (mate[u] >= 0 || edgeWeights[k] <= most || weights[u] + weights[v] > heaviest) continue;
        most = edgeWeights[k];
        best = u;
      }
      mate[v] = best;
      mate[best] = v;
      pairs++;
    }
  }
  return pairs;
}

/** Contracts a heavy-edge matching, and writes each vertex's image to `image`. */
export function coarsen(
  graph: WeightedGraph,
  heaviest: number,
  image: Int32Array,
  arena: Arena,
): WeightedGraph {
  const { size, rowStart, columns, weights, edgeWeights } = graph;
  const mate = arena.take(size);
  const coarse = arena.takeGraph(match(graph, heaviest, mate), rowStart[size]);
  for (let v = 0, c = 0; v < size; v++) if (mate[v] >= v) image[v] = image[mate[v]] = c++;
  const slots = arena.take(coarse.size).fill(-1);
  for (let v = 0, count = 0; v < size; v++) {
    if (mate[v] < v) continue;
    const c = image[v];
    const first = count;
    coarse.weights[c] = 0;
    for (let u = v; ; u = mate[v]) {
      coarse.weights[c] += weights[u];
      for (let k = rowStart[u], end = rowStart[u + 1]; k < end; k++) {
        const other = image[columns[k]];
        if (other === c) continue;
        if (slots[other] >= first) {
          coarse.edgeWeights[slots[other]] += edgeWeights[k];
        } else {
          coarse.columns[(slots[other] = count++)] = other;
          coarse.edgeWeights[count - 1] = edgeWeights[k];
        }
      }
      if (u === mate[v]) break;
    }
    coarse.rowStart[c + 1] = count;
  }
  return coarse;
}
