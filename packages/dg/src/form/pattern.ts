import type { Pattern } from '@fem/assembly/parts';
import { FemError, matrixFromTriplets } from '@fem/core';
import type { DgSpace } from '../space/space.js';
import type { Faces } from './faces.js';

/** Twelve bytes each, before any solver has made its copies. */
const MAX_ENTRIES = 5e8;

/** The pattern that couples each element with itself and, given faces, with its neighbours. */
export function blockPattern({ elements, dofStart, dofCount }: DgSpace, faces?: Faces): Pattern {
  const rows = new Int32Array(elements.count + 2 * (faces?.count ?? 0));
  const others = new Int32Array(rows.length);
  for (let e = 0; e < elements.count; e++) rows[e] = others[e] = e;
  faces?.cells.forEach((cell, slot) => {
    if (cell < 0 || faces.cells[slot ^ 1] < 0) return;
    rows[elements.count + slot] = elements.ofCell[cell];
    others[elements.count + slot] = elements.ofCell[faces.cells[slot ^ 1]];
  });
  const blocks = matrixFromTriplets(elements.count, elements.count, rows, others, rows);

  const rowStart = new Int32Array(dofCount + 1);
  for (let e = 0, total = 0; e < elements.count; e++) {
    let length = 0;
    for (let k = blocks.rowStart[e]; k < blocks.rowStart[e + 1]; k++)
      length += dofStart[blocks.columns[k] + 1] - dofStart[blocks.columns[k]];
    for (let i = dofStart[e]; i < dofStart[e + 1]; i++) rowStart[i + 1] = total += length;
    if (total <= MAX_ENTRIES) continue;
    throw new FemError(
      'limit-exceeded',
      `The matrix would have more than ${MAX_ENTRIES} entries. Use a coarser mesh or a lower degree.`,
    );
  }
  const columns = new Int32Array(rowStart[dofCount]);
  for (let e = 0, at = 0; e < elements.count; e++) {
    for (let i = dofStart[e]; i < dofStart[e + 1]; i++) {
      for (let k = blocks.rowStart[e]; k < blocks.rowStart[e + 1]; k++) {
        const other = blocks.columns[k];
        for (let j = dofStart[other], end = dofStart[other + 1]; j < end; j++) columns[at++] = j;
      }
    }
  }
  return { rowCount: dofCount, columnCount: dofCount, rowStart, columns };
}
