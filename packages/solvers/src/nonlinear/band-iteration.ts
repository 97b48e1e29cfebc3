import { AndersonMixer } from './anderson-mixer.js';
import { BitSet } from './bit-set.js';
import type { SweepGraph } from './sweep-graph.js';
import type { NonlinearSystem } from './system.js';

/** The band holds the unknowns whose residual is this many times the goal, and some layers round them. */
const NOTABLE = 15;
const LAYERS = 5;
/** Anderson combines the results of this many sweeps at a time, which have by then smoothed the kinks. */
const SWEEPS_PER_STEP = 30;
const MOST_DEPTH = 30;
/** The history may hold this many numbers. */
const MOST_HISTORY = 2e7;

function bandPlaces(
  { order, start, neighbours, inverseDiagonal }: SweepGraph,
  r: Float64Array,
  least: number,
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
  return places.subarray(0, band.list(places));
}

/**
 * Sweeps with Anderson acceleration, on the band where the residual is. A sharp limiter can have a
 * solution that repels every damped iteration, which then circles it for ever. Anderson finds the
 * centre of the circle, if the map stays the same: so the band and the damping are held fixed.
 */
export class BandIteration {
  private readonly places: Int32Array;
  private readonly rows: Int32Array;
  private readonly delta: Float64Array;
  private readonly mixer: AndersonMixer;

  constructor(
    private readonly system: NonlinearSystem,
    private readonly graph: SweepGraph,
    r: Float64Array,
    goal: number,
    private readonly damping: number,
  ) {
    this.places = bandPlaces(graph, r, NOTABLE * goal);
    this.rows = this.places.map((p) => graph.order[p]);
    this.delta = new Float64Array(graph.order.length);
    this.mixer = new AndersonMixer(
      Math.min(MOST_DEPTH, Math.ceil(MOST_HISTORY / (2 * this.rows.length))),
      1,
    );
  }

  /** The work of a step, in whole residuals. */
  get stepWork(): number {
    return (SWEEPS_PER_STEP * this.rows.length) / this.graph.order.length;
  }

  /** Advances `u` in place. `r` is scratch space. */
  step(u: Float64Array, r: Float64Array): void {
    const { rows } = this;
    const before = new Float64Array(rows.length).map((_, k) => u[rows[k]]);
    for (let sweep = 0; sweep < SWEEPS_PER_STEP; sweep++) this.sweep(u, r);
    const mixed = this.mixer.next(
      before,
      before.map((value, k) => u[rows[k]] - value),
    );
    for (let k = 0; k < rows.length; k++) u[rows[k]] = mixed[k];
  }

  private sweep(u: Float64Array, r: Float64Array): void {
    const { places, rows, delta, damping } = this;
    const { start, split, neighbours, shares, inverseDiagonal } = this.graph;
    this.system.partialResidual!(u, rows, r);
    for (let m = 0; m < places.length; m++) {
      const p = places[m];
      let correction = r[rows[m]] * inverseDiagonal[p];
      for (let k = start[p]; k < split[p]; k++) correction += shares[k] * delta[neighbours[k]];
      delta[p] = correction;
      u[rows[m]] += damping * correction;
    }
  }
}
