// After Karypis and Kumar (1998), "A fast and high quality multilevel scheme for partitioning
// irregular graphs": coarsen, bisect the coarsest graph, and refine on the way back.
import { Bisection, LEFT, OUTSIDE, RIGHT, SEPARATOR } from './bisection.js';
import { Arena, coarsen, type WeightedGraph } from './coarsen.js';
import type { Graph } from './graph.js';

const COARSEST = 100;
/** Coarsening stops when a level keeps more than this part of the vertices. */
const STALLED = 0.9;

/** Bisects regions from their edges alone. */
export class MultilevelBisector {
  private readonly arena = new Arena();
  private readonly local: Int32Array;
  private readonly trial: Bisection;

  constructor(
    private readonly graph: Graph,
    private readonly order: Int32Array,
    private readonly bisection: Bisection,
  ) {
    this.local = new Int32Array(order.length);
    this.trial = new Bisection(order.length);
  }

  /** Bisects the vertices in a range of the order. False if they are too tightly knit for that. */
  bisect(start: number, end: number): boolean {
    const { order, trial, bisection } = this;
    this.arena.reset();
    this.bisectLevel(this.extract(start, end), end - start);
    for (let i = start; i < end; i++) bisection.side[order[i]] = trial.side[i - start];
    return trial.cost() < Infinity;
  }

  private extract(start: number, end: number): WeightedGraph {
    const { order, local } = this;
    const { rowStart, columns } = this.graph;
    const { side } = this.bisection;
    let edges = 0;
    for (let i = start; i < end; i++) {
      local[order[i]] = i - start;
      edges += rowStart[order[i] + 1] - rowStart[order[i]];
    }
    const region = this.arena.takeGraph(end - start, edges);
    region.weights.fill(1);
    region.edgeWeights.fill(1);
    for (let i = start, count = 0; i < end; i++) {
      const v = order[i];
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
        const u = columns[k];
        if (u !== v && side[u] !== OUTSIDE) region.columns[count++] = local[u];
      }
      region.rowStart[i - start + 1] = count;
    }
    return region;
  }

  private bisectLevel(graph: WeightedGraph, total: number): void {
    if (graph.size <= COARSEST) return this.bisectDirectly(graph, total);
    const image = this.arena.take(graph.size);
    const coarse = coarsen(graph, Math.ceil((3 * total) / COARSEST), image, this.arena);
    if (coarse.size > STALLED * graph.size) return this.bisectDirectly(graph, total);
    this.bisectLevel(coarse, total);
    if (this.trial.cost() === Infinity) return this.bisectDirectly(graph, total);
    // No image is above its vertex, so going downwards overwrites nothing that is still needed.
    const { side } = this.trial;
    for (let v = graph.size - 1; v >= 0; v--) side[v] = side[image[v]];
    this.recount(graph);
    this.trial.refine(graph, graph.weights);
  }

  /** Brings the separator's list and the weights into line with the sides. */
  private recount({ size, weights }: WeightedGraph): void {
    const { trial } = this;
    trial.count = 0;
    trial.weight.fill(0);
    for (let v = 0; v < size; v++) {
      trial.weight[trial.side[v]] += weights[v];
      if (trial.side[v] === SEPARATOR) trial.separator[trial.count++] = v;
    }
  }

  /** Keeps the best of a few regions grown from different seeds. */
  private bisectDirectly(graph: WeightedGraph, total: number): void {
    const { trial } = this;
    const best = this.arena.take(graph.size);
    const attempts = total < 1000 ? 2 : 8;
    for (let attempt = 0, least = Infinity; attempt < attempts; attempt++) {
      this.grow(graph, total, Math.floor((attempt * (graph.size - 1)) / (attempts - 1)));
      trial.refine(graph, graph.weights);
      if (attempt > 0 && !(trial.cost() < least)) continue;
      least = trial.cost();
      best.set(trial.side.subarray(0, graph.size));
    }
    trial.side.set(best);
    this.recount(graph);
  }

  /**
   * Grows the left side breadth first, with its frontier as the separator, until the sides match.
   */
  private grow(
    { size, rowStart, columns, weights }: WeightedGraph,
    total: number,
    seed: number,
  ): void {
    const { trial } = this;
    const { side, separator, weight } = trial;
    side.fill(RIGHT, 0, size);
    weight.fill(0)[RIGHT] = total;
    trial.count = 0;
    for (let head = 0; weight[LEFT] < weight[RIGHT]; head++) {
      if (head === trial.count) {
        while (side[seed] !== RIGHT) seed = (seed + 1) % size;
        trial.separate(seed, weights[seed]);
      }
      const v = separator[head];
      trial.move(v, weights[v], LEFT);
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
        if (side[columns[k]] === RIGHT) trial.separate(columns[k], weights[columns[k]]);
      }
    }
    trial.prune();
  }
}
