import { checkChoice, checkKeys, FemError } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import type { MeshData } from '../mesh.js';
import { referenceCells, table, type ShapeName } from '../reference-cell.js';

/** Cells of one shape that belong to the same groups. */
export interface CellBlock {
  readonly shape: ShapeName | 'point' | 'wedge' | 'pyramid';
  /**
   * The vertices alone, or all `secondOrderNodes` of the reference cell, or those on its edges
   * (8 for a quad, 20 for a hexahedron). Of wedges and pyramids only the vertices are used.
   */
  readonly nodesPerCell: number;
  /** Indices of points, from 0. */
  readonly nodes: ArrayLike<number>;
  /** The numbers of the groups that all these cells belong to. */
  readonly groups?: readonly number[];
  /** What messages call each cell. By default its index among the cells of all blocks. */
  readonly labels?: ArrayLike<number>;
}

/** Polygons or polyhedra that belong to the same groups. Their loops of points may turn either way. */
export type PolytopeBlock = Pick<CellBlock, 'groups' | 'labels'> &
  (
    | { readonly shape: 'polygon'; readonly cells: readonly (readonly number[])[] }
    | {
        readonly shape: 'polyhedron';
        /** Each as the list of its faces. */
        readonly cells: readonly (readonly (readonly number[])[])[];
      }
  );

/** The name of a group. Each dimension numbers its groups separately. */
export interface GroupName {
  readonly dimension: number;
  readonly number: number;
  readonly name: string;
}

/** A mesh as a file holds it. */
export interface MeshInput {
  readonly points: ArrayLike<number>;
  /** Numbers a point. */
  readonly pointDimension: 1 | 2 | 3;
  readonly blocks: readonly (CellBlock | PolytopeBlock)[];
  readonly groupNames?: readonly GroupName[];
  /** One tuple for each point, or for each cell of all blocks in order. */
  readonly data?: readonly MeshData[];
  /** What messages call each point. By default its index. */
  readonly pointLabels?: ArrayLike<number>;
  /** Lets a mesh of 100,000 cells or more be renumbered for speed. Groups and data follow. */
  readonly reorder?: boolean;
}

/** Input with no polygons or polyhedra. */
export type CellInput = Omit<MeshInput, 'blocks'> & { readonly blocks: readonly CellBlock[] };

/** A shape that input may have. The first five are the reference cells, with the same codes. */
export interface InputShape {
  readonly name: string;
  readonly dimension: number;
  /** The numbers of nodes that it may have. The first is its number of vertices. */
  readonly nodeCounts: readonly number[];
  readonly facets: readonly (readonly number[])[];
}

export const inputShapes: readonly InputShape[] = [
  ...referenceCells.map(({ name, dimension, vertices, edges, facets, secondOrderNodes }) => {
    const counts = [vertices.length, vertices.length + edges.length, secondOrderNodes.length];
    return { name, dimension, facets, nodeCounts: [...new Set(counts)] };
  }),
  { name: 'wedge', dimension: 3, nodeCounts: [6, 15, 18], facets: table('021 345 0143 1254 2035') },
  { name: 'pyramid', dimension: 3, nodeCounts: [5, 13, 14], facets: table('0321 014 124 234 304') },
  { name: 'point', dimension: 0, nodeCounts: [1], facets: [] },
];

const SHAPE_NAMES = inputShapes.map((shape) => shape.name);

/** A block whose sizes and nodes have been checked. */
export interface Block extends CellBlock {
  /** The index into `inputShapes`. */
  readonly code: number;
  readonly dimension: number;
  readonly cornerCount: number;
  readonly count: number;
  /** The index of its first cell among the cells of all blocks. */
  readonly first: number;
}

/** The error for cells that do not form a mesh. */
export function invalidMesh(message: string): FemError {
  return new FemError('invalid-mesh', message);
}

/** The block of the input cell with this index, by bisection. */
export function blockOf(blocks: readonly Block[], index: number): Block {
  let low = 0;
  for (let high = blocks.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (blocks[middle].first <= index) low = middle;
    else high = middle;
  }
  return blocks[low];
}

