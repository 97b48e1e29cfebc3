import { checkKeys, checkSwitch, checkWhole } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { Bisector } from './bisector.js';
import { repairDelaunay } from './delaunay.js';
import { meshHierarchy, type MeshHierarchy } from './hierarchy.js';
import { DEEPEST } from './leaves.js';

/** What `adaptMesh` is to do. Lists have one entry for each cell of the hierarchy's mesh. */
export interface MeshChanges {
  /** How many times over to bisect each cell. */
  readonly refine?: ArrayLike<number>;
  /** 1 for a cell that may be merged. A bisection is undone if all the cells at its midpoint may. */
  readonly coarsen?: ArrayLike<number>;
  /**
   * In 2D, and without `coarsen`: then also bisects the edges that fail the Delaunay test. Among
   * stretched cells that may not end, and is then left out; `isDelaunay` tells. Default false.
   */
  readonly delaunay?: boolean;
  /**
   * A number for each vertex, below their count and the same for those that periodic sides identify:
   * the `nodeDofs` of a space will do. Such sides then stay alike.
   */
  readonly periodic?: ArrayLike<number>;
}

/** A round takes curved edges as straight, so the repair of a curved mesh needs a few more. */
const CURVED_REPAIRS = 4;

/** For each cell, 1 if it is the first of two children that become one cell again. */
function mergedPairs(
  { mesh, splits }: MeshHierarchy,
  { firstChild, edges }: Bisector,
  { coarsen, periodic }: MeshChanges,
): Uint8Array {
  const isMerged = new Uint8Array(mesh.cellCount);
  if (!coarsen) return isMerged;
  const { cellVertices, dimension } = mesh;
  const labelAt = (slot: number): number =>
    periodic ? periodic[cellVertices[slot]] : cellVertices[slot];
  // Count the cells at each vertex, less those that would give it up.
  const holders = new Int32Array(mesh.vertexCount);
  for (let slot = 0; slot < cellVertices.length; slot++) holders[labelAt(slot)]++;
  const midpoints = new Int32Array(mesh.cellCount).fill(-1);
  const mayGo = (cell: number): boolean => coarsen[cell] > 0 && !firstChild[cell];
  for (let at = 0, cell = 0; at < splits.length; at++) {
    if (splits[at] === 0) cell++;
    else if (splits[at + 1] === 0 && splits[at + 2] === 0 && mayGo(cell) && mayGo(cell + 1)) {
      midpoints[cell] = labelAt((dimension + 1) * cell + edges[splits[at] - 1][1]);
      holders[midpoints[cell]] -= 2;
    }
  }
  return isMerged.map((_, cell) => +(midpoints[cell] >= 0 && holders[midpoints[cell]] === 0));
}

/** The old trees, with the new bisections at their leaves and without the undone ones. */
function newSplits(old: Uint8Array, bisector: Bisector, isMerged: Uint8Array): Uint8Array {
  const { firstChild, cutEdge, cellCount } = bisector;
  const splits = new Uint8Array(old.length + cellCount - isMerged.length);
  let end = 0;
  const addTree = (cell: number): void => {
    splits[end++] = firstChild[cell] && cutEdge[cell] + 1;
    if (!firstChild[cell]) return;
    addTree(firstChild[cell]);
    addTree(firstChild[cell] + 1);
  };
  for (let at = 0, cell = 0; at < old.length; at++) {
    if (old[at] > 0) splits[end++] = old[at];
    else if (!isMerged[cell]) addTree(cell++);
    else {
      splits[end - 1] = 0;
      cell += 2;
      at++;
    }
  }
  return splits.slice(0, end);
}

function changeOnce(hierarchy: MeshHierarchy, changes: MeshChanges): MeshHierarchy {
  const { root, mesh, splits } = hierarchy;
  const bisector = new Bisector(mesh, changes.periodic);
  if (changes.refine) bisector.refine(changes.refine);
  if (changes.delaunay && !repairDelaunay(bisector))
    return changeOnce(hierarchy, { ...changes, delaunay: false });
  const isMerged = mergedPairs(hierarchy, bisector, changes);
  if (bisector.cellCount === mesh.cellCount && !isMerged.includes(1)) return hierarchy;
  return meshHierarchy(root, newSplits(splits, bisector, isMerged));
}

function checkChanges({ dimension, cellCount, vertexCount }: Mesh, changes: MeshChanges): void {
  checkKeys(changes, ['refine', 'coarsen', 'delaunay', 'periodic'], 'the options of adaptMesh');
  for (const key of ['refine', 'coarsen'] as const) {
    if (!changes[key] || changes[key].length === cellCount) continue;
    throw invalidInput(
      `"${key}" needs an entry for each of the ${cellCount} cells, not ${changes[key].length}.`,
    );
  }
  const { refine, coarsen, delaunay = false, periodic } = changes;
  for (let cell = 0; refine && cell < cellCount; cell++)
    checkWhole(refine[cell], 'Each entry of "refine"', 0, DEEPEST);
  for (let vertex = 0; periodic && vertex < vertexCount; vertex++)
    checkWhole(periodic[vertex], 'The entry of "periodic" for each vertex', 0, vertexCount - 1);
  checkSwitch(delaunay, '"delaunay"');
  if (delaunay && (dimension !== 2 || coarsen))
    throw invalidInput('The Delaunay repair is for triangles, and does not go with coarsening.');
}

/**
 * Refines by longest-edge bisection, and undoes earlier bisections, so that the mesh stays
 * conforming. Groups carry over, and new vertices follow curved cells and circles. If nothing
 * changes, the same hierarchy comes back.
 */
export function adaptMesh(hierarchy: MeshHierarchy, changes: MeshChanges): MeshHierarchy {
  checkChanges(hierarchy.mesh, changes);
  const { delaunay, periodic } = changes;
  let changed = changeOnce(hierarchy, changes);
  const rounds = delaunay && changed.mesh.curved && !periodic ? CURVED_REPAIRS : 0;
  for (let round = 0; round < rounds; round++) {
    const repaired = changeOnce(changed, { delaunay });
    if (repaired === changed) break;
    changed = repaired;
  }
  return changed;
}
