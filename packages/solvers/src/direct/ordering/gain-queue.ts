/** Keeps later arrivals ahead among equal gains, so that a run of moves stays in one place. */
const TIE_BREAK = 2 ** -28;

/** A binary heap of vertices whose gains only ever rise. */
export class GainQueue {
  size = 0;
  private clock = 0;
  private readonly heap: Int32Array;
  private readonly keys: Float64Array;
  private readonly slots: Int32Array;

  constructor(vertexCount: number) {
    this.heap = new Int32Array(vertexCount);
    this.keys = new Float64Array(vertexCount);
    this.slots = new Int32Array(vertexCount);
  }

  clear(): void {
    this.size = 0;
    this.clock = 0;
  }

  insert(vertex: number, gain: number): void {
    this.siftUp(this.size++, vertex, gain);
  }

  /** Adds to the gain of a vertex, if it is in the queue. */
  raise(vertex: number, amount: number): void {
    const slot = this.slots[vertex];
    if (slot >= this.size || this.heap[slot] !== vertex) return;
    this.siftUp(slot, vertex, Math.floor(this.keys[slot]) + amount);
  }

  /** Removes and returns the vertex with the highest gain. */
  pop(): number {
    const { heap, keys } = this;
    const top = heap[0];
    const size = --this.size;
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= keys[size]) break;
      this.put(slot, heap[child], keys[child]);
      slot = child;
    }
    this.put(slot, heap[size], keys[size]);
    return top;
  }

  private siftUp(slot: number, vertex: number, gain: number): void {
    const { heap, keys } = this;
    const key = gain + this.clock++ * TIE_BREAK;
    for (let above = (slot - 1) >> 1; slot > 0 && keys[above] < key; above = (slot - 1) >> 1) {
      this.put(slot, heap[above], keys[above]);
      slot = above;
    }
    this.put(slot, vertex, key);
  }

  private put(slot: number, vertex: number, key: number): void {
    this.heap[slot] = vertex;
    this.keys[slot] = key;
    this.slots[vertex] = slot;
  }
}
