/** Rows of `length` numbers, one after another. */
export interface Rows {
  readonly entries: Float64Array;
  readonly dofCount: number;
}

/**
 * Adds the product of row i of `test` and row j of `trial` to `out[first + i * stride + j]`. Three
 * rows of each are taken at a time, which keeps nine sums in registers; at the end a row may repeat.
 */
export function addProducts(
  { entries: a, dofCount: n }: Rows,
  b: Float64Array,
  m: number,
  length: number,
  out: Float64Array,
  first: number,
  stride: number,
): void {
  for (let i = 0; i < n; i += 3) {
    const a0 = i * length;
    const a1 = Math.min(i + 1, n - 1) * length;
    const a2 = Math.min(i + 2, n - 1) * length;
    for (let j = 0; j < m; j += 3) {
      const b0 = j * length;
      const b1 = Math.min(j + 1, m - 1) * length;
      const b2 = Math.min(j + 2, m - 1) * length;
      // prettier-ignore
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      for (let k = 0; k < length; k++) {
        const y0 = b[b0 + k];
        const y1 = b[b1 + k];
        const y2 = b[b2 + k];
        const x0 = a[a0 + k];
        const x1 = a[a1 + k];
        const x2 = a[a2 + k];
        s00 += x0 * y0;
        s01 += x0 * y1;
        s02 += x0 * y2;
        s10 += x1 * y0;
        s11 += x1 * y1;
        s12 += x1 * y2;
        s20 += x2 * y0;
        s21 += x2 * y1;
        s22 += x2 * y2;
      }
      const at = first + i * stride + j;
      addThree(out, at, m - j, s00, s01, s02);
      if (i + 1 < n) addThree(out, at + stride, m - j, s10, s11, s12);
      if (i + 2 < n) addThree(out, at + 2 * stride, m - j, s20, s21, s22);
    }
  }
}

function addThree(out: Float64Array, at: number, room: number, x: number, y: number, z: number) {
  out[at] += x;
  if (room > 1) out[at + 1] += y;
  if (room > 2) out[at + 2] += z;
}

/** Space for numbers that grows when more is asked for. What it held is then lost. */
export class Scratch {
  entries = new Float64Array(0);

  reserve(length: number): Float64Array {
    if (this.entries.length < length) this.entries = new Float64Array(length);
    return this.entries;
  }

  /** The same, with no room to spare. */
  exactly(length: number): Float64Array {
    if (this.entries.length !== length) this.entries = new Float64Array(length);
    return this.entries;
  }
}
