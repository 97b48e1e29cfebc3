import type { Mesh } from '../mesh.js';
import { emptyBox, includeCell, partStart } from './cell-order.js';

/** Bounding boxes in a complete binary tree: node 1 is the root, and node n has 2n and 2n + 1. */
export interface BoxTree {
  /** Node `leaves + i` holds part i of the cells. */
  readonly leaves: number;
  /** The cells in the order of the leaves, if that is not their own. */
  readonly order?: Int32Array;
  /** For each node its least, then its greatest coordinates. */
  readonly boxes: Float64Array;
}

/** Builds the tree in one pass over the cells. */
export function boxTree(mesh: Mesh, leaves: number, order?: Int32Array): BoxTree {
  const { dimension, cellCount } = mesh;
  const size = 2 * dimension;
  const boxes = new Float64Array(2 * leaves * size);
  for (let leaf = 0, i = 0; leaf < leaves; leaf++) {
    const at = size * (leaves + leaf);
    emptyBox(dimension, boxes, at);
    for (const end = partStart(cellCount, leaves, leaf + 1); i < end; i++) {
      includeCell(mesh, order ? order[i] : i, boxes, at);
    }
  }
  for (let node = leaves - 1; node > 0; node--) {
    for (let k = 0; k < size; k++) {
      const left = boxes[2 * node * size + k];
      const right = boxes[(2 * node + 1) * size + k];
      boxes[node * size + k] = k < dimension ? Math.min(left, right) : Math.max(left, right);
    }
  }
  return { leaves, order, boxes };
}

/** The squared distance from a point to box `index`. */
export function squaredGap(
  dimension: number,
  boxes: Float64Array,
  index: number,
  point: Float64Array,
): number {
  let sum = 0;
  for (let k = 0, at = 2 * dimension * index; k < dimension; k++, at++) {
    if (point[k] < boxes[at]) sum += (boxes[at] - point[k]) ** 2;
    else if (point[k] > boxes[at + dimension]) sum += (point[k] - boxes[at + dimension]) ** 2;
  }
  return sum;
}
