import { LEFT_BY_ITERATION } from './report.js';

/** What a sequence of values on meshes of halved size says about their limit. */
export interface Extrapolation {
  /** The value on each mesh. */
  readonly values: readonly number[];
  /** The order that the last three values show; null with only two, or if they show none. */
  readonly order: number | null;
  /** The estimated limit; null if the values do not settle. */
  readonly estimate: number | null;
  /** The estimated error of the last value; if they do not settle, the last change. */
  readonly error: number;
}

/** What is known of a sequence beforehand. */
interface Expectation {
  /** The highest order that it can be trusted to have. */
  readonly expected: number;
  /** The largest value that has the same unit. */
  readonly size: number;
  /** True if a nonlinear iteration made the values. */
  readonly isIterated: boolean;
}

/** Changes below this part of the size are the noise of a linear solve. */
const NOISE = 1e-10;

/**
 * Richardson extrapolation. It uses the observed order, but never more than the `expected` one,
 * since an order that is too high by luck would understate the error (Roache 1998, "Verification
 * and Validation in Computational Science and Engineering").
 */
export function extrapolate(
  values: readonly number[],
  { expected, size, isIterated }: Expectation,
): Extrapolation {
  const [last, previous, earlier] = values.toReversed();
  const change = last - previous;
  if (Math.abs(change) <= NOISE * size)
    return { values, order: null, estimate: last, error: Math.abs(change) };
  const order = earlier === undefined ? null : Math.log2((previous - earlier) / change);
  if (order !== null && !(order > 0.25)) {
    // What an iteration leaves does not shrink with the cells, and is no sign of divergence.
    const isLeftOver = isIterated && Math.abs(change) <= LEFT_BY_ITERATION * size;
    return { values, order: null, estimate: isLeftOver ? last : null, error: Math.abs(change) };
  }
  const correction = change / (2 ** Math.min(order ?? expected, expected) - 1);
  return { values, order, estimate: last + correction, error: Math.abs(correction) };
}
