import { FemError, type SparseMatrix } from '@fem/core';
import type { Space } from '@fem/spaces';
import { perSpace } from './per-space.js';
import { isPatchTerm, type Terms } from './term.js';

/** The pattern of a matrix; `withValues` makes a matrix of it. */
export type Pattern = Omit<SparseMatrix, 'values'>;

/** Entries are counted in 32 bits. */
const MAX_ENTRIES = 2 ** 31 - 1;

/** For each dof, the sets that hold it. */
export function setsAroundDofs(
  dofCount: number,
  setStart: Int32Array,
  setDofs: Int32Array,
): { start: Int32Array; sets: Int32Array } {
  const start = new Int32Array(dofCount + 2);
  for (let k = 0; k < setDofs.length; k++) start[setDofs[k] + 2]++;
  for (let i = 2; i < start.length; i++) start[i] += start[i - 1];
  const sets = new Int32Array(setDofs.length);
  for (let set = 0; set + 1 < setStart.length; set++) {
    for (let k = setStart[set]; k < setStart[set + 1]; k++) sets[start[setDofs[k] + 1]++] = set;
  }
  return { start, sets };
}

function sortRow(columns: Int32Array, from: number, to: number): void {
  if (to - from > 40) return void columns.subarray(from, to).sort();
  for (let k = from + 1; k < to; k++) {
    const column = columns[k];
    let slot = k;
    for (; slot > from && columns[slot - 1] > column; slot--) columns[slot] = columns[slot - 1];
    columns[slot] = column;
  }
}

/** The pattern in which the dofs of each set, such as a cell or a patch, are all coupled. */
export function patternOfSets(
  dofCount: number,
  setStart: Int32Array,
  setDofs: Int32Array,
): Pattern {
  const { start, sets } = setsAroundDofs(dofCount, setStart, setDofs);
  let capacity = 0;
  for (let set = 0; set + 1 < setStart.length; set++)
    capacity += (setStart[set + 1] - setStart[set]) ** 2;
  if (capacity > MAX_ENTRIES) {
    const advice = 'Use a coarser mesh or a lower degree.';
    throw new FemError(
      'limit-exceeded',
      `The cell matrices hold more than ${MAX_ENTRIES} entries. ${advice}`,
    );
  }
  // Room for the worst case costs nothing where it is never touched.
  const columns = new Int32Array(capacity);
  const rowStart = new Int32Array(dofCount + 1);
  const lastRow = new Int32Array(dofCount).fill(-1);
  let end = 0;
  for (let i = 0; i < dofCount; i++) {
    for (let s = start[i]; s < start[i + 1]; s++) {
      const set = sets[s];
      for (let k = setStart[set]; k < setStart[set + 1]; k++) {
        const j = setDofs[k];
        if (lastRow[j] === i) continue;
        lastRow[j] = i;
        columns[end++] = j;
      }
    }
    sortRow(columns, rowStart[i], end);
    rowStart[i + 1] = end;
  }
  return { rowCount: dofCount, columnCount: dofCount, rowStart, columns: columns.subarray(0, end) };
}

/** The pattern that couples the dofs of each cell. It is built once for a space. */
export const cellPattern: (space: Space) => Pattern = perSpace(
  ({ dofCount, cellStart, cellDofs }) => patternOfSets(dofCount, cellStart, cellDofs),
);

const widePatterns = new WeakMap<object, Pattern>();

/** The pattern of the cells, and of the patches that the terms have. It is built once. */
export function patternOfTerms(space: Space, terms: Terms): Pattern {
  const families = [...new Set(terms.filter(isPatchTerm).map((term) => term.patches))];
  if (families.length === 0) return cellPattern(space);
  const key = families.length === 1 ? families[0] : terms;
  if (widePatterns.has(key)) return widePatterns.get(key)!;
  let { cellStart: start, cellDofs: dofs } = space;
  for (const patches of families) {
    const offset = dofs.length;
    start = joined(
      start,
      patches.dofStart.subarray(1).map((first) => first + offset),
    );
    dofs = joined(dofs, patches.dofs);
  }
  widePatterns.set(key, patternOfSets(space.dofCount, start, dofs));
  return widePatterns.get(key)!;
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
