// The damped sweep is that of Heydari (2024), "Development and analysis of monotone numerical schemes".
import { AndersonMixer } from '@fem/solvers';
import type { StepReport } from '@fem/time';
import { combine } from '@fem/time/parts';
import { BreakdownError } from './breakdown.js';
import type { Settings } from './settings.js';
import type { Sweeps } from './sweeps.js';

/** A change below this part of a field's norm is what the linear solves leave. */
const ROUNDING = 1e-12;
/** After so many sweeps without a new least change, the acceleration starts again, more cautiously. */
const PATIENCE = 12;
const CAUTIONS = [1, 0.5, 0.25];

/** A field's Euclidean change in a sweep, and the same in units of what the tolerance allows. */
interface Change {
  readonly field: string;
  readonly size: number;
  readonly excess: number;
}

/** The next iterate. It is never negative where the sweep itself is not. */
function mixed(mixer: AndersonMixer, start: Float64Array, end: Float64Array): Float64Array {
  const next = mixer.next(start, combine(1, end, -1, start));
  for (let i = 0; i < next.length; i++) if (next[i] < 0 && end[i] >= 0) next[i] = end[i];
  return next;
}

/** The iteration of one step. It ends on a plain sweep, which keeps the mass and the sign. */
export class Iteration {
  private count = 0;
  private change!: Change;

  /** `x` is what the sweeps work on: the old values at first, and in the end the result. */
  constructor(
    private readonly sweeps: Sweeps,
    private readonly x: Float64Array,
    private readonly names: readonly string[],
    private readonly settings: Settings,
  ) {}

  run(time: number): StepReport {
    const { solver, damping, depth, tolerance } = this.settings;
    const old = this.x.slice();
    if (solver === 'anderson') {
      const mixer = new AndersonMixer(depth, damping);
      this.repeatPlain(old, (start) => mixed(mixer, start, this.x));
    } else if (solver === 'fixed-point' || !this.accelerate(old)) {
      this.repeatPlain(old, (start) => combine(damping, this.x, 1 - damping, start));
    }
    const { field, size, excess } = this.change;
    const converged = excess < 1;
    const advice =
      solver === 'auto' ? 'Take a shorter step' : 'Take a shorter step, or the solver auto';
    const failure = `The step to t = ${+time.toPrecision(6)} did not converge in ${this.count} sweeps: the field ${field} still changes by ${size.toExponential(1)}, and the tolerance is ${tolerance}. ${advice}; if that fails too, ${field} may blow up there.`;
    return {
      converged,
      iterations: this.count,
      residual: size,
      warnings: converged ? [] : [failure],
    };
  }

  private get isOver(): boolean {
    return this.change.excess < 1 || this.count >= this.settings.maxIterations;
  }

  private repeatPlain(first: Float64Array, next: (start: Float64Array) => Float64Array): void {
    for (let start = first; ; start = next(start)) {
      this.sweep(start, this.sweeps.plain);
      if (this.isOver) return;
    }
  }

  /** Returns false if it gives up. */
  private accelerate(old: Float64Array): boolean {
    const best = { start: old, excess: Infinity };
    for (const caution of CAUTIONS) {
      try {
        if (this.repeatRelaxed(best, new AndersonMixer(this.settings.depth, caution))) return true;
      } catch (error) {
        // A combination of iterates may go where no sweep would.
        if (!(error instanceof BreakdownError)) throw error;
      }
    }
    return false;
  }

  /** Iterates from the best state so far, and keeps that up to date. Returns false if it stalls. */
  private repeatRelaxed(
    best: { start: Float64Array; excess: number },
    mixer: AndersonMixer,
  ): boolean {
    let { start } = best;
    for (let k = 1, idle = 0, renewAt = 1, goal = 1; idle < PATIENCE; k++, idle++) {
      let excess = 0;
      if (this.count + 1 < this.settings.maxIterations) {
        this.sweep(start, () => this.sweeps.relaxed(k === renewAt));
        // The matrices follow the iterate while it is still far from where it ends.
        if (k === renewAt) renewAt = Math.min(3 * k, k + PATIENCE);
        ({ excess } = this.change);
        if (excess < best.excess) [best.start, best.excess, idle] = [start, excess, 0];
        start = mixed(mixer, start, this.x);
      }
      if (excess >= goal) continue;
      this.sweep(start, this.sweeps.plain);
      if (this.isOver) return true;
      // A plain sweep may magnify what is left, so aim lower by as much.
      goal = excess / this.change.excess;
    }
    return false;
  }

  private sweep(start: Float64Array, update: () => void): void {
    this.count++;
    this.x.set(start);
    update();
    this.change = this.largestChange(start);
  }

  private largestChange(start: Float64Array): Change {
    const { x, names } = this;
    const { tolerance, isAbsolute } = this.settings;
    const length = x.length / names.length;
    const norms = names.map((field, k) => {
      let changes = 0;
      let values = 0;
      for (let i = k * length, end = i + length; i < end; i++) {
        changes += (x[i] - start[i]) * (x[i] - start[i]);
        values += x[i] * x[i];
      }
      return { field, size: Math.sqrt(changes), norm: Math.sqrt(values) };
    });
    // An absolute test would pass anything in units that make all the fields tiny.
    const scale = isAbsolute ? 1 : Math.min(1, Math.max(...norms.map(({ norm }) => norm)));
    return norms
      .map(({ field, size, norm }) => ({
        field,
        size,
        excess: size && size / Math.max(tolerance * scale, ROUNDING * norm),
      }))
      .reduce((worst, next) => (next.excess > worst.excess ? next : worst));
  }
}
