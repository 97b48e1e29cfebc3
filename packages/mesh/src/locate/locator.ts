import { invalidInput, shown } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { boxTree, squaredGap, type BoxTree } from './box-tree.js';
import { emptyBox, includeCell, partCount, partStart, spatialOrder } from './cell-order.js';
import { holdsPoint, squaredDistanceToSurface } from './in-cell.js';

/** Finds points in a mesh, by the corners of its cells. */
export interface Locator {
  /**
   * A cell that holds the point, or -1. Writes the point's reference coordinates to `reference`.
   * A point counts as inside up to 1e-10 of the size of the mesh.
   */
  locate(point: ArrayLike<number>, reference: Float64Array): number;
  /** The cell nearest to the point. Writes the nearest place in that cell to `reference`. */
  nearest(point: ArrayLike<number>, reference: Float64Array): { cell: number; distance: number };
}

const TOLERANCE = 1e-10;
/** Cells to a leaf, while they are in the mesh's order and once they are sorted. */
const SCAN_LEAF = 64;
const SORTED_LEAF = 6;
/** Sorting costs about as much as looking at every cell this many times. */
const SCANS_BEFORE_SORTING = 16;

/**
 * The first query boxes the cells in runs as they come, which takes one pass and little memory.
 * They are sorted in space only when the queries have cost as much as that will.
 */
class TreeLocator implements Locator {
  private tree?: BoxTree;
  private cellsSeen = 0;
  private tolerance = 0;
  private squaredDistance = 0;
  private readonly point = new Float64Array(3);
  private readonly place = new Float64Array(3);
  private readonly box = new Float64Array(6);
  private readonly stack = new Int32Array(64);

  constructor(private readonly mesh: Mesh) {}

  locate = (point: ArrayLike<number>, reference: Float64Array): number => {
    if (!this.prepare(point, reference)) return -1;
    const cell = this.search(0, reference);
    return cell >= 0 ? cell : this.search(this.tolerance, reference);
  };

  nearest = (point: ArrayLike<number>, reference: Float64Array) => {
    let cell = this.locate(point, reference);
    if (cell < 0 && this.point.every(Number.isFinite)) cell = this.search(Infinity, reference);
    if (cell >= 0) return { cell, distance: Math.sqrt(this.squaredDistance) };
    throw invalidInput(
      `The point ${shown(Array.from(point))} is at no finite distance from the mesh.`,
    );
  };

  /** Takes in a query, and brings the tree up to date. False if the point is not finite. */
  private prepare(point: ArrayLike<number>, reference: Float64Array): boolean {
    const { mesh } = this;
    const { dimension, cellCount } = mesh;
    if (!(point.length >= dimension && reference.length >= dimension)) {
      throw invalidInput(
        `A point in a ${dimension}D mesh needs ${dimension} coordinates, and as much room for its ` +
          `reference coordinates, not ${point.length} and ${reference.length}.`,
      );
    }
    if (!this.tree) {
      this.tree = boxTree(mesh, partCount(cellCount, SCAN_LEAF));
      const root = this.tree.boxes.subarray(2 * dimension, 4 * dimension);
      for (let k = 0; k < dimension; k++) {
        const rounding = 4 * Number.EPSILON * Math.abs(root[k]);
        const reach = TOLERANCE * (root[dimension + k] - root[k]) + rounding;
        this.tolerance = Math.max(this.tolerance, reach);
      }
    } else if (!this.tree.order && this.cellsSeen > SCANS_BEFORE_SORTING * cellCount) {
      const leaves = partCount(cellCount, SORTED_LEAF);
      this.tree = boxTree(mesh, leaves, spatialOrder(mesh, leaves));
    }
    for (let k = 0; k < dimension; k++) this.point[k] = point[k];
    return Number.isFinite(this.point[0] + this.point[1] + this.point[2]);
  }

  /** With no `reach`, a cell that holds the point; else the cell whose surface is nearest within it. */
  private search(reach: number, reference: Float64Array): number {
    const { mesh, point, place, box, stack } = this;
    const { dimension, cellCount } = mesh;
    const { leaves, order, boxes } = this.tree!;
    let least = reach * reach;
    let found = -1;
    stack[0] = 1;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (squaredGap(dimension, boxes, node, point) > least) continue;
      if (node < leaves) {
        const isRightNearer =
          reach > 0 &&
          squaredGap(dimension, boxes, 2 * node + 1, point) <
            squaredGap(dimension, boxes, 2 * node, point);
        stack[top++] = isRightNearer ? 2 * node : 2 * node + 1;
        stack[top++] = isRightNearer ? 2 * node + 1 : 2 * node;
        continue;
      }
      const end = partStart(cellCount, leaves, node - leaves + 1);
      for (let i = partStart(cellCount, leaves, node - leaves); i < end; i++) {
        const cell = order ? order[i] : i;
        this.cellsSeen++;
        emptyBox(dimension, box, 0);
        includeCell(mesh, cell, box, 0);
        if (squaredGap(dimension, box, 0, point) > least) continue;
        if (reach === 0 && !holdsPoint(mesh, cell, point, place)) continue;
        const squared = reach === 0 ? 0 : squaredDistanceToSurface(mesh, cell, point, place);
        if (squared > least || squared === Infinity) continue;
        this.squaredDistance = least = squared;
        found = cell;
        for (let k = 0; k < dimension; k++) reference[k] = place[k];
        if (squared === 0) return cell;
      }
    }
    return found;
  }
}

/** A locator for a mesh. It costs nothing until it is used, and builds an index only if that pays. */
export function createLocator(mesh: Mesh): Locator {
  return new TreeLocator(mesh);
}
