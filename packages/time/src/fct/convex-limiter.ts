import { localExtrema, type EdgeFluxes, type EdgeList } from '@fem/afc/parts';
import type { Operator } from './operator.js';

/** A time level as the limiter sees it. `weight` is θΔt or (1 − θ)Δt. */
export interface BarLevel {
  readonly operator: Operator;
  readonly u: Float64Array;
  readonly weight: number;
}

/**
 * The monolithic convex limiter: a flux may move the bar states of its edge as far as the local
 * extrema. See Heydari (2024), "Development and analysis of monotone numerical schemes", chapter 1.
 * That uses the new level alone, which bounds backward Euler. Here each level lends its room in
 * proportion to its weight, which bounds every θ.
 */
export class ThetaConvexLimiter {
  private readonly extrema: Float64Array;
  /** Four numbers an edge: how much i may lose and gain by it, and how much j may. */
  private readonly room: Float64Array;
  private readonly oldRoom: Float64Array;

  constructor(
    private readonly edges: EdgeList,
    private readonly fixed: Uint8Array,
  ) {
    this.extrema = new Float64Array(2 * fixed.length);
    this.room = new Float64Array(4 * edges.ends.length);
    this.oldRoom = this.room.slice();
  }

  setOldLevel(level: BarLevel): void {
    this.addRoom(level, this.oldRoom.fill(0));
  }

  /** Adds the clipped fluxes to `out`. With a `state`, those that would flatten it are dropped. */
  addLimited(raw: EdgeFluxes, level: BarLevel, out: Float64Array, state?: Float64Array): void {
    const { weight, u, oldWeight, old } = raw;
    const { room, fixed } = this;
    const { start, ends } = this.edges;
    room.set(this.oldRoom);
    this.addRoom(level, room);
    for (let i = 0, e = 0; i < out.length; i++) {
      for (; e < start[i + 1]; e++) {
        const j = ends[e];
        const f = weight[e] * (u[i] - u[j]) - oldWeight[e] * (old[i] - old[j]);
        if (state && f * (state[i] - state[j]) < 0) continue;
        const gains = +(f > 0);
        let size = Math.abs(f);
        if (!fixed[i]) size = Math.min(size, room[4 * e + gains]);
        if (!fixed[j]) size = Math.min(size, room[4 * e + 3 - gains]);
        out[i] += gains ? size : -size;
        out[j] -= gains ? size : -size;
      }
    }
  }

  private addRoom({ operator, u, weight }: BarLevel, room: Float64Array): void {
    const { extrema, edges } = this;
    const { start, ends, entries, mirrors } = edges;
    const { diffusion } = operator;
    const k = operator.convection!.values;
    localExtrema(edges, u, extrema);
    for (let i = 0, e = 0; i < u.length; i++) {
      for (; e < start[i + 1]; e++) {
        const j = ends[e];
        const d = diffusion[e];
        // 2d times the distance from each end's own value to its bar state.
        const fromI = (d - k[entries[e]]) * (u[j] - u[i]);
        const fromJ = (d - k[mirrors[e]]) * (u[i] - u[j]);
        room[4 * e] += weight * (2 * d * (u[i] - extrema[2 * i]) + fromI);
        room[4 * e + 1] += weight * (2 * d * (extrema[2 * i + 1] - u[i]) - fromI);
        room[4 * e + 2] += weight * (2 * d * (u[j] - extrema[2 * j]) + fromJ);
        room[4 * e + 3] += weight * (2 * d * (extrema[2 * j + 1] - u[j]) - fromJ);
      }
    }
  }
}
