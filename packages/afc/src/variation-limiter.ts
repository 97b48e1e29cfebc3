import type { Pattern } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import type { Limiter } from './limiter.js';

export interface Variation {
  readonly p: number;
  /** β_ij, stored like the entries of the matrix. Default 1. */
  readonly weights?: Float64Array;
  readonly regularization?: number;
}

export function checkExponent(p: number): void {
  if (typeof p === 'number' && p >= 1 && p < Infinity) return;
  throw new FemError('invalid-input', `p must be a number of at least 1, not ${p}.`);
}

/** x^p, by squaring where p is a small whole number: several times faster than the general power. */
function power(x: number, p: number): number {
  if (p !== (p & 63)) return x ** p;
  let result = 1;
  for (let rest = p, square = x; rest > 0; rest >>= 1, square *= square)
    if (rest & 1) result *= square;
  return result;
}

/** β± = ξ^p, where ξ_i = |Σ β_ij (u_j − u_i)| / (Σ β_ij |u_j − u_i| + δ) is 1 at an extremum. */
export class VariationLimiter implements Limiter {
  readonly capacity: Float64Array;
  readonly preservesLinears: boolean;
  private readonly p: number;
  private readonly weights: Float64Array;
  private readonly regularization: number;
  /** The numerator, with its sign, and the denominator at the node in hand. */
  private readonly sums = new Float64Array(2);

  constructor(
    private readonly pattern: Pattern,
    readonly diffusion: Float64Array,
    { p, weights, regularization = 0 }: Variation,
  ) {
    this.capacity = diffusion;
    this.p = p;
    this.weights = weights ?? new Float64Array(diffusion.length).fill(1);
    this.preservesLinears = weights !== undefined;
    this.regularization = regularization;
  }

  private xi(i: number, u: Float64Array): number {
    const { weights } = this;
    const { rowStart, columns } = this.pattern;
    const ui = u[i];
    let net = 0;
    let total = this.regularization;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const rise = weights[k] * (u[columns[k]] - ui);
      net += rise;
      total += Math.abs(rise);
    }
    this.sums[0] = net;
    this.sums[1] = total;
    return total > 0 ? Math.abs(net) / total : 0;
  }

  detect(i: number, u: Float64Array, beta: Float64Array): void {
    beta[2 * i] = beta[2 * i + 1] = power(this.xi(i, u), this.p);
  }

  differentiate(i: number, _: number, u: Float64Array, out: Float64Array): void {
    const { rowStart, columns } = this.pattern;
    const xi = this.xi(i, u);
    const outer = (this.p * power(xi, this.p - 1)) / this.sums[1];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const inner = Math.sign(this.sums[0]) - xi * Math.sign(u[columns[k]] - u[i]);
      out[k - rowStart[i]] = outer * this.weights[k] * inner;
    }
  }
}
