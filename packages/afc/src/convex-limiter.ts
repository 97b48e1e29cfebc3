// The monolithic convex limiter, after Heydari (2024), "Development and analysis of monotone numerical
// schemes", chapter 1. We take the bar state (u_i + u_j)/2 − k_ij (u_j − u_i)/(2|d_ij|): the printed
// one is no average of u_i and u_j.
import type { SparseMatrix } from '@fem/core';
import { edgeValues, mirrorEntries } from './edges.js';

/** Clips the fluxes along the edges so that each bar state stays between the extrema round its node. */
export class ConvexLimiter {
  /** |d_ij| = max{|k_ij|, |k_ji|} */
  readonly diffusion: Float64Array;
  /** For each node, the neighbour with the largest u, then the one with the least; -1 means no bound. */
  readonly extremes: Int32Array;
  /** k_ij − |d_ij| and k_ji − |d_ij|, both stored at entry (i, j). */
  readonly ownSlope: Float64Array;
  readonly counterSlope: Float64Array;
  /** How far u may rise and fall at each node. */
  private readonly room: Float64Array;

  /** `transport` holds k_ij. A node has no bounds until `detect` gives it some. */
  constructor(private readonly transport: SparseMatrix) {
    const mirror = mirrorEntries(transport);
    this.diffusion = edgeValues(transport, (own, other) =>
      Math.max(Math.abs(own), Math.abs(other)),
    );
    this.ownSlope = transport.values.map((value, k) => value - this.diffusion[k]);
    this.counterSlope = this.ownSlope.map((_, k) => this.ownSlope[mirror[k]]);
    this.extremes = new Int32Array(2 * transport.rowCount).fill(-1);
    this.room = new Float64Array(2 * transport.rowCount).fill(Infinity);
  }

  /** Takes the bounds of node i from `u` at the node and its neighbours. */
  detect(i: number, u: Float64Array): void {
    const { rowStart, columns } = this.transport;
    let top = i;
    let bottom = i;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (u[j] > u[top]) top = j;
      if (u[j] < u[bottom]) bottom = j;
    }
    this.extremes[2 * i] = top;
    this.extremes[2 * i + 1] = bottom;
    this.room[2 * i] = u[top] - u[i];
    this.room[2 * i + 1] = u[i] - u[bottom];
  }

  /** The largest flux of this sign, +1 or −1, that node i allows on entry k; `rise` is u_j − u_i. */
  ownLimit(k: number, i: number, sign: number, rise: number): number {
    return 2 * this.diffusion[k] * this.room[2 * i + +(sign < 0)] + sign * this.ownSlope[k] * rise;
  }

  /** The same for the other end, j. */
  counterLimit(k: number, j: number, sign: number, rise: number): number {
    return (
      2 * this.diffusion[k] * this.room[2 * j + +(sign > 0)] + sign * this.counterSlope[k] * rise
    );
  }

  /** f*_ij: what may pass of any flux into node i along entry k = (i, j), where `rise` is u_j − u_i. */
  clip(flux: number, k: number, i: number, rise: number): number {
    if (this.diffusion[k] === 0) return 0;
    const sign = flux > 0 ? 1 : -1;
    const own = this.ownLimit(k, i, sign, rise);
    const other = this.counterLimit(k, this.transport.columns[k], sign, rise);
    return sign * Math.min(sign * flux, own, other);
  }
}
