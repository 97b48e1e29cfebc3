import { withRoom } from '@fem/core/parts';

/** A binary heap of integers that gives the one with the largest key first. */
export class MaxHeap {
  size = 0;
  private keys = new Float64Array(64);
  private items = new Int32Array(64);

  get topKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    const keys = (this.keys = withRoom(this.keys, this.size + 1));
    const items = (this.items = withRoom(this.items, this.size + 1));
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] < key; parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= keys[last]) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = keys[last];
    items[at] = items[last];
    return top;
  }
}
