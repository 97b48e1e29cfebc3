import { type Block, BlockList, type CellType } from '../cell-blocks.js';
import type { TagIndex } from '../tag-index.js';
import { elementTypes } from './element-types.js';
import { entityKey } from './entities.js';
import type { GmshScanner } from './gmsh-scanner.js';

/** Whether the last cells of two blocks have the same nodes, in any order. */
function endAlike(a: Block, b: Block): boolean {
  if (a.type !== b.type) return false;
  const size = a.type.order.length;
  for (let k = 1; k <= size; k++) {
    let isShared = false;
    for (let j = 1; j <= size; j++) {
      isShared ||= a.nodes[a.count * size - k] === b.nodes[b.count * size - j];
    }
    if (!isShared) return false;
  }
  return true;
}

/**
 * The elements of all `$Elements` sections. A block's family is its physical group in version 2,
 * and the key of its entity in version 4.
 */
export class Elements extends BlockList {
  /** Pairs of labels: an element that version 2 repeats for a further group, and the one before. */
  readonly repeats: number[] = [];
  private readonly listed = new Int32Array(27);
  private previous: Block | undefined;

  constructor(
    private readonly input: GmshScanner,
    private readonly nodeIndex: TagIndex,
  ) {
    super();
  }

  readVersion2(): void {
    const { input } = this;
    let left = input.countLine('elements', 3);
    while (left > 0) {
      const start = input.startRecord();
      if (input.isBinary) {
        const type = this.readType();
        const count = input.checkCount(input.int(), 'elements', 8);
        const tagCount = input.int();
        for (let i = 0; i < count; i++) {
          const at = input.position;
          this.readTagged(at, input.int(), type, tagCount);
        }
        left -= count;
      } else {
        this.readTagged(start, input.integer(), this.readType(), input.integer());
        left--;
      }
    }
  }

  readVersion4(): void {
    const { input } = this;
    const blockCount = input.count('element blocks', 4);
    for (let skipped = 0; skipped < 3; skipped++) input.size();
    for (let b = 0; b < blockCount; b++) {
      const entity = entityKey(input.dimension(), input.int());
      const type = this.readType();
      const count = input.count('elements', 1 + type.nodeCount);
      if (count === 0) continue;
      const block = this.blockFor(type, entity);
      block.reserve(count);
      for (let i = 0; i < count; i++) {
        this.readNodes(input.startRecord(), input.size(), block, true);
      }
    }
  }

  private readType(): CellType {
    const { input } = this;
    const code = input.int();
    if (code >= 1 && code <= elementTypes.length) return elementTypes[code - 1];
    throw input.error(
      `element type ${code} is not supported. Points, lines, triangles, quadrangles, tetrahedra, ` +
        'hexahedra, prisms and pyramids of order 1 and 2 are: mesh again with "gmsh -order 2".',
      input.position,
      'unsupported',
    );
  }

  /** The rest of a version 2 element, whose first tag is its group. A sign only flips it. */
  private readTagged(start: number, label: number, type: CellType, tagCount: number): void {
    const { input } = this;
    input.checkCount(tagCount, 'tags');
    const group = tagCount > 0 ? Math.abs(input.int()) : 0;
    for (let k = 1; k < tagCount; k++) input.int();
    const block = this.blockFor(type, group);
    this.readNodes(start, label, block, false);
    const { previous } = this;
    if (previous && previous !== block && endAlike(previous, block)) {
      this.repeats.push(label, previous.labels[previous.count - 1]);
    }
    this.previous = block;
  }

  private readNodes(start: number, label: number, block: Block, areSizes: boolean): void {
    const { input, listed, nodeIndex } = this;
    const { nodeCount } = block.type;
    let missing = -1;
    let isComplete = true;
    for (let k = 0; k < nodeCount; k++) {
      const tag = areSizes ? input.size() : input.int();
      listed[k] = nodeIndex.get(tag);
      if (listed[k] >= 0) continue;
      missing = tag;
      isComplete = false;
    }
    input.endRecord(start, 'element', label);
    if (!isComplete) {
      const fault = `element ${label} uses node ${missing}, which no $Nodes section before it has`;
      throw input.error(`${fault}. Save the mesh again.`, start, 'invalid-mesh');
    }
    block.add(label, listed);
  }
}
