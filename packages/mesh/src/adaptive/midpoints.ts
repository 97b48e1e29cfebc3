import { scramble } from '@fem/core/parts';

/** The vertex in the middle of each edge that has been halved: a hash table with open addressing. */
export class Midpoints {
  /** Three numbers a slot: the lower end, the upper end and the midpoint. Empty slots hold -1. */
  private slots: Int32Array;
  private mask: number;
  private count = 0;

  constructor(expected: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * expected + 16));
    this.slots = new Int32Array(3 * size).fill(-1);
    this.mask = size - 1;
  }

  /** Where the edge is stored, or would be. */
  private find(lower: number, upper: number): number {
    const { slots, mask } = this;
    for (let slot = scramble(Math.imul(lower, 0x9e3779b1) + upper) & mask; ;) {
      const at = 3 * slot;
      if (slots[at] < 0 || (slots[at] === lower && slots[at + 1] === upper)) return at;
      slot = (slot + 1) & mask;
    }
  }

  /** The midpoint, or -1. */
  get(a: number, b: number): number {
    return this.slots[this.find(Math.min(a, b), Math.max(a, b)) + 2];
  }

  /** Notes the midpoint of an edge that has none. */
  add(a: number, b: number, midpoint: number): void {
    if (2 * this.count > this.mask) this.enlarge();
    const at = this.find(Math.min(a, b), Math.max(a, b));
    this.slots[at] = Math.min(a, b);
    this.slots[at + 1] = Math.max(a, b);
    this.slots[at + 2] = midpoint;
    this.count++;
  }

  private enlarge(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length).fill(-1);
    this.mask = 2 * this.mask + 1;
    this.count = 0;
    for (let at = 0; at < old.length; at += 3)
      if (old[at] >= 0) this.add(old[at], old[at + 1], old[at + 2]);
  }
}
