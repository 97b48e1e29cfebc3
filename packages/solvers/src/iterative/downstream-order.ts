import type { SparseMatrix } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { checkMatrix } from '../checks.js';
import { createResidualCheck } from '../residual.js';
import { flowGraph, signedScale, type FlowGraph } from './flow-graph.js';

/** Upstream weights are told apart to this fraction of the largest. */
const BUCKETS = 256;

/** Nodes in buckets: circular doubly linked lists, whose heads follow the nodes in the arrays. */
class BucketQueue {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** The bucket of each node, or -1 while it is not in the queue. */
  readonly bucket: Int16Array;
  private lowest = 0;

  constructor(private readonly size: number) {
    this.next = new Int32Array(size + BUCKETS + 1);
    for (let head = size; head < this.next.length; head++) this.next[head] = head;
    this.previous = this.next.slice();
    this.bucket = new Int16Array(size).fill(-1);
  }

  /** Puts `node` at the front of a bucket. */
  put(node: number, bucket: number): void {
    const { next, previous } = this;
    if (this.bucket[node] >= 0) this.remove(node);
    const head = this.size + bucket;
    next[node] = next[head];
    previous[node] = head;
    previous[next[head]] = node;
    next[head] = node;
    this.bucket[node] = bucket;
    if (bucket < this.lowest) this.lowest = bucket;
  }

  /** Removes a node of the lowest bucket: `preferred` if it is one, else the newest. */
  take(preferred: number): number {
    while (this.next[this.size + this.lowest] >= this.size) this.lowest++;
    const isLowest = preferred >= 0 && this.bucket[preferred] === this.lowest;
    const node = isLowest ? preferred : this.next[this.size + this.lowest];
    this.remove(node);
    return node;
  }

  private remove(node: number): void {
    const { next, previous } = this;
    next[previous[node]] = next[node];
    previous[next[node]] = previous[node];
    this.bucket[node] = -1;
  }
}

export interface FlowOrder {
  readonly order: Int32Array;
  /** The mean upstream weight of a node: 0 for a symmetric matrix, about 1 for pure convection. */
  readonly skewShare: number;
  /** The share of that weight which points against the order. It is 0 without cycles. */
  readonly backwardShare: number;
}

export function orderAlongFlow({ edgeStart, targets, weights }: FlowGraph): FlowOrder {
  const size = edgeStart.length - 1;
  const order = multiples(size);
  if (targets.length === 0) return { order, skewShare: 0, backwardShare: 0 };
  const waiting = new Float64Array(size);
  for (let e = 0; e < targets.length; e++) waiting[targets[e]] += weights[e];
  let total = 0;
  let largest = 0;
  for (let i = 0; i < size; i++) {
    total += waiting[i];
    largest = Math.max(largest, waiting[i]);
  }
  const perBucket = (BUCKETS - 1) / largest;
  const queue = new BucketQueue(size);
  // Rounds up, so that bucket 0 is for nodes that wait for nothing but rounding errors.
  for (let i = size - 1; i >= 0; i--) queue.put(i, (waiting[i] * perBucket + 0.999) | 0);

  let backward = 0;
  for (let placed = 0, nearest = -1; placed < size; placed++) {
    const node = (order[placed] = queue.take(nearest));
    backward += Math.max(waiting[node], 0);
    nearest = -1;
    for (let e = edgeStart[node]; e < edgeStart[node + 1]; e++) {
      const i = targets[e];
      if (queue.bucket[i] < 0) continue;
      waiting[i] -= weights[e];
      queue.put(i, (waiting[i] * perBucket + 0.999) | 0);
      if (nearest < 0 || Math.abs(i - node) < Math.abs(nearest - node)) nearest = i;
    }
  }
  return { order, skewShare: total / size, backwardShare: backward / total };
}

/**
 * The unknowns in the order of the flow that the skew part of `matrix` describes: j is upstream of
 * i by a_ji - a_ij where that is positive, and next comes the unknown with the least weight of
 * unplaced upstream neighbours. A symmetric matrix keeps its order. Takes linear time.
 */
export function downstreamOrder(matrix: SparseMatrix): Int32Array {
  checkMatrix(matrix);
  const scale = signedScale(matrix, createResidualCheck(matrix).rowScale);
  return orderAlongFlow(flowGraph(matrix, scale)).order;
}
