import { assemble, type Assembled, type Model, type Terms } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import type { SparseMatrix } from '@fem/core';
import type { DiscreteSystem, SystemFrame } from '@fem/solvers';
import { ConvexLimiter } from './convex-limiter.js';
import { edgeSystem, type EdgeSystem } from './edge-system.js';
import { onSlopedEdges, withDiffusion } from './edges.js';
import { lowOrderLimiter } from './limiter.js';
import { RowBuilder } from './row-builder.js';
import { discretize, systemOfScheme } from './scheme-system.js';
import { Scheme } from './scheme.js';

/** The equations (A + D) u = g + Σ_j f*_ij, with the fluxes |d_ij| (u_i − u_j) clipped. */
class ConvexScheme extends Scheme {
  constructor(
    system: Assembled,
    fixed: Uint8Array,
    private readonly limiter: ConvexLimiter,
  ) {
    super(system, fixed);
    this.preservesLinears = true;
  }

  on(system: Assembled): Scheme {
    return new ConvexScheme(system, this.fixed, this.limiter);
  }

  detect(i: number, u: Float64Array): void {
    this.limiter.detect(i, u);
  }

  /** f*_ij − f_ij: the diffusive flux that entry k keeps. */
  private keptFlux(k: number, i: number, rise: number): number {
    const flux = -this.limiter.diffusion[k] * rise;
    return this.limiter.clip(flux, k, i, rise) - flux;
  }

  protected rowResidual(i: number, u: Float64Array): number {
    const { rowStart, columns, values } = this.matrix;
    let sum = this.load[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const uj = u[columns[k]];
      sum += this.keptFlux(k, i, uj - u[i]) - values[k] * uj;
    }
    return sum;
  }

  protected withAllDiffusion(): SparseMatrix {
    return withDiffusion(this.matrix, this.limiter.diffusion);
  }

  weights(u: Float64Array): SparseMatrix {
    this.detectAll(u);
    return onSlopedEdges(
      this.matrix,
      u,
      (k, i, j) => this.keptFlux(k, i, u[j] - u[i]) / (u[j] - u[i]),
    );
  }

  frozenMatrix(u: Float64Array): SparseMatrix {
    return withDiffusion(this.matrix, this.weights(u).values);
  }

  jacobian(u: Float64Array): SparseMatrix {
    const { rowStart, columns, values } = this.matrix;
    const rows = new RowBuilder(u.length, 2 * columns.length);
    this.detectAll(u);
    for (let i = 0; i < u.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        rows.add(columns[k], values[k]);
        if (this.limiter.diffusion[k] > 0) this.differentiateEdge(k, i, u, rows);
      }
      rows.endRow();
    }
    return rows.finish();
  }

  /** Adds the derivative of f_ij − f*_ij, which is linear once it is known which limit holds. */
  private differentiateEdge(k: number, i: number, u: Float64Array, rows: RowBuilder): void {
    const { limiter } = this;
    const j = this.matrix.columns[k];
    const d = limiter.diffusion[k];
    const rise = u[j] - u[i];
    let weight = d;
    // Where u is flat the limiter has no derivative; the full diffusion is the stable choice.
    if (rise !== 0) {
      if (this.keptFlux(k, i, rise) === 0) return;
      const sign = rise < 0 ? 1 : -1;
      const isOwn = limiter.ownLimit(k, i, sign, rise) <= limiter.counterLimit(k, j, sign, rise);
      const extreme = limiter.extremes[isOwn ? 2 * i + +(sign < 0) : 2 * j + +(sign > 0)];
      weight += isOwn ? limiter.ownSlope[k] : limiter.counterSlope[k];
      rows.add(isOwn ? i : extreme, 2 * d);
      rows.add(isOwn ? extreme : j, -2 * d);
    }
    rows.add(i, weight);
    rows.add(j, -weight);
  }
}

/** An assembled system with monolithic convex limiting of the part `transport` of its matrix. */
export function convexCorrected(
  { matrix, load, ...frame }: SystemFrame & Assembled,
  transport: SparseMatrix,
): DiscreteSystem {
  const limiter = new ConvexLimiter(transport);
  return systemOfScheme(
    frame,
    new ConvexScheme({ matrix, load }, frame.constraints.fixed, limiter),
  );
}

/** The system of some terms with monolithic convex limiting. */
export function convexSystem(model: Model, terms: Terms): EdgeSystem & { model: Model } {
  // All but the diffusion is limited: Robin terms and a consistent reaction break the bounds too.
  const transport = withOnly(model, 'velocity', 'reaction');
  const { system, schemeAt } = discretize(model, {
    terms,
    scheme(assembled, iterate) {
      const limiter = new ConvexLimiter(assemble(transport, terms, iterate).matrix);
      return new ConvexScheme(assembled, model.constraints.fixed, limiter);
    },
    start: () => edgeSystem(model, terms, lowOrderLimiter),
  });
  return { ...system, edgeWeights: (u) => schemeAt(u).weights(u) };
}
