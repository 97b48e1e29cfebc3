/**
 * Hoare's selection. Reorders a range of `keys`, and `order` with it, so that the key at `middle` is
 * the one that sorting would put there, with none above it before and none below it after.
 */
export function select(
  keys: Float64Array,
  order: Int32Array,
  from: number,
  middle: number,
  to: number,
): void {
  for (let low = from, high = to - 1, seed = to; low < high;) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const pivot = keys[low + ((seed >>> 4) % (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const item = order[i];
      keys[i] = keys[j];
      order[i++] = order[j];
      keys[j] = key;
      order[j--] = item;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
