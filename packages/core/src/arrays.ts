/** Replaces each entry by the sum of it and all before it, and returns the total. */
export function accumulate(counts: Int32Array): number {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts[counts.length - 1];
}

/** The numbers 0, step, 2 step, …: `length` of them. */
export function multiples(length: number, step = 1): Int32Array {
  const result = new Int32Array(length);
  for (let i = 0; i < length; i++) result[i] = i * step;
  return result;
}

/** The tuples of `values` at the given indices, each `size` long. */
export function gather(values: ArrayLike<number>, size: number, indices: Int32Array): Float64Array {
  const result = new Float64Array(size * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < size; k++) result[size * i + k] = values[size * indices[i] + k];
  }
  return result;
}

/** The values in increasing order, each once. */
export function sortedSet(values: ArrayLike<number>): Int32Array {
  const sorted = new Int32Array(values).sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  }
  return count === sorted.length ? sorted : sorted.slice(0, count);
}

/** Scatters the bits of an integer, one to one. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** Adds a value to the list of a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** List k has the entries of `items` from `start[k]` up to `start[k + 1]`. */
export interface Lists {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Lists of whole numbers, one after another in a single array. */
export function packLists(lists: readonly (readonly number[])[]): Lists {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, i) => (start[i + 1] = start[i] + list.length));
  return { start, items: Int32Array.from(lists.flat()) };
}

/** For each key below `count`, the indices at which it occurs, increasing. Negative keys are left out. */
export function indicesByKey(keys: Int32Array, count: number): Lists {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) start[keys[i]]++;
  const items = new Int32Array(accumulate(start));
  for (let i = keys.length - 1; i >= 0; i--) if (keys[i] >= 0) items[--start[keys[i]]] = i;
  return { start, items };
}

type NumberArray = Uint8Array | Int32Array | Float64Array;

/** `array` if it has `length` entries, or else a copy with at least that and twice its own. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  const longer = new Type(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/** The parts one after another. A single part is returned as it is. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
