// The damped sweep is that of Heydari (2024), "Development and analysis of monotone numerical schemes".
import { AndersonMixer } from '@fem/solvers/parts';
import type { StepReport } from '@fem/time';
import { combine } from '@fem/time/parts';
import { BreakdownError } from './breakdown.js';
import type { Settings } from './settings.js';
import type { Sweeps } from './sweeps.js';

/** A change below this part of a field's norm is what the linear solves leave. */
const ROUNDING = 1e-12;
/** The history of a deep acceleration holds at most about this many numbers. */
const HISTORY_SIZE = 5e7;

/** A way to accelerate. It is given up after `patience` sweeps that have not halved the change. */
interface Stage {
  readonly isRelaxed: boolean;
  readonly depth: number;
  readonly damping: number;
  readonly patience: number;
}

/** What `auto` tries in turn. Stiff reactions need the second: exact solves, and a long memory. */
const STAGES: readonly Stage[] = [
  { isRelaxed: true, depth: 4, damping: 1, patience: 10 },
  { isRelaxed: false, depth: 20, damping: 1, patience: 40 },
  { isRelaxed: true, depth: 10, damping: 0.4, patience: 30 },
];
/** Relaxed sweeps keep their matrices for at most so many sweeps. */
const RENEW_EVERY = 12;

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
    const best = { start: old };
    for (const stage of STAGES) {
      try {
        if (this.runStage(stage, best)) return true;
      } catch (error) {
        // A combination of iterates may go where no sweep would.
        if (!(error instanceof BreakdownError)) throw error;
      }
    }
    return false;
  }

  /** Iterates from the best state so far, and keeps that up to date. Returns false if it stalls. */
  private runStage(
    { isRelaxed, depth, damping, patience }: Stage,
    best: { start: Float64Array },
  ): boolean {
    const { sweeps, x } = this;
    const mixer = new AndersonMixer(
      Math.min(depth, 4 + Math.floor(HISTORY_SIZE / (2 * x.length))),
      damping,
    );
    let { start } = best;
    let [least, renewAt, goal] = [Infinity, 1, 1];
    for (let k = 1, idle = 0; idle < patience; k++, idle++) {
      const isPlain = !isRelaxed || this.count + 1 >= this.settings.maxIterations;
      this.sweep(start, isPlain ? sweeps.plain : () => sweeps.relaxed(k === renewAt));
      if (isPlain && this.isOver) return true;
      // The matrices follow the iterate while it is still far from where it ends.
      if (k === renewAt) renewAt = Math.min(3 * k, k + RENEW_EVERY);
      const { excess } = this.change;
      if (excess < least / 2) [best.start, least, idle] = [start, excess, 0];
      start = mixed(mixer, start, x);
      if (isPlain || excess >= goal) continue;
      this.sweep(start, sweeps.plain);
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
