import { diagonalOf, type SparseMatrix } from '@fem/core';

/** Skew parts below this share of a row's largest entry count as rounding. */
const SYMMETRY_TOLERANCE = 1e-12;

/** The skew part of a matrix as a directed graph. Node j is upstream of i where a_ij < a_ji. */
export interface FlowGraph {
  /** The edges that leave node j run from `edgeStart[j]` up to `edgeStart[j + 1]`. */
  readonly edgeStart: Int32Array;
  readonly targets: Int32Array;
  /** a_ji - a_ij, over the largest entry of row i. At most 2. */
  readonly weights: Float32Array;
}

/**
 * Counts the edges of each node or, given a graph, stores them. Rows take the sign of `scale`, so
 * that -A flows as A does. Only one of the two entries need be in the pattern.
 */
function collectEdges(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  scale: Float64Array,
  edgeStart: Int32Array,
  graph?: FlowGraph,
): void {
  // Rows come in increasing order, so the search for a_ji in row j only ever moves forward.
  const cursor = rowStart.slice(0, rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (j === i || values[k] === 0) continue;
      const last = rowStart[j + 1];
      let m = cursor[j];
      while (m < last && columns[m] < i) m++;
      cursor[j] = m;
      const mirror = m < last && columns[m] === i ? values[m] : 0;
      if (mirror !== 0 && j < i) continue;
      const skew = (scale[j] < 0 ? -mirror : mirror) - (scale[i] < 0 ? -values[k] : values[k]);
      const target = skew > 0 ? i : j;
      const weight = Math.abs(skew * scale[target]);
      if (!(weight > SYMMETRY_TOLERANCE)) continue;
      const source = i + j - target;
      if (graph === undefined) {
        edgeStart[source]++;
      } else {
        const edge = --edgeStart[source];
        graph.targets[edge] = target;
        graph.weights[edge] = Math.min(weight, 2);
      }
    }
  }
}

/** `rowScale`, with the sign of each row's diagonal entry. */
export function signedScale(matrix: SparseMatrix, rowScale: Float64Array): Float64Array {
  const scale = diagonalOf(matrix);
  for (let i = 0; i < scale.length; i++) scale[i] = scale[i] < 0 ? -rowScale[i] : rowScale[i];
  return scale;
}

export function flowGraph(matrix: SparseMatrix, scale: Float64Array): FlowGraph {
  const size = matrix.rowCount;
  const edgeStart = new Int32Array(size + 1);
  collectEdges(matrix, scale, edgeStart);
  for (let i = 0; i < size; i++) edgeStart[i + 1] += edgeStart[i];
  const count = edgeStart[size];
  const graph = { edgeStart, targets: new Int32Array(count), weights: new Float32Array(count) };
  if (count > 0) collectEdges(matrix, scale, edgeStart, graph);
  return graph;
}
