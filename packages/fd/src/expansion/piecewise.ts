import { intervalOf } from '../interval-of.js';

/** Each piece is a Chebyshev series with this many terms. */
const TERMS = 17;
/** The last terms of a piece must fall below this part of the function's size. */
const TOLERANCE = 1e-13;
const DEEPEST = 44;
/** Rough data would halve every piece to the end. Past this many, the pieces stay as they are. */
const MOST_PIECES = 2000;

/** T_k at Chebyshev point q is entry TERMS k + q. */
const CHEBYSHEV = Float64Array.from({ length: TERMS * TERMS }, (_, entry) =>
  Math.cos((Math.PI * Math.floor(entry / TERMS) * (entry % TERMS)) / (TERMS - 1)),
);

function interpolate(f: (x: number) => number, from: number, to: number): number[] {
  const halved = (k: number): number => (k === 0 || k === TERMS - 1 ? 0.5 : 1);
  const values = Array.from({ length: TERMS }, (_, q) =>
    f(from + ((to - from) * (1 + CHEBYSHEV[TERMS + q])) / 2),
  );
  return values.map((_, k) => {
    let sum = 0;
    for (let q = 0; q < TERMS; q++) sum += halved(q) * values[q] * CHEBYSHEV[TERMS * k + q];
    return (2 * halved(k) * sum) / (TERMS - 1);
  });
}

const sizeOf = (terms: readonly number[]): number => Math.max(...terms.map(Math.abs));

/** Drops the terms that are rounding errors, since derivatives would blow them up. */
function chopped(terms: number[]): number[] {
  const noise = 2e-15 * sizeOf(terms);
  return terms.slice(0, Math.max(1, terms.findLastIndex((term) => Math.abs(term) > noise) + 1));
}

/** A function of one variable, to rounding, as polynomials that can be integrated and differentiated. */
export class Piecewise {
  private constructor(
    /** The ends of the pieces, in increasing order. */
    readonly breaks: readonly number[],
    private readonly pieces: readonly (readonly number[])[],
  ) {}

  /** Interpolates on the given pieces. */
  static on(breaks: readonly number[], f: (x: number) => number): Piecewise {
    return new Piecewise(
      breaks,
      breaks.slice(1).map((to, k) => chopped(interpolate(f, breaks[k], to))),
    );
  }

  /** Halves the given pieces until each is resolved. */
  static fit(first: readonly number[], f: (x: number) => number, tolerance = TOLERANCE): Piecewise {
    let size = 0;
    const breaks = [first[0]];
    const pieces: number[][] = [];
    const span = first[first.length - 1] - first[0];
    const cover = (from: number, to: number, depth: number): void => {
      const terms = interpolate(f, from, to);
      size = Math.max(size, sizeOf(terms));
      // Short pieces may be rougher, or the halving would never end in data with rounding errors.
      const allowed = tolerance * size * Math.sqrt(span / (to - from));
      if (sizeOf(terms.slice(-3)) > allowed && depth < DEEPEST && pieces.length < MOST_PIECES) {
        cover(from, (from + to) / 2, depth + 1);
        cover((from + to) / 2, to, depth + 1);
      } else {
        breaks.push(to);
        pieces.push(chopped(terms));
      }
    };
    first.slice(1).forEach((to, k) => cover(first[k], to, 0));
    return new Piecewise(breaks, pieces);
  }

  at(x: number): number {
    const { breaks, pieces } = this;
    const k = intervalOf(breaks, x);
    // Clenshaw's recurrence.
    const t = (2 * x - breaks[k] - breaks[k + 1]) / (breaks[k + 1] - breaks[k]);
    let next = 0;
    let sum = 0;
    for (let j = pieces[k].length - 1; j > 0; j--) {
      const earlier = pieces[k][j] + 2 * t * sum - next;
      next = sum;
      sum = earlier;
    }
    return pieces[k][0] + t * sum - next;
  }

  derivative(): Piecewise {
    const { breaks } = this;
    const pieces = this.pieces.map((terms, k) => {
      const slopes = new Array<number>(terms.length + 1).fill(0);
      for (let j = terms.length - 1; j > 0; j--)
        slopes[j - 1] = slopes[j + 1] + (4 * j * terms[j]) / (breaks[k + 1] - breaks[k]);
      slopes[0] /= 2;
      return slopes.slice(0, Math.max(1, terms.length - 1));
    });
    return new Piecewise(breaks, pieces);
  }

  /** The integral from the first break on. */
  integral(): Piecewise {
    const { breaks } = this;
    let total = 0;
    const pieces = this.pieces.map((terms, k) => {
      const term = (j: number): number => (j === 0 ? 2 * terms[0] : (terms[j] ?? 0));
      const sums = [total];
      for (let j = 1; j <= terms.length; j++) {
        sums[j] = ((breaks[k + 1] - breaks[k]) * (term(j - 1) - term(j + 1))) / (4 * j);
        sums[0] -= (-1) ** j * sums[j];
      }
      total = sums.reduce((sum, value) => sum + value);
      return sums;
    });
    return new Piecewise(breaks, pieces);
  }
}

/** The integral of a function from 0 to `length`. */
export function integrate(f: (x: number) => number, length: number, tolerance?: number): number {
  return length > 0 ? Piecewise.fit([0, length], f, tolerance).integral().at(length) : 0;
}
