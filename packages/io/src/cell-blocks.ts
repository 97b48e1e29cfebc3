import { concatenate, withRoom } from '@fem/core/parts';
import type { CellBlock, PolytopeBlock } from '@fem/mesh';

/** A cell type of a file format. */
export interface CellType {
  /** The format's number for it, below 256. */
  readonly code: number;
  readonly shape: CellBlock['shape'] | PolytopeBlock['shape'];
  /** How many nodes the file lists for a cell. 0 for polytopes, of which a block holds only the labels. */
  readonly nodeCount: number;
  /** For each node that we keep, in our order, its place in the file's list. */
  readonly order: readonly number[];
}

/** The cell type that keeps the nodes in `order`: by default all, as they come. */
export function cellType(
  code: number,
  shape: CellType['shape'],
  nodeCount: number,
  order: readonly number[] = Array.from({ length: nodeCount }, (_, node) => node),
): CellType {
  return { code, shape, nodeCount, order };
}

/** A growing list of cells of one type and one family. */
export class Block {
  count = 0;
  nodes = new Int32Array(0);
  labels = new Float64Array(0);

  constructor(
    readonly type: CellType,
    /** What else its cells share: a group or a Gmsh entity. */
    readonly family: number,
  ) {}

  reserve(more: number): void {
    this.labels = withRoom(this.labels, this.count + more);
    this.nodes = withRoom(this.nodes, this.labels.length * this.type.order.length);
  }

  /** Adds the cell whose nodes are `listed` in the file's order. */
  add(label: number, listed: Int32Array): void {
    if (this.count === this.labels.length) this.reserve(1);
    const { order } = this.type;
    const first = this.count * order.length;
    for (let k = 0; k < order.length; k++) this.nodes[first + k] = listed[order[k]];
    this.labels[this.count++] = label;
  }

  toCellBlock(groups: number[]): CellBlock {
    const nodesPerCell = this.type.order.length;
    const nodes = this.nodes.subarray(0, this.count * nodesPerCell);
    const labels = this.labels.subarray(0, this.count);
    return { shape: this.type.shape as CellBlock['shape'], nodesPerCell, nodes, labels, groups };
  }
}

/** Up to this many blocks, cells keep their order. Past it they join earlier blocks of their kind. */
const MAX_ORDERED_BLOCKS = 10_000;

/** Sorts a stream of cells into blocks. */
export class BlockList {
  readonly blocks: Block[] = [];
  private current: Block | undefined;
  private readonly latest = new Map<CellType, Map<number, Block>>();

  /** The block that the next cell of this kind belongs in. */
  blockFor(type: CellType, family: number): Block {
    if (this.current?.type === type && this.current.family === family) return this.current;
    let ofType = this.latest.get(type);
    if (ofType === undefined) this.latest.set(type, (ofType = new Map()));
    let block = this.blocks.length < MAX_ORDERED_BLOCKS ? undefined : ofType.get(family);
    if (block === undefined) {
      block = new Block(type, family);
      this.blocks.push(block);
      ofType.set(family, block);
    }
    return (this.current = block);
  }

  /** The labels of all cells, block by block. */
  labels(): Float64Array {
    return concatenate(this.blocks.map((block) => block.labels.subarray(0, block.count)));
  }
}
