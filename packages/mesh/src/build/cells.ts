import { scramble } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';
import type { Block } from './input.js';

/** The cells of a mesh in the making. Shapes are indices into `inputShapes`. */
export interface Cells {
  readonly cellShapes: Uint8Array;
  readonly cellStart: Int32Array;
  readonly cellVertices: Int32Array;
  /** The index of each cell among the cells of all input blocks. */
  readonly sources: Int32Array;
}

/** Whether the `count` vertices from `a` on are those from `b` on, in any order. */
function areSame(vertices: Int32Array, a: number, b: number, count: number): boolean {
  for (let i = 0; i < count; i++) {
    let inA = false;
    let inB = false;
    for (let j = 0; j < count; j++) {
      inA ||= vertices[a + j] === vertices[b + i];
      inB ||= vertices[b + j] === vertices[a + i];
    }
    if (!inA || !inB) return false;
  }
  return true;
}

/**
 * The corners of the cells in `blocks`, with each repeated cell kept once.
 * `cellOfSource` tells which cell each input cell has become.
 */
export function distinctCells(blocks: readonly Block[]): Cells & { cellOfSource: Int32Array } {
  const most = blocks.reduce((sum, block) => sum + block.count, 0);
  checkCellCount(most, 'The mesh', 'Use a coarser one.');
  const cellShapes = new Uint8Array(most);
  const cellStart = new Int32Array(most + 1);
  const cellVertices = new Int32Array(blocks.reduce((sum, b) => sum + b.count * b.cornerCount, 0));
  const sources = new Int32Array(most);
  const last = blocks[blocks.length - 1];
  const cellOfSource = new Int32Array(last.first + last.count);

  // Open addressing: a slot holds a cell or -1, and then that cell's hash.
  const mask = 2 ** Math.ceil(Math.log2(1.5 * most)) - 1;
  const slots = new Int32Array(2 * (mask + 1)).fill(-1);
  let count = 0;
  for (const { nodes, nodesPerCell, cornerCount, code, first, count: size } of blocks) {
    for (let i = 0; i < size; i++) {
      const base = cellStart[count];
      let hash = 0;
      for (let k = 0; k < cornerCount; k++) {
        cellVertices[base + k] = nodes[i * nodesPerCell + k];
        hash = (hash + scramble(cellVertices[base + k])) | 0;
      }
      let slot = hash & mask;
      for (; slots[2 * slot] >= 0; slot = (slot + 1) & mask) {
        const other = slots[2 * slot];
        if (slots[2 * slot + 1] !== hash || cellShapes[other] !== code) continue;
        if (areSame(cellVertices, base, cellStart[other], cornerCount)) break;
      }
      if (slots[2 * slot] < 0) {
        slots[2 * slot] = count;
        slots[2 * slot + 1] = hash;
        cellShapes[count] = code;
        sources[count] = first + i;
        cellStart[++count] = base + cornerCount;
      }
      cellOfSource[first + i] = slots[2 * slot];
    }
  }
  if (count === most) return { cellShapes, cellStart, cellVertices, sources, cellOfSource };
  return {
    cellShapes: cellShapes.slice(0, count),
    cellStart: cellStart.slice(0, count + 1),
    cellVertices: cellVertices.slice(0, cellStart[count]),
    sources: sources.slice(0, count),
    cellOfSource,
  };
}

/** Turns the points in `cellVertices` into vertices: the used points, in their order or as the cells meet them. */
export function numberVertices(
  cellVertices: Int32Array,
  pointCount: number,
  asMet: boolean,
): { vertexOfPoint: Int32Array; pointOfVertex: Int32Array } {
  const vertexOfPoint = new Int32Array(pointCount).fill(-1);
  const met = new Int32Array(pointCount);
  let count = 0;
  for (let i = 0; i < cellVertices.length; i++) {
    if (vertexOfPoint[cellVertices[i]] < 0) vertexOfPoint[(met[count++] = cellVertices[i])] = 0;
  }
  const pointOfVertex = met.subarray(0, count);
  if (!asMet) pointOfVertex.sort();
  for (let v = 0; v < count; v++) vertexOfPoint[pointOfVertex[v]] = v;
  for (let i = 0; i < cellVertices.length; i++) cellVertices[i] = vertexOfPoint[cellVertices[i]];
  return { vertexOfPoint, pointOfVertex };
}
