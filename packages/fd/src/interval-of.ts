/** The index of the interval of `lines` that holds x; beyond the ends, the nearest. */
export function intervalOf(lines: ArrayLike<number>, x: number): number {
  let [low, high] = [0, lines.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