/** What messages call cell `i` of a block. */
export const labelIn = (block: Block, i: number): string =>
  `${block.labels?.[i] ?? block.first + i}`;

/** Refuses a misspelt key of a block: the groups that it names would be lost unnoticed. */
export function checkBlockKeys(blocks: MeshInput['blocks']): void {
  if (!Array.isArray(blocks)) throw invalidInput('"blocks" must be a list of blocks of cells.');
  const keys = ['shape', 'nodesPerCell', 'nodes', 'cells', 'groups', 'labels'];
  blocks.forEach((block, index) => checkKeys(block, keys, `block ${index} of the mesh`));
}

function checkedBlock(given: CellBlock, first: number): Block {
  const { shape, nodesPerCell, nodes, groups, labels } = given;
  checkChoice(shape, SHAPE_NAMES, 'cell shape');
  const code = SHAPE_NAMES.indexOf(shape);
  const { dimension, nodeCounts } = inputShapes[code];
  if (!nodeCounts.includes(nodesPerCell)) {
    throw new FemError(
      'unsupported',
      `Cell ${labels?.[0] ?? first} has the shape ${shape} and ${nodesPerCell} nodes, but that ` +
        `shape can have only ${nodeCounts.join(' or ')}. Use cells of first or second order.`,
    );
  }
  const count = nodes?.length / nodesPerCell;
  if (!Number.isInteger(count)) {
    throw invalidInput(
      `A block of ${shape} cells lists ${nodes?.length ?? 'no'} nodes, which is not a multiple ` +
        `of its ${nodesPerCell} nodes a cell.`,
    );
  }
  const cornerCount = nodeCounts[0];
  return { shape, nodesPerCell, nodes, groups, labels, code, dimension, cornerCount, count, first };
}

function checkNodes(block: Block, input: MeshInput, isFinitePoint: Uint8Array): void {
  const { nodes } = block;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (isFinitePoint[node] === 1) continue;
    const cell = labelIn(block, Math.floor(i / block.nodesPerCell));
    if (isFinitePoint[node] === 0) {
      throw invalidMesh(
        `Node ${input.pointLabels?.[node] ?? node} of cell ${cell} has a coordinate that is not ` +
          'a finite number. Correct it, or export the mesh again.',
      );
    }
    throw invalidMesh(
      `Cell ${cell} refers to a node that is missing: index ${node}, where ` +
        `${isFinitePoint.length} points are counted from 0. Correct it, or export the mesh again.`,
    );
  }
}

/** Refuses data that do not have a tuple for each of `tuples` points or cells. */
export function checkData(data: MeshData, tuples: number): void {
  const { name, location, components, values } = data;
  checkChoice(location, ['point', 'cell'], `location of the data ${shown(name)}:`);
  if (Number.isInteger(components) && components > 0 && values.length === components * tuples)
    return;
  throw invalidInput(
    `The data ${shown(name)} have ${values.length} values, but need ${components} for each of ` +
      `${tuples} ${location}s.`,
  );
}

/** Checks all that can be checked without geometry, and returns the blocks that have cells. */
export function checkedBlocks(input: CellInput): Block[] {
  const { points, pointDimension } = input;
  const pointCount = points?.length / pointDimension;
  if (![1, 2, 3].includes(pointDimension) || !Number.isInteger(pointCount)) {
    throw invalidInput(
      `"points" must be a flat list with "pointDimension" (1, 2 or 3) numbers a point, but it has ` +
        `${points?.length ?? 'no'} entries and "pointDimension" is ${shown(pointDimension)}.`,
    );
  }
  const isFinitePoint = new Uint8Array(pointCount).fill(1);
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i])) isFinitePoint[Math.floor(i / pointDimension)] = 0;
  }

  const blocks: Block[] = [];
  let cellCount = 0;
  for (const given of input.blocks) {
    const block = checkedBlock(given, cellCount);
    checkNodes(block, input, isFinitePoint);
    if (block.count > 0) blocks.push(block);
    cellCount += block.count;
  }
  for (const data of input.data ?? []) {
    checkData(data, data.location === 'point' ? pointCount : cellCount);
  }
  return blocks;
}
