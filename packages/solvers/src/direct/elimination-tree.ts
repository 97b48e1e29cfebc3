import type { Graph } from './ordering/graph.js';

/** The structure of the factors, with columns numbered in the order of elimination. */
export interface EliminationTree {
  /** -1 for a root. */
  readonly parent: Int32Array;
  /** The columns, with every subtree contiguous and its root last. */
  readonly postorder: Int32Array;
  /** The entries of each column of L below the diagonal. */
  readonly below: Int32Array;
}

/** Liu (1990), "The role of elimination trees in sparse factorization". */
function findParents(
  graph: Graph,
  order: Int32Array,
  rank: Int32Array,
  ancestor: Int32Array,
): Int32Array {
  const { rowStart, columns } = graph;
  const parent = new Int32Array(order.length).fill(-1);
  for (let j = 0; j < order.length; j++) {
    ancestor[j] = j;
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      for (let i = rank[columns[k]]; i < j;) {
        const next = ancestor[i];
        ancestor[i] = j;
        if (next === i) parent[i] = j;
        i = next === i ? j : next;
      }
    }
  }
  return parent;
}

/** Parents come after their children, so subtrees can be sized going up and placed going down. */
function findPostorder(parent: Int32Array, room: Int32Array): Int32Array {
  const n = parent.length;
  const postorder = new Int32Array(n);
  room.fill(1);
  for (let j = 0; j < n; j++) if (parent[j] >= 0) room[parent[j]] += room[j];
  for (let j = n - 1, rootRoom = n; j >= 0; j--) {
    const end = parent[j] < 0 ? rootRoom : room[parent[j]];
    if (parent[j] < 0) rootRoom -= room[j];
    else room[parent[j]] -= room[j];
    room[j] = end - 1;
    postorder[end - 1] = j;
  }
  return postorder;
}

/**
 * Row i of L is the union of the paths from the entries of row i of A up to i. Put +1 on each
 * entry, -1 where each two successive ones meet, and -1 on i: the sums over subtrees count the
 * columns. After Gilbert, Ng and Peyton (1994), "An efficient algorithm to compute row and column
 * counts for sparse Cholesky factorization".
 */
export function eliminationTree(
  graph: Graph,
  order: Int32Array,
  rank: Int32Array,
): EliminationTree {
  const { rowStart, columns } = graph;
  const n = order.length;
  const ancestor = new Int32Array(n);
  const parent = findParents(graph, order, rank, ancestor);
  const postorder = findPostorder(parent, ancestor);
  const below = new Int32Array(n);
  const lastEntry = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) ancestor[j] = j;
  for (let p = 0; p < n; p++) {
    const j = postorder[p];
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      const i = rank[columns[k]];
      if (i <= j) continue;
      let meeting = lastEntry[i] < 0 ? i : lastEntry[i];
      for (; ancestor[meeting] !== meeting; meeting = ancestor[meeting]) {
        ancestor[meeting] = ancestor[ancestor[meeting]];
      }
      below[j]++;
      below[meeting]--;
      lastEntry[i] = j;
    }
    if (parent[j] >= 0) below[(ancestor[j] = parent[j])] += below[j];
  }
  return { parent, postorder, below };
}
