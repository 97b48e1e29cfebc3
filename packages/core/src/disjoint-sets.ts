import { multiples } from './arrays.js';

/** Sets of the numbers below `count`, which start apart and can be joined. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = multiples(count);
  }

  /** The lowest member of the set that holds `item`. */
  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parent[Math.max(first, second)] = Math.min(first, second);
  }

  /** Numbers the sets in the order of their lowest members. */
  numbered(): { count: number; setOf: Int32Array } {
    const setOf = new Int32Array(this.parent.length);
    let count = 0;
    for (let i = 0; i < setOf.length; i++) {
      const lowest = this.find(i);
      setOf[i] = lowest === i ? count++ : setOf[lowest];
    }
    return { count, setOf };
  }
}
