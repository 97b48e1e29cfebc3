import { localExtrema, type EdgeFluxes, type EdgeList } from './zalesak-edges.js';

/** Values that differ by less than this part of the largest leave a flux no room but rounding. */
const FLAT = 1e-14;

/**
 * The limiter of Zalesak (1979), "Fully multidimensional flux-corrected transport algorithms for
 * fluids". Its fluxes sum to zero, and keep each free node within the range of its neighbours.
 */
export class ZalesakLimiter {
  /** Two numbers a node, for losses and for gains: |Q|; and |P|, which then turns into R. */
  private readonly room: Float64Array;
  private readonly shares: Float64Array;
  private readonly fluxes: Float64Array;
  /** The nodes at or next to which the state is not flat. No other edge is visited. */
  private readonly active: Int32Array;
  private activeCount = 0;
  private readonly isActive: Uint8Array;
  private state: Float64Array;

  /** With `prelimit`, fluxes that would flatten the state are dropped. Fixed nodes limit nothing. */
  constructor(
    private readonly edges: EdgeList,
    private readonly fixed: Uint8Array,
    private readonly prelimit = true,
  ) {
    this.room = new Float64Array(2 * fixed.length);
    this.shares = new Float64Array(2 * fixed.length);
    this.fluxes = new Float64Array(edges.ends.length);
    this.active = new Int32Array(fixed.length);
    this.isActive = new Uint8Array(fixed.length);
    this.state = new Float64Array(fixed.length);
  }

  /** Takes the bounds from a low-order state, which it goes on reading, and the lumped masses. */
  setBounds(state: Float64Array, masses: Float64Array): void {
    const { room, active, isActive, edges } = this;
    const { rowCount, rowStart, columns } = edges.pattern;
    this.state = state;
    localExtrema(edges, state, room);
    let size = 0;
    for (let i = 0; i < rowCount; i++) if (Math.abs(state[i]) > size) size = Math.abs(state[i]);
    isActive.fill(0);
    for (let i = 0; i < rowCount; i++) {
      const below = state[i] - room[2 * i];
      const above = room[2 * i + 1] - state[i];
      room[2 * i] = masses[i] * below;
      room[2 * i + 1] = masses[i] * above;
      if (below + above <= FLAT * size) continue;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) isActive[columns[k]] = 1;
    }
    let count = 0;
    for (let i = 0; i < rowCount; i++) if (isActive[i]) active[count++] = i;
    this.activeCount = count;
  }

  /** Adds Σ_j α_ij f_ij to `out[i]`. */
  addLimited(raw: EdgeFluxes, out: Float64Array): void {
    this.sumFluxes(raw);
    this.findShares();
    const { active, activeCount, shares, fluxes } = this;
    const { start, ends } = this.edges;
    for (let place = 0; place < activeCount; place++) {
      const i = active[place];
      let sum = 0;
      for (let e = start[i], end = start[i + 1]; e < end; e++) {
        const j = ends[e];
        const f = fluxes[e];
        const gains = +(f > 0);
        const own = shares[2 * i + gains];
        const other = shares[2 * j + 1 - gains];
        // The smaller share, exactly, and with no branch to mispredict.
        const isOwn = +(own < other);
        const limited = f * (isOwn * own + (1 - isOwn) * other);
        sum += limited;
        out[j] -= limited;
      }
      out[i] += sum;
    }
  }

  private sumFluxes({ weight, u, oldWeight, old }: EdgeFluxes): void {
    const { active, activeCount, shares, fluxes, state } = this;
    const { start, ends } = this.edges;
    const least = this.prelimit ? 0 : -Infinity;
    shares.fill(0);
    for (let place = 0; place < activeCount; place++) {
      const i = active[place];
      const ui = u[i];
      const oldI = old[i];
      const stateI = state[i];
      let losses = 0;
      let gains = 0;
      for (let e = start[i], end = start[i + 1]; e < end; e++) {
        const j = ends[e];
        const raw = weight[e] * (ui - u[j]) - oldWeight[e] * (oldI - old[j]);
        const f = raw * +(raw * (stateI - state[j]) >= least);
        const gain = 0.5 * (f + Math.abs(f));
        fluxes[e] = f;
        gains += gain;
        losses += gain - f;
        shares[2 * j] += gain;
        shares[2 * j + 1] += gain - f;
      }
      shares[2 * i] += losses;
      shares[2 * i + 1] += gains;
    }
  }

  /** At a node that is not active both shares end as 0, as good as its room. */
  private findShares(): void {
    const { shares, room, fixed, isActive } = this;
    for (let i = 0; i < fixed.length; i++) {
      for (let k = 2 * i; k < 2 * i + 2; k++) {
        if (fixed[i]) shares[k] = 1;
        else if (!isActive[i]) shares[k] = 0;
        else shares[k] = shares[k] > room[k] ? room[k] / shares[k] : 1;
      }
    }
  }
}
