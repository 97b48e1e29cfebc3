import { maxAbs } from '@fem/core';
import { NEGLIGIBLE } from '@fem/core/parts';
import type { Operator } from './operator.js';

/** out = u + a k + b l, with 0 for what is smaller than `tiny`. */
function combine(
  out: Float64Array,
  u: Float64Array,
  a: number,
  k: Float64Array,
  b: number,
  l: Float64Array,
  tiny: number,
): void {
  for (let i = 0; i < out.length; i++) {
    const value = u[i] + (a * k[i] + b * l[i]);
    out[i] = Math.abs(value) < tiny ? 0 : value;
  }
}

/** sum += l, and then out = u + a sum, in one pass. */
function accumulate(
  out: Float64Array,
  u: Float64Array,
  a: number,
  sum: Float64Array,
  l: Float64Array,
  tiny: number,
): void {
  for (let i = 0; i < out.length; i++) {
    const value = u[i] + a * (sum[i] += l[i]);
    out[i] = Math.abs(value) < tiny ? 0 : value;
  }
}

/** Heun's scheme and the third-order scheme of Shu and Osher (1988), with the solution they move. */
export class RungeKutta {
  /** What `attempt` gave. */
  next: Float64Array;
  /** Over the stages of the last attempt: the worst of what the operator has under these names. */
  stepLimit = Infinity;
  feed = 0;
  growth = 0;
  /** The largest magnitude of the Dirichlet data in the last attempt. */
  imposed = 0;
  private readonly sum: Float64Array;
  private readonly last: Float64Array;

  constructor(
    readonly operator: Operator,
    readonly order: 2 | 3,
    public u: Float64Array,
  ) {
    [this.next, this.sum, this.last] = [0, 1, 2].map(() => new Float64Array(u.length));
  }

  /** Takes a step from `u` to `next`. */
  attempt(from: number, to: number, dt: number): void {
    const { u, next, sum, last } = this;
    const tiny = Math.max(NEGLIGIBLE * maxAbs(u), 1e-300);
    this.stepLimit = Infinity;
    this.feed = this.growth = this.imposed = 0;
    this.stage(from, u, sum);
    combine(next, u, dt, sum, 0, sum, tiny);
    this.impose(to);
    this.stage(to, next, last);
    if (this.order === 2) combine(next, u, dt / 2, sum, dt / 2, last, tiny);
    else {
      accumulate(next, u, dt / 4, sum, last, tiny);
      this.impose(from + dt / 2);
      this.stage(from + dt / 2, next, last);
      combine(next, u, dt / 6, sum, (2 * dt) / 3, last, tiny);
    }
    this.impose(to);
  }

  /** The largest difference between the last attempt and the embedded scheme of one order less. */
  error(dt: number): number {
    const { sum, last, order } = this;
    let result = 0;
    for (let i = 0; i < sum.length; i++) {
      result = Math.max(result, Math.abs((order - 1) * last[i] - sum[i]));
    }
    return (dt * result) / order;
  }

  /** Makes the last attempt the solution. */
  accept(): void {
    const { u } = this;
    this.u = this.next;
    this.next = u;
  }

  private impose(time: number): void {
    this.imposed = Math.max(this.imposed, this.operator.impose(time, this.next));
  }

  private stage(time: number, u: Float64Array, out: Float64Array): void {
    const { operator } = this;
    operator.apply(time, u, out);
    this.stepLimit = Math.min(this.stepLimit, operator.stepLimit);
    this.feed = Math.max(this.feed, operator.feed);
    this.growth = Math.max(this.growth, operator.growth);
  }
}
