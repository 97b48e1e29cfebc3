import type { Model } from '@fem/assembly';
import type { MeanFlow } from './flow.js';

/**
 * The triangles that touch the outflow Dirichlet boundary Γ. On them τ₀ is chosen so that
 * φ_i + τ₀ b·∇φ_i has integral zero for each free vertex i: Knobloch (2007), Fig. 6.
 * A corner is a vertex of a cell: 3·cell + its place in the cell. Side i lies opposite corner i.
 */
export class OutflowStrip {
  private readonly tau: Float64Array;
  private readonly dofs: Int32Array;
  private readonly fixed: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly flow: MeanFlow,
    private readonly alphaMin: number,
  ) {
    this.tau = flow.standard.slice();
    this.dofs = model.space.cellDofs;
    this.fixed = model.constraints.fixed;
  }

  /** τ₀ for every cell of the mesh. */
  fit(): Float64Array {
    const { dofs } = this;
    const isOnOutflow = this.outflowDofs();
    // For each dof on Γ, its corners in the cells that touch Γ nowhere else.
    const fans = new Map<number, number[]>();
    // The free corners of cells with two vertices on Γ.
    const tips: number[] = [];
    for (let k = 0; k < dofs.length; k += 3) {
      if (!(isOnOutflow[dofs[k]] || isOnOutflow[dofs[k + 1]] || isOnOutflow[dofs[k + 2]])) continue;
      const touching = [k, k + 1, k + 2].filter((corner) => isOnOutflow[dofs[corner]]);
      const free = this.freeCorners(k);
      if (free.length === 0) continue;
      if (touching.length === 2) tips.push(free[0]);
      else fans.set(dofs[touching[0]], [...(fans.get(dofs[touching[0]]) ?? []), touching[0]]);
    }
    for (const fan of fans.values()) this.fitFan(fan);
    for (const tip of tips) {
      const beside = othersOf(tip).flatMap((corner) => fans.get(dofs[corner]) ?? []);
      const shared = beside.flatMap((apex) => this.cornersAt(apex, dofs[tip]));
      this.balance(tip, sum(shared.map((corner) => this.defect(corner))));
    }
    return this.tau;
  }

  private outflowDofs(): Uint8Array {
    const { cells, sides, outerCount, conditions, conditionOf } = this.model.facets;
    const isOnOutflow = new Uint8Array(this.fixed.length);
    for (let f = 0; f < cells.length; f++) {
      if (conditions[conditionOf[f]]?.kind !== 'dirichlet') continue;
      const opposite = 3 * cells[f] + sides[f];
      const beta = this.flow.beta[opposite];
      // Flow that crosses an interior Dirichlet edge leaves one of its two cells.
      if (f < outerCount ? beta >= 0 : beta === 0) continue;
      for (const corner of othersOf(opposite)) isOnOutflow[this.dofs[corner]] = 1;
    }
    return isOnOutflow;
  }

  /** Fits the cells around one vertex of Γ, chain by chain, outwards from the root of each. */
  private fitFan(fan: readonly number[]): void {
    const waiting = new Set(fan);
    for (const seed of fan) {
      if (!waiting.has(seed)) continue;
      const chain = this.walk(seed, waiting);
      const root = this.rootOf(chain);
      const steepest = this.freeCorners(root).reduce((best, corner) =>
        this.flow.beta[corner] < this.flow.beta[best] ? corner : best,
      );
      this.balance(steepest, 0);
      this.walk(root, new Set(chain), (from, to) => this.balance(to, this.defect(from)));
    }
  }

  /** Takes the cells that free vertices link to `first` out of `waiting`, and returns them. */
  private walk(
    first: number,
    waiting: Set<number>,
    onLink?: (from: number, to: number) => void,
  ): number[] {
    const chain = [first];
    waiting.delete(first);
    for (const apex of chain) {
      for (const from of this.freeCorners(apex)) {
        for (const next of waiting) {
          const [to] = this.cornersAt(next, this.dofs[from]);
          if (to === undefined) continue;
          waiting.delete(next);
          chain.push(next);
          onLink?.(from, to);
        }
      }
    }
    return chain;
  }

  /** The cell that the upstream ray from the chain's vertex enters, or else comes closest to. */
  private rootOf(chain: readonly number[]): number {
    const { coordinates, cellVertices } = this.model.space.mesh;
    const { area, bx, by } = this.flow;
    const cells = chain.map(cellOf);
    const [x, y] = [bx, by].map((b) => -sum(cells.map((k) => area[k] * b[k])));
    const misses = chain.map((apex) => {
      const [first, second] = othersOf(apex).map((corner) => {
        const [ex, ey] = [0, 1].map(
          (m) =>
            coordinates[2 * cellVertices[corner] + m] - coordinates[2 * cellVertices[apex] + m],
        );
        return Math.atan2(x * ey - y * ex, x * ex + y * ey);
      });
      const enters = first * second <= 0 && Math.abs(first - second) < Math.PI;
      return enters ? 0 : Math.min(Math.abs(first), Math.abs(second));
    });
    return chain[misses.indexOf(Math.min(...misses))];
  }

  /** The integral of φ + τ₀ b·∇φ over a cell, for the function φ of a corner. */
  private defect(corner: number): number {
    const k = cellOf(corner);
    return this.flow.area[k] * (1 / 3 + this.tau[k] * this.flow.beta[corner]);
  }

  /** Sets τ₀ in a corner's cell so that its defect cancels `others`, as far as the limits allow. */
  private balance(corner: number, others: number): void {
    const { area, beta, standard } = this.flow;
    const k = cellOf(corner);
    if (!this.freeCorners(corner).some((free) => beta[free] < 0)) return;
    const wanted = beta[corner] === 0 ? Infinity : -(1 / 3 + others / area[k]) / beta[corner];
    this.tau[k] = Math.max(0, Math.min(wanted, (2 * standard[k]) / this.alphaMin));
  }

  private freeCorners(corner: number): number[] {
    return [corner, ...othersOf(corner)].filter((other) => !this.fixed[this.dofs[other]]);
  }

  private cornersAt(apex: number, dof: number): number[] {
    return othersOf(apex).filter((corner) => this.dofs[corner] === dof);
  }
}

const cellOf = (corner: number): number => Math.floor(corner / 3);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The other two corners of the same cell. */
function othersOf(corner: number): number[] {
  return [1, 2].map((step) => 3 * cellOf(corner) + ((corner + step) % 3));
}
