import { withGhosts } from '@fem/core';
import { BitSet, lowestBit } from './bit-set.js';
import type { Iteration } from './iteration.js';
import type { SweepGraph } from './sweep-graph.js';

/** Corrections below the goal are skipped; on meshes smaller than this, less is skipped, as work is cheap. */
const LARGE_MESH = 500_000;

/** A sweep is as good as a solve if this much of the low-order matrix lies in its triangle. */
const TRIANGULAR = 0.8;
/** Walking the sets costs this much even when they are nearly empty. */
const LEAST_SWEEP_WORK = 1e-3;

/** Copying the iterate and scanning its residual. */
const COPY_WORK = 0.3;

/** On several ranks: the work after which they exchange their ghosts. */
const BETWEEN_EXCHANGES = 2.5;

/** Each unknown's damping shrinks when its correction changes sign, and grows when it does not. */
const DAMPING = { first: 0.8, least: 0.05, shrink: 0.9, grow: 1.02 };
const LOWEST_CEILING = 1 / 8;

/**
 * The low-order fixed-point iteration, made local. One Gauss–Seidel sweep in downstream order
 * stands in for the linear solve, and touches only the unknowns whose correction matters. A damping
 * for each unknown calms a limiter that flips back and forth, without slowing all the others.
 */
export class Sweeper {
  readonly graph: SweepGraph;
  readonly isLikeSolve: boolean;
  /** No damping is above this. */
  ceiling = 1;
  /** The places whose residual is out of date, or which a correction has reached. */
  private readonly pending: BitSet;
  private readonly changed: BitSet;
  private readonly nearChanged: BitSet;
  private readonly places: Int32Array;
  private readonly rows: Int32Array;
  /** By place: r_i / l_ii, the correction of the sweep in hand, the sign of the last one, the damping. */
  private readonly scaled: Float64Array;
  private readonly delta: Float64Array;
  private readonly lastSign: Int8Array;
  private readonly damping: Float32Array;
  private sumOfSquares = 0;

  constructor(private readonly iteration: Iteration) {
    const { system, workspace, ranks, freeCount } = iteration;
    const held = withGhosts(system.constraints.fixed, system.sharing);
    this.graph = workspace.sweepGraph(iteration.fixedMatrix(), held);
    const count = this.graph.order.length;
    this.isLikeSolve =
      ranks.sum(count && count * this.graph.triangularShare) > TRIANGULAR * freeCount;
    this.pending = new BitSet(count);
    this.changed = new BitSet(count);
    this.nearChanged = new BitSet(count);
    this.places = new Int32Array(count);
    this.rows = new Int32Array(count);
    this.scaled = new Float64Array(count);
    this.delta = new Float64Array(count);
    this.lastSign = new Int8Array(count);
    this.damping = new Float32Array(count).fill(DAMPING.first);
  }

  /** For a limiter so steep that disturbances grow on their way downstream: halves the ceiling. */
  calm(): void {
    this.ceiling = Math.max(LOWEST_CEILING, this.ceiling / 2);
  }

  /** Sweeps from the current iterate to the next. Each residual's worth counts as an iteration. */
  advance(budget: number): void {
    const { iteration } = this;
    const [u, r] = [iteration.current.u.slice(), iteration.current.r.slice()];
    const work = this.run(u, r, Math.min(budget, iteration.remaining));
    iteration.work += COPY_WORK;
    iteration.accept(iteration.withNorms(u, r), Math.floor(work));
  }

  /**
   * Improves `u` in place, and keeps its residual `r` up to date, until the iteration's goal is met
   * or the `budget` of work is spent. Corrections below `focus` times the mean one are skipped too.
   * Returns the work, which it also adds to the iteration's.
   */
  run(u: Float64Array, r: Float64Array, budget: number, focus = 0): number {
    const { iteration } = this;
    const { sharing } = iteration.system;
    let work = 0;
    // Each rank sweeps its own unknowns, and now and then they all learn what the others did.
    for (let left = budget; left > 0; left -= BETWEEN_EXCHANGES) {
      const own = this.runAlone(u, r, sharing ? Math.min(left, BETWEEN_EXCHANGES) : left, focus);
      const spent = iteration.ranks.max(own);
      iteration.work += spent;
      work += spent;
      if (!sharing) break;
      sharing.update(u);
      r.set(iteration.evaluate(u).r);
    }
    return work;
  }

