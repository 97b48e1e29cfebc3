import { withRoom } from '@fem/core/parts';
import { TagIndex } from '../tag-index.js';
import type { GmshScanner } from './gmsh-scanner.js';

/** The nodes of all `$Nodes` sections, in the file's order. */
export class Nodes {
  count = 0;
  points = new Float64Array(0);
  tags = new Float64Array(0);
  readonly index: TagIndex;

  constructor(private readonly input: GmshScanner) {
    this.index = new TagIndex(input.bytes.length / 4);
  }

  /** A `$Nodes` or `$ParametricNodes` section of version 2. */
  readVersion2(isParametric: boolean): void {
    const { input } = this;
    const count = input.countLine('nodes', 4);
    this.reserve(count);
    for (let i = 0; i < count; i++) {
      const start = input.startRecord();
      this.tags[this.count] = input.int();
      input.doubles(this.points, 3 * this.count, 3);
      if (isParametric) {
        const dimension = input.dimension();
        input.int();
        input.skipDoubles(dimension === 3 ? 0 : dimension);
      }
      this.finishNode(start);
    }
  }

  readVersion4(): void {
    const { input } = this;
    const blockCount = input.count('node blocks', 4);
    this.reserve(input.count('nodes', 4));
    input.size();
    input.size();
    for (let block = 0; block < blockCount; block++) {
      const dimension = input.dimension();
      input.int();
      const parameterCount = input.int() === 0 ? 0 : dimension;
      const count = input.count('nodes', 4);
      this.reserve(count);
      for (let i = 0; i < count; i++) this.tags[this.count + i] = input.size();
      for (let i = 0; i < count; i++) {
        const start = input.startRecord();
        input.doubles(this.points, 3 * this.count, 3);
        input.skipDoubles(parameterCount);
        this.finishNode(start);
      }
    }
  }

  private reserve(more: number): void {
    this.tags = withRoom(this.tags, this.count + more);
    this.points = withRoom(this.points, 3 * this.tags.length);
  }

  private finishNode(start: number): void {
    const { input, points } = this;
    const node = this.count++;
    const tag = this.tags[node];
    input.endRecord(start, 'node', tag);
    const earlier = this.index.get(tag);
    if (earlier < 0) return this.index.set(tag, node);
    // Partitions joined into one file repeat the nodes that they share.
    for (let k = 0; k < 3; k++) {
      if (points[3 * earlier + k] === points[3 * node + k]) continue;
      const message = `node ${tag} is defined again, at another place. Give each its own number.`;
      throw input.error(message, start);
    }
  }
}
