import { localExtrema, type EdgeFluxes, type EdgeList } from '@fem/afc/parts';
import { maxAbs } from '@fem/core';
import { recall } from '../recall.js';
import { withKernels, type EdgeArguments } from './kernels.js';

/** Values that differ by less than this part of the largest leave a flux no room but rounding. */
const FLAT = 1e-14;

function limiterMemory({ start, ends }: EdgeList) {
  const [nodes, edges] = [start.length - 1, ends.length];
  const ofNodes = { u: nodes, old: nodes, state: nodes, out: nodes };
  const ofEdges = { weight: edges, oldWeight: edges, fluxes: edges };
  // Two numbers a node, for losses and for gains: |Q|; and |P|, which then turns into R.
  const ofPairs = { room: 2 * nodes, shares: 2 * nodes };
  // `active` lists the nodes at or next to which the state is not flat. No other edge is visited.
  const integers = { start: nodes + 1, ends: edges, active: nodes };
  const memory = withKernels({ ...ofNodes, ...ofEdges, ...ofPairs }, integers);
  memory.arrays.start.set(start);
  memory.arrays.ends.set(ends);
  return memory;
}

/**
 * The limiter of Zalesak (1979), "Fully multidimensional flux-corrected transport algorithms for
 * fluids". Its fluxes sum to zero, and keep each free node within the range of its neighbours.
 */
export class ZalesakLimiter {
  private readonly memory: ReturnType<typeof limiterMemory>;
  private readonly isActive: Uint8Array;
  private activeCount = 0;
  private readonly useWeights = recall((weight: Float64Array, oldWeight: Float64Array) => {
    this.memory.arrays.weight.set(weight);
    this.memory.arrays.oldWeight.set(oldWeight);
  });

  /** With `prelimit`, fluxes that would flatten the state are dropped. Fixed nodes limit nothing. */
  constructor(
    private readonly edges: EdgeList,
    private readonly fixed: Uint8Array,
    private readonly prelimit = true,
  ) {
    this.memory = limiterMemory(edges);
    this.isActive = new Uint8Array(fixed.length);
  }

  /** Takes the bounds from a low-order state and the lumped masses. */
  setBounds(state: Float64Array, masses: Float64Array): void {
    const { isActive, edges, fixed } = this;
    const { room, active } = this.memory.arrays;
    const { rowCount, rowStart, columns } = edges.pattern;
    this.memory.arrays.state.set(state);
    localExtrema(edges, state, room);
    const flat = FLAT * maxAbs(state);
    isActive.fill(0);
    for (let i = 0; i < rowCount; i++) {
      const below = state[i] - room[2 * i];
      const above = room[2 * i + 1] - state[i];
      room[2 * i] = masses[i] * below;
      room[2 * i + 1] = masses[i] * above;
      if (below + above <= flat) continue;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) isActive[columns[k]] = 1;
    }
    let count = 0;
    for (let i = 0; i < rowCount; i++) {
      if (isActive[i]) active[count++] = i;
      if (fixed[i] || !isActive[i]) room[2 * i] = room[2 * i + 1] = fixed[i] ? Infinity : 0;
    }
    this.activeCount = count;
  }

  /** Adds Σ_j α_ij f_ij to `out[i]`. Weights are known by their arrays, which must not change. */
  addLimited(raw: EdgeFluxes, out: Float64Array): void {
    const { kernels, arrays } = this.memory;
    const { active, start, ends, fluxes, shares, room, weight, u, oldWeight, old, state } = arrays;
    this.useWeights(raw.weight, raw.oldWeight);
    u.set(raw.u);
    old.set(raw.old);
    arrays.out.set(out);
    shares.fill(0);
    const edges: EdgeArguments = [
      this.activeCount,
      active.byteOffset,
      start.byteOffset,
      ends.byteOffset,
      fluxes.byteOffset,
      shares.byteOffset,
    ];
    kernels.sumFluxes(
      ...edges,
      weight.byteOffset,
      u.byteOffset,
      oldWeight.byteOffset,
      old.byteOffset,
      state.byteOffset,
      this.prelimit ? 0 : -Infinity,
    );
    kernels.findShares(out.length, shares.byteOffset, room.byteOffset);
    kernels.addLimited(...edges, arrays.out.byteOffset);
    out.set(arrays.out);
  }
}
