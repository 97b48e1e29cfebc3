import { invalidInput } from '@fem/core/parts';
import { referenceCells } from '../reference-cell.js';
import type { MeshHierarchy } from './hierarchy.js';

/**
 * Is given a cell of each mesh, of which one lies in the other. `depth` is the level of `to` less
 * that of `from`. The row-major square matrix takes barycentric coordinates in `to` to those in
 * `from`; it is overwritten after the call.
 */
export type OverlapVisitor = (from: number, to: number, depth: number, map: Float64Array) => void;

/** Visits the pairs of cells that overlap, in the order of both meshes. `to` is `from` after one `adaptMesh`, or several that only refine or only coarsen. */
export function forEachOverlap(
  from: MeshHierarchy,
  to: MeshHierarchy,
  visit: OverlapVisitor,
): void {
  const n = from.root.dimension + 1;
  const { edges } = referenceCells[from.root.cellShapes[0]];
  const maps: Float64Array[] = [new Float64Array(n * n).map((_, k) => +(k % (n + 1) === 0))];
  let [atFrom, atTo, cellFrom, cellTo] = [0, 0, 0, 0];

  /** Goes down the one tree that reaches deeper: that of `to` if `sign` is 1, and that of `from` if -1. */
  const descend = (sign: number, level: number): void => {
    const split = sign > 0 ? to.splits[atTo++] : from.splits[atFrom++];
    if (split === 0) {
      if (sign > 0) visit(cellFrom, cellTo++, level, maps[level]);
      else visit(cellFrom++, cellTo, -level, maps[level]);
      return;
    }
    const map = (maps[level + 1] ??= new Float64Array(n * n));
    for (let child = 0; child < 2; child++) {
      const kept = edges[split - 1][child];
      const lost = edges[split - 1][1 - child];
      map.set(maps[level]);
      for (let k = 0; k < n; k++) {
        if (sign > 0) map[k * n + lost] = (map[k * n + kept] + map[k * n + lost]) / 2;
        else {
          map[kept * n + k] -= map[lost * n + k];
          map[lost * n + k] *= 2;
        }
      }
      descend(sign, level + 1);
    }
  };

  const unrelated = (): Error =>
    invalidInput('Neither of these two meshes was made from the other by adaptMesh.');
  if (from.root !== to.root) throw unrelated();
  while (atFrom < from.splits.length) {
    if (from.splits[atFrom] === 0) {
      descend(1, 0);
      atFrom++;
      cellFrom++;
    } else if (to.splits[atTo] === 0) {
      descend(-1, 0);
      atTo++;
      cellTo++;
    } else if (from.splits[atFrom++] !== to.splits[atTo++]) throw unrelated();
  }
}
