// The symmetrised MUAS, as stated by Heydari (2024), "Development and analysis of monotone
// numerical schemes", chapter 1.
import { cellPattern } from '@fem/assembly/parts';
import { findEntry, withValues, type SparseMatrix } from '@fem/core';
import type { Space } from '@fem/spaces';
import { upwindDiffusion, edgeValues } from './edges.js';
import { excess, type Limiter, type LimiterFactory } from './limiter.js';
import { solve3 } from './solve3.js';
import { Star } from './star.js';
import { muasWeights } from './upwind-limiters.js';

/**
 * u_ij − u_i, the rise from x_i to the mirror image of x_j, as Σ share (u_k − u_i) over the cell
 * that lies that way. Each entry (i, j) has `dimension` shares, with the entries (i, k) they go with.
 */
interface Reflections {
  readonly dimension: number;
  readonly entries: Int32Array;
  readonly shares: Float64Array;
}

/** A ray that misses a cell by this part of its length runs along its side. */
const ALONG_SIDE = 1e-9;

function reflections(space: Space): Reflections {
  const d = space.mesh.dimension;
  const pattern = withValues(cellPattern(space), new Float64Array(0));
  const entries = new Int32Array(d * pattern.columns.length).map((_, k) => Math.floor(k / d));
  const shares = new Float64Array(entries.length);
  const star = new Star(space);
  const { neighbours, offsets, farSides } = star;
  const sides = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const [ray, parts] = [new Float64Array(3), new Float64Array(3)];
  for (let i = 0; i < space.dofCount; i++) {
    star.moveTo(i);
    for (let place = 0; place < neighbours.length; place++) {
      for (let m = 0; m < 3; m++) ray[m] = -offsets[3 * place + m];
      // If no cell holds the ray, it leaves the domain, and u_ij stays u_i.
      for (let s = 0; s < farSides.length; s += d) {
        for (let c = 0; c < d; c++)
          for (let m = 0; m < 3; m++) sides[3 * c + m] = offsets[3 * farSides[s + c] + m];
        solve3(sides, ray, parts);
        const least = Math.min(parts[0], parts[1], parts[2]);
        if (!(least >= -ALONG_SIDE * (parts[0] + parts[1] + parts[2]))) continue;
        const first = d * findEntry(pattern, i, neighbours[place]);
        for (let c = 0; c < d; c++) {
          entries[first + c] = findEntry(pattern, i, neighbours[farSides[s + c]]);
          shares[first + c] = Math.max(parts[c], 0);
        }
        break;
      }
    }
  }
  return { dimension: d, entries, shares };
}

/** MUAS with each difference u_j − u_i joined by its reflection, and |d_ij| as the weights of P±. */
class SymmetrisedLimiter implements Limiter {
  readonly diffusion: Float64Array;
  readonly capacity: Float64Array;
  readonly preservesLinears = true;
  private readonly q: Float64Array;
  /** P⁺, P⁻, Q⁺ and Q⁻ of the node in hand, doubled. */
  private readonly sums = new Float64Array(4);

  constructor(
    private readonly pattern: SparseMatrix,
    private readonly reflections: Reflections,
  ) {
    this.diffusion = upwindDiffusion(pattern);
    this.capacity = edgeValues(pattern, (own) => Math.max(own, 0));
    this.q = edgeValues(pattern, muasWeights.standard);
  }

  private reflectedRise(k: number, u: Float64Array, ui: number): number {
    const { dimension: d, entries, shares } = this.reflections;
    const { columns } = this.pattern;
    let rise = 0;
    for (let m = d * k; m < d * k + d; m++) rise += shares[m] * (u[columns[entries[m]]] - ui);
    return rise;
  }

  private sum(i: number, u: Float64Array): Float64Array {
    const { diffusion, q, sums } = this;
    const { rowStart, columns } = this.pattern;
    sums[0] = sums[1] = sums[2] = sums[3] = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const direct = u[columns[k]] - u[i];
      const reflected = this.reflectedRise(k, u, u[i]);
      const above = Math.abs(direct) + direct + (Math.abs(reflected) + reflected);
      const below = Math.abs(direct) - direct + (Math.abs(reflected) - reflected);
      sums[0] += diffusion[k] * below;
      sums[1] += diffusion[k] * above;
      sums[2] += q[k] * above;
      sums[3] += q[k] * below;
    }
    return sums;
  }

  detect(i: number, u: Float64Array, beta: Float64Array): void {
    const sums = this.sum(i, u);
    beta[2 * i] = excess(sums[0], sums[2]);
    beta[2 * i + 1] = excess(sums[1], sums[3]);
  }

  differentiate(i: number, sign: number, u: Float64Array, out: Float64Array): void {
    const { dimension: d, entries, shares } = this.reflections;
    const { rowStart, columns } = this.pattern;
    const first = rowStart[i];
    const sums = this.sum(i, u);
    const p = sums[sign > 0 ? 0 : 1] / 2;
    const q = sums[sign > 0 ? 2 : 3] / 2;
    out.fill(0, 0, rowStart[i + 1] - first);
    if (!(p > q)) return;
    for (let k = first; k < rowStart[i + 1]; k++) {
      const throughQ = (-sign / p) * this.q[k];
      const throughP = (-sign / p) * (q / p) * this.diffusion[k];
      out[k - first] += sign * (u[columns[k]] - u[i]) > 0 ? throughQ : throughP;
      const slope = sign * this.reflectedRise(k, u, u[i]) > 0 ? throughQ : throughP;
      for (let m = d * k; m < d * k + d; m++) out[entries[m] - first] += slope * shares[m];
    }
  }
}

/** The limiter SMUAS, for matrices on the cells of a space of linear simplices. */
export function smuasLimiter(space: Space): LimiterFactory {
  const mirrored = reflections(space);
  return (matrix) => new SymmetrisedLimiter(matrix, mirrored);
}
