import { scramble, withRoom } from '@fem/core/parts';

/** Maps whole numbers of up to 53 bits to indices: small ones by a table, the rest by hashing. */
export class TagIndex {
  // Both tables hold index + 1, so that zero means none.
  private direct = new Int32Array(0);
  private hashed = new Int32Array(16);
  private tags = new Float64Array(16);
  private hashedCount = 0;

  /** Tags below `directLimit` cost up to eight bytes for each smaller number, used or not. */
  constructor(private readonly directLimit = 0) {}

  /** The index of `tag`, or -1. */
  get(tag: number): number {
    if (tag < 0 || tag >= this.directLimit) return this.hashed[this.slotOf(tag)] - 1;
    return tag < this.direct.length ? this.direct[tag] - 1 : -1;
  }

  set(tag: number, index: number): void {
    if (tag >= 0 && tag < this.directLimit) {
      this.direct = withRoom(this.direct, tag + 1);
      this.direct[tag] = index + 1;
      return;
    }
    if (2 * ++this.hashedCount > this.hashed.length) this.rehash();
    this.put(tag, index + 1);
  }

  private put(tag: number, entry: number): void {
    const slot = this.slotOf(tag);
    this.tags[slot] = tag;
    this.hashed[slot] = entry;
  }

  private slotOf(tag: number): number {
    const { hashed, tags } = this;
    const mask = hashed.length - 1;
    let slot = scramble((tag | 0) ^ scramble((tag / 2 ** 32) | 0)) & mask;
    while (hashed[slot] !== 0 && tags[slot] !== tag) slot = (slot + 1) & mask;
    return slot;
  }

  private rehash(): void {
    const { hashed, tags } = this;
    this.hashed = new Int32Array(2 * hashed.length);
    this.tags = new Float64Array(2 * hashed.length);
    for (let slot = 0; slot < hashed.length; slot++) {
      if (hashed[slot] !== 0) this.put(tags[slot], hashed[slot]);
    }
  }
}
