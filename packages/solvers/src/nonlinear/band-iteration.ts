import { ALONE, type Ranks } from '@fem/core';
import { AndersonMixer } from './anderson-mixer.js';
import { BitSet } from './bit-set.js';
import type { SweepGraph } from './sweep-graph.js';
import type { NonlinearSystem } from './system.js';

/** The layers of neighbours that a band takes in. */
const LAYERS = 5;
/** Anderson combines the results of this many sweeps at a time, which have by then smoothed the kinks. */
const SWEEPS_PER_STEP = 30;
const MOST_DEPTH = 30;
/** The history may hold this many numbers. */
const MOST_HISTORY = 2e7;

/** The places where r_i / l_ii passes `least`, and some layers round them, and the `earlier` ones. */
export function bandPlaces(
  { order, start, neighbours, inverseDiagonal }: SweepGraph,
  r: Float64Array,
  least: number,
  earlier: Iterable<number> = [],
): Int32Array {
  const band = new BitSet(order.length);
  const places = new Int32Array(order.length);
  for (let p = 0; p < order.length; p++)
    if (Math.abs(r[order[p]] * inverseDiagonal[p]) > least) band.add(p);
  for (let layer = 0; layer < LAYERS; layer++) {
    for (const p of places.subarray(0, band.list(places))) {
      for (let k = start[p]; k < start[p + 1]; k++) band.add(neighbours[k]);
    }
  }
  for (const p of earlier) band.add(p);
  return places.slice(0, band.list(places));
}

/**
 * Sweeps with Anderson acceleration, on the band where the residual is. A sharp limiter can have a
 * solution that repels every damped iteration, which then circles it for ever. Anderson finds the
 * centre of the circle, if the map stays the same: so the band and the damping are held fixed.
 */
export class BandIteration {
  private readonly rows: Int32Array;
  private readonly delta: Float64Array;
  private readonly r: Float64Array;
  private readonly mixer: AndersonMixer;
  private readonly ranks: Ranks;
  /** The unknowns in the band, and all the free ones, on all ranks. */
  private readonly width: number;
  private readonly freeCount: number;

  constructor(
    private readonly system: NonlinearSystem,
    private readonly graph: SweepGraph,
    readonly places: Int32Array,
    private readonly damping: number,
  ) {
    this.r = new Float64Array(system.constraints.fixed.length);
    this.rows = this.places.map((p) => graph.order[p]);
    this.delta = new Float64Array(graph.order.length);
    const { sharing } = system;
    const ranks = (this.ranks = sharing ?? ALONE);
    [this.width, this.freeCount] = [ranks.sum(places.length), ranks.sum(graph.order.length)];
    this.mixer = new AndersonMixer(
      Math.min(MOST_DEPTH, Math.ceil(MOST_HISTORY / (2 * ranks.max(places.length)))),
      1,
      sharing && { ...sharing, isOwned: new Uint8Array(places.length).fill(1) },
    );
  }

  /** The work of a step, in whole residuals. */
  get stepWork(): number {
    return (SWEEPS_PER_STEP * this.width) / this.freeCount;
  }

  /** The part of the squared residual `r`, whose scaled norm is given, that lies in the band. */
  shareOf(r: Float64Array, scaledNorm: number): number {
    const { places, rows } = this;
    const { inverseDiagonal } = this.graph;
    let sum = 0;
    for (let k = 0; k < rows.length; k++) sum += (r[rows[k]] * inverseDiagonal[places[k]]) ** 2;
    return this.ranks.sum(sum) / (this.freeCount * scaledNorm ** 2);
  }

  /** Advances `u` in place by some steps, or as far as `budget` allows, and returns the work. */
  run(u: Float64Array, steps: number, budget: number): number {
    const sweepWork = this.stepWork / SWEEPS_PER_STEP;
    const sweeps = Math.min(steps * SWEEPS_PER_STEP, Math.floor(budget / sweepWork));
    let left = sweeps;
    for (; left >= SWEEPS_PER_STEP; left -= SWEEPS_PER_STEP) this.step(u);
    for (; left > 0; left--) this.sweep(u);
    return sweeps * sweepWork;
  }

  private step(u: Float64Array): void {
    const { rows } = this;
    const before = new Float64Array(rows.length).map((_, k) => u[rows[k]]);
    for (let sweep = 0; sweep < SWEEPS_PER_STEP; sweep++) this.sweep(u);
    const change = before.map((value, k) => u[rows[k]] - value);
    const mixed = this.mixer.next(before, change);
    for (let k = 0; k < rows.length; k++) u[rows[k]] = mixed[k];
    this.system.sharing?.update(u);
  }

  private sweep(u: Float64Array): void {
    const { places, rows, delta, r } = this;
    const { start, split, neighbours, shares, inverseDiagonal } = this.graph;
    this.system.partialResidual!(u, rows, r);
    for (let m = 0; m < places.length; m++) {
      const p = places[m];
      let correction = r[rows[m]] * inverseDiagonal[p];
      for (let k = start[p]; k < split[p]; k++) correction += shares[k] * delta[neighbours[k]];
      delta[p] = correction;
      u[rows[m]] += this.damping * correction;
    }
    this.system.sharing?.update(u);
  }
}
