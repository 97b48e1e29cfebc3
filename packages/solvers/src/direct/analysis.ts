import type { SparseMatrix } from '@fem/core';
import { findBlocks } from '../blocks/blocks.js';
import type { LinearOptions } from '../linear-solver.js';
import { eliminationTree, type EliminationTree } from './elimination-tree.js';
import { nestedDissection } from './ordering/dissection.js';
import { graphOf, type Graph } from './ordering/graph.js';
import { planTasks, type Task } from './tasks.js';

/** The tree of fronts, in postorder. */
export interface Fronts {
  readonly count: number;
  /** Front f eliminates the ranks from `firstPivot[f]` up to `firstPivot[f + 1]`. */
  readonly firstPivot: Int32Array;
  /** How many rows a front has besides its pivots. */
  readonly boundary: Int32Array;
  /** -1 for a root. */
  readonly parent: Int32Array;
  readonly childCount: Int32Array;
}

/** All that follows from the pattern of a matrix. */
export interface Analysis {
  readonly graph: Graph;
  /** The unknowns in the order of elimination. */
  readonly order: Int32Array;
  /** Each unknown's place in that order. */
  readonly rank: Int32Array;
  readonly fronts: Fronts;
  readonly tasks: Task[];
}

/** The zeros worth storing to be rid of a front, with its list of rows and its contribution. */
function affordableZeros(boundary: number): number {
  return 4 + boundary / 2 + (boundary * boundary) / 128;
}

/**
 * Merges columns into their parents' fronts. Returns the pivot count of each front at its top
 * column, and 0 at the other columns.
 */
function amalgamate({ parent, below }: EliminationTree, closest: Int32Array): Int32Array {
  const n = parent.length;
  const pivots = new Int32Array(n).fill(1);
  const merge = (j: number): void => {
    const above = parent[j];
    if (pivots[j] * (pivots[above] + below[above] - below[j]) > affordableZeros(below[j])) return;
    pivots[above] += pivots[j];
    pivots[j] = 0;
  };
  // A column's children wait in a list, headed by the one that is most like it.
  const sibling = new Int32Array(n).fill(-1);
  closest.fill(-1);
  for (let j = 0; j < n; j++) {
    for (let child = closest[j]; child >= 0; child = sibling[child]) merge(child);
    if (parent[j] < 0) continue;
    const head = closest[parent[j]];
    if (head < 0 || below[j] >= below[head]) {
      sibling[j] = head;
      closest[parent[j]] = j;
    } else {
      sibling[j] = sibling[head];
      sibling[head] = j;
    }
  }
  return pivots;
}

/** Numbers the fronts, and writes the front of each column to `frontOf`. */
function buildFronts(tree: EliminationTree, pivots: Int32Array, frontOf: Int32Array): Fronts {
  const n = pivots.length;
  let count = 0;
  for (let j = 0; j < n; j++) if (pivots[j] > 0) count++;
  const firstPivot = new Int32Array(count + 1);
  const [boundary, parent, childCount] = [0, 0, 0].map(() => new Int32Array(count));
  firstPivot[count] = n;
  for (let p = n - 1, front = count; p >= 0; p--) {
    const j = tree.postorder[p];
    const above = tree.parent[j] < 0 ? -1 : frontOf[tree.parent[j]];
    frontOf[j] = pivots[j] > 0 ? --front : above;
    if (pivots[j] === 0) continue;
    firstPivot[front] = firstPivot[front + 1] - pivots[j];
    boundary[front] = tree.below[j];
    parent[front] = above;
    if (above >= 0) childCount[above]++;
  }
  return { count, firstPivot, boundary, parent, childCount };
}

/** Dissects the much smaller graph of the blocks, if there are any, and keeps each block together. */
function orderByBlocks(matrix: SparseMatrix, options: LinearOptions): Int32Array | undefined {
  const blocks = findBlocks(matrix, options.positions);
  if (!blocks) return undefined;
  const { count, start, coarse } = blocks;
  const { dimension: d, coordinates: all } = options.positions!;
  const coordinates = new Float64Array(d * count).map(
    (_, k) => all[d * start[Math.floor(k / d)] + (k % d)],
  );
  const order = new Int32Array(matrix.rowCount);
  let placed = 0;
  for (const block of nestedDissection(graphOf(coarse), { dimension: d, coordinates }, options))
    for (let i = start[block]; i < start[block + 1]; i++) order[placed++] = i;
  return order;
}

export function analyse(matrix: SparseMatrix, options: LinearOptions): Analysis {
  const n = matrix.rowCount;
  const graph = graphOf(matrix);
  const order =
    orderByBlocks(matrix, options) ?? nestedDissection(graph, options.positions, options);
  const rank = new Int32Array(n);
  for (let j = 0; j < n; j++) rank[order[j]] = j;
  const tree = eliminationTree(graph, order, rank);
  const frontOf = rank;
  const pivots = amalgamate(tree, frontOf);
  const fronts = buildFronts(tree, pivots, frontOf);

  // Make each front's pivots consecutive. The arrays that are finished with are used again.
  const next = fronts.firstPivot.slice();
  const finalOrder = pivots;
  for (let j = 0; j < n; j++) finalOrder[next[frontOf[j]]++] = order[j];
  for (let j = 0; j < n; j++) rank[finalOrder[j]] = j;
  return { graph, order: finalOrder, rank, fronts, tasks: planTasks(fronts) };
}
