import type { PixelGrid } from './bitmap.js';

/** In pixels. It closes the cracks that rounding would leave between neighbours. */
const OVERLAP = 1e-7;
const PIXELS_TO_A_PATCH = 8;
const MOST_PATCHES = 48;

/**
 * A function on polygons, sampled at the centres of pixels. Where polygons overlap the greater value
 * wins, so this is a depth buffer too.
 */
export class Samples {
  readonly values: Float64Array;
  /** The polygon that covers each pixel, or -1. */
  readonly owners: Int32Array;
  /** Column, row and value of each corner of the current polygon. */
  private readonly corners = new Float64Array(3 * 20);
  private readonly patch = new Float64Array(3 * 4);
  private cornerCount = 0;
  private owner = 0;

  constructor(readonly grid: PixelGrid) {
    this.values = new Float64Array(grid.width * grid.height);
    this.owners = new Int32Array(this.values.length).fill(-1);
  }

  /** Adds a corner, in page units, to the current polygon. */
  corner(x: number, y: number, value: number): void {
    const at = 3 * this.cornerCount++;
    this.corners[at] = this.grid.column(x);
    this.corners[at + 1] = this.grid.row(y);
    this.corners[at + 2] = value;
  }

  /** Draws the current polygon, which must be convex, and starts a new one. */
  fill(owner: number): void {
    const count = this.cornerCount;
    this.owner = owner;
    this.cornerCount = 0;
    const patches = count === 4 ? this.patchCount() : 1;
    if (patches > 1) this.bilinear(patches);
    else for (let k = 2; k < count; k++) this.triangle(this.corners, 3 * k - 3, 3 * k);
  }

  private patchCount(): number {
    const p = this.corners;
    const first = Math.abs(p[6] - p[0]) + Math.abs(p[7] - p[1]);
    const second = Math.abs(p[9] - p[3]) + Math.abs(p[10] - p[4]);
    return Math.min(MOST_PATCHES, Math.ceil(Math.max(first, second) / PIXELS_TO_A_PATCH));
  }

  /** Two triangles would show their diagonal, so a large quad is cut into n by n patches. */
  private bilinear(n: number): void {
    const { corners: p, patch } = this;
    for (let index = 0; index < n * n; index++) {
      for (let corner = 0; corner < 4; corner++) {
        const s = ((index % n) + (corner === 1 || corner === 2 ? 1 : 0)) / n;
        const t = (Math.floor(index / n) + (corner >> 1)) / n;
        for (let k = 0; k < 3; k++) {
          const low = p[k] + s * (p[3 + k] - p[k]);
          const high = p[9 + k] + s * (p[6 + k] - p[9 + k]);
          patch[3 * corner + k] = low + t * (high - low);
        }
      }
      this.triangle(patch, 3, 6);
      this.triangle(patch, 6, 9);
    }
  }

  /** The triangle whose corners start at 0, `b` and `c` in `p`. */
  private triangle(p: Float64Array, b: number, c: number): void {
    const { values, owners, owner } = this;
    const { width, height } = this.grid;
    const firstRow = Math.max(0, Math.ceil(Math.min(p[1], p[b + 1], p[c + 1]) - OVERLAP));
    const lastRow = Math.min(height - 1, Math.max(p[1], p[b + 1], p[c + 1]) + OVERLAP);
    if (firstRow > lastRow) return;
    const bx = p[b] - p[0];
    const by = p[b + 1] - p[1];
    const cx = p[c] - p[0];
    const cy = p[c + 1] - p[1];
    const area = bx * cy - by * cx;
    if (area === 0) return;
    const slopeX = ((p[b + 2] - p[2]) * cy - (p[c + 2] - p[2]) * by) / area;
    const slopeY = ((p[c + 2] - p[2]) * bx - (p[b + 2] - p[2]) * cx) / area;
    // Rounding in a sliver must not take a value past those of the corners.
    const least = Math.min(p[2], p[b + 2], p[c + 2]);
    const most = Math.max(p[2], p[b + 2], p[c + 2]);
    for (let row = firstRow; row <= lastRow; row++) {
      const u = crossing(p, 0, b, row);
      const v = crossing(p, b, c, row);
      const w = crossing(p, c, 0, row);
      const from = Math.max(0, Math.ceil(lesser(lesser(u, v), w) - OVERLAP));
      const to = Math.min(width - 1, -lesser(lesser(-u, -v), -w) + OVERLAP);
      for (let column = from; column <= to; column++) {
        const linear = p[2] + slopeX * (column - p[0]) + slopeY * (row - p[1]);
        const value = Math.max(least, Math.min(most, linear));
        const pixel = row * width + column;
        if (owners[pixel] >= 0 && value <= values[pixel]) continue;
        values[pixel] = value;
        owners[pixel] = owner;
      }
    }
  }
}

/** The column at which the side from corner `a` to corner `b` crosses a row, or NaN. */
function crossing(p: Float64Array, a: number, b: number, row: number): number {
  const toA = p[a + 1] - row;
  const toB = p[b + 1] - row;
  if (Math.abs(toA) <= 2 * OVERLAP) return p[a];
  return toA * toB < 0 ? p[a] + ((p[b] - p[a]) * toA) / (toA - toB) : NaN;
}

/** The minimum, passing over NaN. */
function lesser(a: number, b: number): number {
  return a < b || b !== b ? a : b;
}
