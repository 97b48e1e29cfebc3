// A job's share of the matrix is copied into the WebAssembly memory just before the job runs, so
// the whole matrix is never there. assembly/records.ts describes the two lists.
import type { SparseMatrix } from '@fem/core';
import { valueAt } from '../matrices.js';
import type { Analysis } from './analysis.js';
import type { Scaling } from './equilibrate.js';
import type { Task } from './tasks.js';

/** A matrix as it is to be factorised. */
export interface ScaledMatrix {
  readonly matrix: SparseMatrix;
  readonly scaling: Scaling;
}

/** The most indices and entries that a task's lists can hold. */
export function stagedCounts({ graph, order, fronts }: Analysis, task: Task): [number, number] {
  const { rowStart } = graph;
  let count = 0;
  const end = fronts.firstPivot[task.endFront];
  for (let j = fronts.firstPivot[task.firstFront]; j < end; j++) {
    count += 1 + rowStart[order[j] + 1] - rowStart[order[j]];
  }
  return [count + 4 * (task.endFront - task.firstFront), 2 * count];
}

/** Writes a task's two lists. */
export function stage(
  { graph, order, rank, fronts }: Analysis,
  { matrix, scaling }: ScaledMatrix,
  symmetric: boolean,
  task: Task,
  indices: Int32Array,
  entries: Float64Array,
): void {
  const { rowStart, columns } = graph;
  const { values } = matrix;
  const { rows: rowScale, columns: columnScale } = scaling;
  const isOwnPattern = columns.length === values.length;
  for (let f = task.firstFront, i = 0, e = 0; f < task.endFront; f++) {
    const first = (indices[i++] = fronts.firstPivot[f]);
    const pivots = (indices[i++] = fronts.firstPivot[f + 1] - first);
    indices[i++] = fronts.boundary[f];
    indices[i++] = fronts.childCount[f];
    for (let j = first; j < first + pivots; j++) {
      const v = order[j];
      const head = i++;
      const diagonal = e++;
      entries[diagonal] = 0;
      for (let k = rowStart[v], end = rowStart[v + 1]; k < end; k++) {
        const u = columns[k];
        if (rank[u] < j) continue;
        const inRow =
          (isOwnPattern ? values[k] : valueAt(matrix, v, u)) * rowScale[v] * columnScale[u];
        if (u === v) {
          entries[diagonal] = inRow;
          continue;
        }
        indices[i++] = rank[u];
        entries[e++] = inRow;
        entries[e++] = symmetric ? inRow : valueAt(matrix, u, v) * rowScale[u] * columnScale[v];
      }
      indices[head] = i - head - 1;
    }
  }
}
