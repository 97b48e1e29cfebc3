/** A set of whole numbers below a limit, which can be walked in order while it grows. */
export class BitSet {
  readonly words: Int32Array;

  constructor(limit: number) {
    this.words = new Int32Array((limit + 31) >>> 5);
  }

  add(member: number): void {
    this.words[member >>> 5] |= 1 << member;
  }

  /** Writes the members, in increasing order, to `out`, and returns how many there are. */
  list(out: Int32Array): number {
    const { words } = this;
    let count = 0;
    for (let w = 0; w < words.length; w++) {
      for (let bits = words[w]; bits !== 0; bits &= bits - 1)
        out[count++] = 32 * w + lowestBit(bits);
    }
    return count;
  }
}

export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
