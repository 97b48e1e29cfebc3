import { GainQueue } from './gain-queue.js';
import type { Graph } from './graph.js';

export const LEFT = 0;
export const RIGHT = 1;
export const SEPARATOR = 2;
/** In a separator found before, which no longer takes part. */
export const OUTSIDE = 3;

/** A side lighter than this part of the other is penalised, so that the recursion stays shallow. */
const LEAST_RATIO = 0.4;
const MOST_PASSES = 10;
const MOST_IDLE_MOVES = 300;

/** Two sets of vertices with no edge between them, and the separator that keeps them apart. */
export class Bisection {
  readonly side: Uint8Array;
  /** The separator's vertices are the first `count`. */
  readonly separator: Int32Array;
  count = 0;
  /** The weight of the left side, the right side and the separator. */
  readonly weight = new Int32Array(3);
  private readonly queue: GainQueue;
  private readonly moved: Int32Array;

  constructor(vertexCount: number) {
    this.side = new Uint8Array(vertexCount);
    this.separator = new Int32Array(vertexCount);
    this.moved = new Int32Array(vertexCount);
    this.queue = new GainQueue(vertexCount);
  }

  /** The separator's weight against the product of the sides'. Infinity if one side is empty. */
  cost(): number {
    const left = this.weight[LEFT];
    const right = this.weight[RIGHT];
    const excess = (LEAST_RATIO * Math.max(left, right)) / Math.min(left, right);
    return ((this.weight[SEPARATOR] + 0.5) / (left * right)) * (excess > 1 ? excess : 1);
  }

  /** Whether a vertex has a neighbour on the given side. */
  touches({ rowStart, columns }: Graph, vertex: number, which: number): boolean {
    const { side } = this;
    for (let k = rowStart[vertex], end = rowStart[vertex + 1]; k < end; k++) {
      if (side[columns[k]] === which) return true;
    }
    return false;
  }

  /** Moves a vertex of the given weight. If it leaves the separator, it is listed until `prune`. */
  move(vertex: number, weight: number, to: number): void {
    this.weight[this.side[vertex]] -= weight;
    this.weight[to] += weight;
    this.side[vertex] = to;
  }

  /** Moves a vertex into the separator, and lists it. */
  separate(vertex: number, weight: number): void {
    this.move(vertex, weight, SEPARATOR);
    this.separator[this.count++] = vertex;
  }

  prune(): void {
    const { side, separator } = this;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      if (side[separator[i]] === SEPARATOR) separator[kept++] = separator[i];
    }
    this.count = kept;
  }

  /** Pushes the separator to either side in turn while that helps. Weights default to 1. */
  refine(graph: Graph, weights?: Int32Array): void {
    let to = this.weight[LEFT] < this.weight[RIGHT] ? LEFT : RIGHT;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, to = 1 - to) {
      failures = this.push(graph, weights, to) ? 0 : failures + 1;
    }
  }

  /**
   * One pass after Fiduccia and Mattheyses (1982), "A linear-time heuristic for improving network
   * partitions", on vertices: one that leaves for side `to` pulls in its neighbours on the other.
   */
  private push(graph: Graph, weights: Int32Array | undefined, to: number): boolean {
    const { rowStart, columns } = graph;
    const { side, separator, queue, moved } = this;
    const from = 1 - to;
    queue.clear();
    for (let i = 0; i < this.count; i++) this.enqueue(graph, weights, separator[i], from, 0);
    const patience = Math.min(this.count + 4, MOST_IDLE_MOVES);
    let leastCost = this.cost();
    let bestMoves = 0;
    let bestCount = this.count;
    let moves = 0;
    while (queue.size > 0 && moves - bestMoves < patience) {
      const vertex = (moved[moves++] = queue.pop());
      this.move(vertex, weights ? weights[vertex] : 1, to);
      for (let k = rowStart[vertex], end = rowStart[vertex + 1]; k < end; k++) {
        const pulled = columns[k];
        if (side[pulled] !== from) continue;
        const weight = weights ? weights[pulled] : 1;
        this.separate(pulled, weight);
        this.enqueue(graph, weights, pulled, from, weight);
      }
      const cost = this.cost();
      if (cost < leastCost) {
        leastCost = cost;
        bestMoves = moves;
        bestCount = this.count;
      }
    }
    // Undo what came after the best state.
    for (let i = bestMoves; i < moves; i++) {
      this.move(moved[i], weights ? weights[moved[i]] : 1, SEPARATOR);
    }
    for (let i = bestCount; i < this.count; i++) {
      this.move(separator[i], weights ? weights[separator[i]] : 1, from);
    }
    this.prune();
    return bestMoves > 0;
  }

  /**
   * Queues a separator vertex. Its neighbours there gain `relief`, as it is no longer theirs to
   * pull.
   */
  private enqueue(
    { rowStart, columns }: Graph,
    weights: Int32Array | undefined,
    vertex: number,
    from: number,
    relief: number,
  ): void {
    const { side, queue } = this;
    let gain = weights ? weights[vertex] : 1;
    for (let k = rowStart[vertex], end = rowStart[vertex + 1]; k < end; k++) {
      const other = columns[k];
      if (side[other] === from) gain -= weights ? weights[other] : 1;
      else if (relief > 0 && side[other] === SEPARATOR) queue.raise(other, relief);
    }
    queue.insert(vertex, gain);
  }
}
