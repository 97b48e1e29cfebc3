import { sumEach, type Sharing } from '@fem/core';
import { addMultiple, dots } from '../vectors.js';

/** A difference that keeps less than this of its squared length, once projected, is left out. */
const INDEPENDENT = 1e-10;

/**
 * Anderson acceleration with a sliding window, as in Walker and Ni (2011), "Anderson acceleration
 * for fixed-point iterations". It combines the last steps so that their correction is least.
 */
export class AndersonMixer {
  /** Newest first: differences of successive corrections, and of the damped updates they gave. */
  private history: { df: Float64Array; dg: Float64Array; products: number[] }[] = [];
  private last: { f: Float64Array; g: Float64Array } | undefined;

  constructor(
    private readonly depth: number,
    private readonly damping: number,
    private readonly sharing?: Sharing,
  ) {}

  reset(): void {
    this.history = [];
    this.last = undefined;
  }

  /** Writes the next iterate to `mixed`, from `u` and its fixed-point correction `f`, and returns it. */
  next(
    u: Float64Array,
    f: Float64Array,
    mixed: Float64Array = new Float64Array(u.length),
  ): Float64Array {
    const { damping } = this;
    // The oldest difference is about to be dropped, and new arrays would cost more than the arithmetic.
    const free = this.history[this.depth - 1];
    const kept = {
      f: free?.df ?? new Float64Array(u.length),
      g: free?.dg ?? new Float64Array(u.length),
    };
    for (let i = 0; i < mixed.length; i++) mixed[i] = u[i] + damping * f[i];
    kept.f.set(f);
    kept.g.set(mixed);
    if (this.last) this.remember(f, mixed, this.last.f, this.last.g);
    this.last = kept;
    this.leastSquares(f).forEach((gamma, m) => {
      if (gamma !== 0) addMultiple(mixed, -gamma, this.history[m].dg);
    });
    return mixed;
  }

  /** Turns the previous `df` and `dg` into differences, in place. */
  private remember(f: Float64Array, g: Float64Array, df: Float64Array, dg: Float64Array): void {
    for (let i = 0; i < f.length; i++) {
      df[i] = f[i] - df[i];
      dg[i] = g[i] - dg[i];
    }
    const older = this.history.slice(0, this.depth - 1);
    const products = this.productsOf(df, [{ df }, ...older]);
    this.history = [{ df, dg, products }, ...older];
  }

  /** The product of `x` with each difference, over all ranks. */
  private productsOf(x: Float64Array, entries: readonly { df: Float64Array }[]): number[] {
    const { sharing } = this;
    if (!sharing)
      return dots(
        x,
        entries.map(({ df }) => df),
      );
    const owned = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) owned[i] = sharing.isOwned[i] * x[i];
    const products = Float64Array.from(
      dots(
        owned,
        entries.map(({ df }) => df),
      ),
    );
    sumEach(products, sharing);
    return [...products];
  }

  /** Cholesky on the normal equations, passing over older differences that add nothing new. */
  private leastSquares(f: Float64Array): number[] {
    const { history } = this;
    const lower: number[][] = [];
    const gamma: number[] = [];
    const right = this.productsOf(f, history);
    history.forEach(({ products }, m) => {
      const row: number[] = [];
      const projected = (value: number, other: number[]): number =>
        row.reduce((rest, entry, k) => rest - entry * other[k], value);
      for (let k = 0; k < m; k++)
        row.push(projected(history[k].products[m - k], lower[k]) / lower[k][k]);
      const rest = projected(products[0], row);
      const pivot = rest > INDEPENDENT * products[0] ? Math.sqrt(rest) : Infinity;
      gamma.push(projected(right[m], gamma) / pivot);
      lower.push([...row, pivot]);
    });
    for (let m = history.length - 1; m >= 0; m--) {
      for (let k = m + 1; k < history.length; k++) gamma[m] -= lower[k][m] * gamma[k];
      gamma[m] /= lower[m][m];
    }
    return gamma;
  }
}
