import type { GridAxis } from './grid.js';
import type { Kernels } from './kernels.js';

/** Ghost intervals at each end of a row. */
export const GHOSTS = 3;

/** The work arrays of one row. Entry `GHOSTS + j` belongs to the interval from node j to j + 1. */
export class Row {
  /** Outside the row they are 0, or those of the other end if it is periodic. */
  readonly slopes: Float64Array;
  readonly widths: Float64Array;
  /** 1 / (the length of this interval and the next) */
  readonly overTwo: Float64Array;
  /** 1 / (the length of this interval and both its neighbours) */
  readonly overThree: Float64Array;
  /** The result, for each node. */
  readonly derivative: Float64Array;

  /** `slopes` and `derivative` lie in the memory of the kernels. */
  constructor(
    { widths, isPeriodic }: GridAxis,
    readonly kernels: Kernels,
    { slopes, derivative }: Pick<Row, 'slopes' | 'derivative'>,
  ) {
    const n = widths.length;
    this.slopes = slopes;
    const h = (this.widths = this.slopes.map((_, at) => {
      const j = at - GHOSTS;
      return widths[isPeriodic ? (j + GHOSTS * n) % n : Math.min(Math.max(j, 0), n - 1)];
    }));
    this.overTwo = h.map((_, at) => 1 / (h[at] + (h[at + 1] ?? 0)));
    this.overThree = h.map((_, at) => 1 / ((h[at - 1] ?? 0) + h[at] + (h[at + 1] ?? 0)));
    this.derivative = derivative;
  }
}

/**
 * Writes the derivative at `count` nodes that the flow passes in one direction: `node`,
 * `node + step`, …, where `step` is 1 or −1. `at` is the interval upwind of the first node.
 */
export type Reconstruction = (
  row: Row,
  node: number,
  at: number,
  step: number,
  count: number,
) => void;
