import type { Graph } from './graph.js';

/** Regions of at most this many vertices are not dissected further. */
export const LEAF_SIZE = 32;
/** Words in a set of vertices. Those around a leaf that do not fit are not counted. */
const MOST_WORDS = 16;

function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Orders small regions by minimum degree, on sets of bits. The separators around a region count
 * towards the degrees, as in Liu (1989), "The minimum degree ordering with constraints".
 */
export class LeafOrderer {
  /** Each vertex's bit, valid if `members` has the vertex there. */
  private readonly bits: Uint16Array;
  private readonly members = new Int32Array(32 * MOST_WORDS);
  private readonly neighbours = new Int32Array(LEAF_SIZE * MOST_WORDS);
  private readonly degrees = new Int32Array(LEAF_SIZE);
  private readonly waiting = new Int32Array(LEAF_SIZE);

  constructor(
    private readonly graph: Graph,
    private readonly order: Int32Array,
  ) {
    this.bits = new Uint16Array(order.length);
  }

  arrange(start: number, end: number): void {
    const { order, members, degrees, waiting } = this;
    const size = end - start;
    const words = this.load(start, size);
    for (let left = size; left > 0; left--) {
      let best = 0;
      for (let i = 1, least = degrees[waiting[0]]; i < left; i++) {
        if (degrees[waiting[i]] < least) least = degrees[waiting[(best = i)]];
      }
      const pivot = waiting[best];
      waiting[best] = waiting[left - 1];
      order[end - left] = members[pivot];
      this.eliminate(pivot, size, words);
    }
  }

  /** Builds the sets, each with its own vertex in it, and returns the words that they use. */
  private load(start: number, size: number): number {
    const { bits, members, neighbours, degrees, waiting } = this;
    const { rowStart, columns } = this.graph;
    for (let i = 0; i < size; i++) bits[(members[i] = this.order[start + i])] = waiting[i] = i;
    neighbours.fill(0, 0, size * MOST_WORDS);
    let count = size;
    for (let i = 0; i < size; i++) {
      const v = members[i];
      let degree = 1;
      neighbours[i * MOST_WORDS + (i >> 5)] = 1 << i;
      for (let k = rowStart[v], end = rowStart[v + 1]; k < end; k++) {
        const u = columns[k];
        let bit = bits[u];
        if (bit >= count || members[bit] !== u) {
          if (count === members.length) continue;
          bit = bits[u] = count++;
          members[bit] = u;
        }
        neighbours[i * MOST_WORDS + (bit >> 5)] |= 1 << bit;
        if (u !== v) degree++;
      }
      degrees[i] = degree;
    }
    return (count + 31) >> 5;
  }

  /** Joins the pivot's neighbours to each other, and takes the pivot out of their sets. */
  private eliminate(pivot: number, size: number, words: number): void {
    const { neighbours, degrees } = this;
    const source = pivot * MOST_WORDS;
    neighbours[source + (pivot >> 5)] ^= 1 << pivot;
    for (let word = 0; 32 * word < size; word++) {
      for (let rest = neighbours[source + word]; rest !== 0; rest &= rest - 1) {
        const i = 32 * word + 31 - Math.clz32(rest & -rest);
        if (i >= size) break;
        const target = i * MOST_WORDS;
        neighbours[target + (pivot >> 5)] ^= 1 << pivot;
        let degree = 0;
        for (let w = 0; w < words; w++) {
          degree += countBits((neighbours[target + w] |= neighbours[source + w]));
        }
        degrees[i] = degree;
      }
    }
  }
}