  private runAlone(u: Float64Array, r: Float64Array, budget: number, focus: number): number {
    const goal = this.iteration.scaledGoal;
    const count = this.places.length;
    let work = 0;
    let rms = this.rescan(r, Infinity);
    const threshold = Math.max(goal * Math.min(1, Math.sqrt(count / LARGE_MESH)), focus * rms);
    this.rescan(r, threshold);
    let exact = rms;
    while (work < budget && rms > goal) {
      this.sweep(u, threshold);
      const refreshed = this.refresh(u, r);
      if (refreshed === 0) break;
      rms = Math.sqrt(this.sumOfSquares / count);
      // The running sum loses digits as it falls, so it is taken afresh now and then.
      if (!(rms > exact / 100)) rms = exact = this.rescan(r, Infinity);
      work += refreshed / count + LEAST_SWEEP_WORK;
    }
    return work;
  }

  /** Takes the whole residual anew, marks where it passes the threshold, and returns its size. */
  private rescan(r: Float64Array, threshold: number): number {
    const { scaled, pending } = this;
    const { order, inverseDiagonal } = this.graph;
    let sum = 0;
    for (let p = 0; p < order.length; p++) {
      const value = (scaled[p] = r[order[p]] * inverseDiagonal[p]);
      sum += value * value;
      if (Math.abs(value) > threshold) pending.add(p);
    }
    this.sumOfSquares = sum;
    return Math.sqrt(sum / order.length);
  }

  /** Solves the triangular part of the low-order matrix on the pending places and downstream of them. */
  private sweep(u: Float64Array, threshold: number): void {
    const { scaled, delta, lastSign, damping, ceiling, changed, nearChanged } = this;
    const { order, start, split, neighbours, shares } = this.graph;
    const pending = this.pending.words;
    const near = nearChanged.words;
    for (let w = 0; w < pending.length; w++) {
      while (pending[w] !== 0) {
        const p = 32 * w + lowestBit(pending[w]);
        pending[w] &= pending[w] - 1;
        let correction = scaled[p];
        const middle = split[p];
        for (let k = start[p]; k < middle; k++) correction += shares[k] * delta[neighbours[k]];
        if (!(Math.abs(correction) > threshold)) continue;

        const sign = correction > 0 ? 1 : -1;
        const factor = sign * lastSign[p] < 0 ? DAMPING.shrink : DAMPING.grow;
        damping[p] = Math.min(ceiling, Math.max(DAMPING.least, factor * damping[p]));
        lastSign[p] = sign;
        delta[p] = correction;
        u[order[p]] += damping[p] * correction;
        changed.add(p);
        for (let k = start[p], end = start[p + 1]; k < end; k++) {
          const q = neighbours[k];
          near[q >>> 5] |= 1 << q;
          if (k >= middle) pending[q >>> 5] |= 1 << q;
        }
      }
    }
  }

  /** Brings the residual up to date within two steps of what changed; returns in how many rows. */
  private refresh(u: Float64Array, r: Float64Array): number {
    const { places, rows, scaled, delta, pending, changed, nearChanged } = this;
    const { order, start, neighbours, inverseDiagonal } = this.graph;
    const stale = pending.words;
    for (let w = 0; w < stale.length; w++) {
      stale[w] |= changed.words[w] | nearChanged.words[w];
      for (let bits = changed.words[w]; bits !== 0; bits &= bits - 1)
        delta[32 * w + lowestBit(bits)] = 0;
      // The neighbours of a changed place are marked already, so only the rim spreads further.
      for (let bits = nearChanged.words[w] & ~changed.words[w]; bits !== 0; bits &= bits - 1) {
        const p = 32 * w + lowestBit(bits);
        for (let k = start[p], end = start[p + 1]; k < end; k++) pending.add(neighbours[k]);
      }
      changed.words[w] = nearChanged.words[w] = 0;
    }
    const count = pending.list(places);
    for (let k = 0; k < count; k++) rows[k] = order[places[k]];
    this.iteration.system.partialResidual!(u, rows.subarray(0, count), r);
    let change = 0;
    for (let k = 0; k < count; k++) {
      const p = places[k];
      const value = r[rows[k]] * inverseDiagonal[p];
      change += value * value - scaled[p] * scaled[p];
      scaled[p] = value;
    }
    this.sumOfSquares += change;
    return count;
  }
}
