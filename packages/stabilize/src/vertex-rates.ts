import type { Cell } from '@fem/assembly';

/** Flow this close to the direction of an edge counts as running along it. */
const ALONG_EDGE = 1e-12;

/** Writes β_i = b·∇φ_i for the three vertices of a triangle to `out`, from `at` on. */
export function vertexRates(cell: Cell, bx: number, by: number, out: Float64Array, at = 0): void {
  const { gradX, gradY } = cell.values;
  let largest = 0;
  for (let i = 0; i < 3; i++) {
    out[at + i] = bx * gradX[i] + by * gradY[i];
    largest = Math.max(largest, Math.abs(out[at + i]));
  }
  for (let i = at; i < at + 3; i++) if (Math.abs(out[i]) <= ALONG_EDGE * largest) out[i] = 0;
}
