import type { SparseMatrix } from '@fem/core';
import type { Groups } from './aggregation.js';
import { entryCount, type SplitMatrix } from './split-matrix.js';

/** The members of each group as a linked list that ends in -1. */
function memberLists({ count, groupOf }: Groups): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(groupOf.length);
  for (let i = groupOf.length - 1; i >= 0; i--) {
    if (groupOf[i] < 0) continue;
    next[i] = first[groupOf[i]];
    first[groupOf[i]] = i;
  }
  return { first, next };
}

/** PᵀAP for the unscaled A, where P is constant on each group. Its rows are not sorted. */
export function coarseMatrix(fine: SplitMatrix, groups: Groups): SparseMatrix {
  const { size, partStart, columns: fineColumns, values: fineValues, diagonal, weights } = fine;
  const { count, groupOf } = groups;
  const { first, next } = memberLists(groups);
  const rowStart = new Int32Array(count + 1);
  // An upper bound. The pages that stay untouched take no memory.
  const columns = new Int32Array(entryCount(fine));
  const values = new Float64Array(columns.length);
  const slotOf = new Int32Array(count).fill(-1);
  let used = 0;
  for (let group = 0; group < count; group++) {
    const start = used;
    columns[(slotOf[group] = used++)] = group;
    for (let i = first[group]; i >= 0; i = next[i]) {
      values[start] += weights[i] * diagonal[i];
      for (let part = i; part < 2 * size; part += size) {
        for (let k = partStart[part], end = partStart[part + 1]; k < end; k++) {
          const other = groupOf[fineColumns[k]];
          if (other < 0) continue;
          if (slotOf[other] < start) columns[(slotOf[other] = used++)] = other;
          values[slotOf[other]] += weights[i] * fineValues[k];
        }
      }
    }
    rowStart[group + 1] = used;
  }
  return {
    rowCount: count,
    columnCount: count,
    rowStart,
    columns: columns.subarray(0, used),
    values: values.subarray(0, used),
  };
}
