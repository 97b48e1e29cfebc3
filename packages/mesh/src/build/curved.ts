import type { CurvedCells, Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { straightNodes } from '../second-order.js';
import { blockOf, type Block, type MeshInput } from './input.js';

/** A node this close to its straight position, relative to its edge or face, is taken to be there. */
const STRAIGHT = 1e-9;
const ROUNDING = 8 * Number.EPSILON;

const straight = new Float64Array(81);
const offsets = new Float64Array(81);

/** Sets the `offsets` of the given nodes from `straight`. Tells if any is more than rounding. */
function measureOffsets(
  { points, pointDimension }: MeshInput,
  block: Block,
  index: number,
): boolean {
  const { dimension, nodes, nodesPerCell } = block;
  const { secondOrderNodes } = referenceCells[block.code];
  let isCurved = false;
  offsets.fill(0);
  for (let node = block.cornerCount; node < nodesPerCell; node++) {
    const point = pointDimension * nodes[index * nodesPerCell + node];
    let distance = 0;
    let tolerance = 0;
    for (let k = 0; k < dimension; k++) {
      const x = straight[dimension * node + k];
      offsets[dimension * node + k] = points[point + k] - x;
      distance += Math.abs(points[point + k] - x);
      tolerance += ROUNDING * Math.abs(x);
      for (const corner of secondOrderNodes[node]) {
        tolerance += STRAIGHT * Math.abs(straight[dimension * corner + k] - x);
      }
    }
    if (distance > tolerance) isCurved = true;
    else offsets.fill(0, dimension * node, dimension * (node + 1));
  }
  return isCurved;
}

/** The serendipity map moves the centre of a face by half of its edges' offsets, of a cube by a quarter. */
function completeOffsets({ code, dimension, nodesPerCell, cornerCount }: Block): void {
  const { secondOrderNodes } = referenceCells[code];
  for (let node = nodesPerCell; node < secondOrderNodes.length; node++) {
    const corners = secondOrderNodes[node];
    for (let edge = cornerCount; edge < nodesPerCell; edge++) {
      const ends = secondOrderNodes[edge];
      if (!corners.includes(ends[0]) || !corners.includes(ends[1])) continue;
      for (let k = 0; k < dimension; k++) {
        offsets[dimension * node + k] += (2 / corners.length) * offsets[dimension * edge + k];
      }
    }
  }
}

/** The second-order geometry of the cells that are really curved, if there are any. */
export function curvedCells(
  mesh: Mesh,
  input: MeshInput,
  blocks: readonly Block[],
  sources: Int32Array,
): CurvedCells | undefined {
  if (blocks.every((block) => block.nodesPerCell === block.cornerCount)) return undefined;
  const start = new Int32Array(mesh.cellCount + 1);
  const points: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const block = blockOf(blocks, sources[cell]);
    const size = mesh.dimension * straightNodes(mesh, cell, straight);
    if (measureOffsets(input, block, sources[cell] - block.first)) {
      completeOffsets(block);
      for (let i = 0; i < size; i++) points.push(straight[i] + offsets[i]);
    }
    start[cell + 1] = points.length / mesh.dimension;
  }
  return points.length > 0 ? { start, points: Float64Array.from(points) } : undefined;
}
