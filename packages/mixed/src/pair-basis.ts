import type { Cell } from '@fem/assembly';
import { AXES, derivativeOf, sample } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import type { Pair } from './pair.js';

/** Adds weight · test_i · trial_j to the row-major matrix. */
export function addProduct(
  matrix: Float64Array,
  weight: number,
  test: Float64Array,
  trial: Float64Array,
): void {
  const n = test.length;
  for (let i = 0; i < n; i++) {
    const w = weight * test[i];
    if (w !== 0) for (let j = 0; j < n; j++) matrix[i * n + j] += w * trial[j];
  }
}

/** Adds weight · test to the load. */
export function addLoad(load: Float64Array, weight: number, test: Float64Array): void {
  for (let i = 0; i < test.length; i++) load[i] += weight * test[i];
}

/** The basis functions (v, p) of a pair at one point. Each array has a number for each function. */
export class PairBasis {
  /** One array for each dimension. */
  readonly v: Float64Array[];
  readonly gradient: Float64Array[];
  readonly velocity: Float64Array[];
  readonly p: Float64Array;
  readonly div: Float64Array;
  /** v·n, on a side. */
  readonly normal: Float64Array;
  /** At each point, what multiplies p beside div v: the reaction, and div b as the form needs it. */
  readonly reaction: Float64Array;
  private readonly evaluateFlux: (q: number) => void;
  private readonly scratch: Float64Array;
  private readonly slopes: Float64Array[];

  constructor(
    private readonly pair: Pair,
    private readonly cell: Cell,
  ) {
    const d = cell.shape.dimension;
    const { data, values } = cell;
    const make = (): Float64Array => new Float64Array(pair.size);
    const [x, y, z] = [make(), make(), make()];
    [this.p, this.div, this.normal] = [make(), make(), make()];
    this.v = [x, y, z].slice(0, d);
    this.gradient = this.v.map(make);
    this.velocity = [data.bx, data.by, data.bz];
    this.slopes = [values.gradX, values.gradY, values.gradZ];
    this.reaction = new Float64Array(values.pointCount);
    this.scratch = new Float64Array(values.pointCount);
    this.evaluateFlux = pair.flux.basis(cell, { x, y, z, div: this.div });
  }

  /** Fills `reaction` for the current cell, whose coefficients must have been evaluated. */
  prepare(): void {
    const { reaction, scratch } = this;
    const { data, points, model } = this.cell;
    if (data.eps.includes(0))
      throw new FemError(
        'unsupported',
        `A mixed method needs a diffusion above 0, but it is 0 in cell ${points.cell}.`,
      );
    reaction.set(data.reaction);
    const share = Number(model.isConservative) - Number(this.pair.isTotal);
    for (let m = 0; m < this.v.length && share !== 0 && data.varies; m++) {
      sample(derivativeOf(data.material.velocity[m], AXES[m]), points, scratch);
      addLoad(reaction, share, scratch);
    }
  }

  evaluateAt(q: number): void {
    const { v, p, gradient, normal, slopes } = this;
    const { values } = this.cell;
    const { flux, scalar } = this.pair;
    this.evaluateFlux(q);
    if (scalar.size === 1) p[flux.size] = 1;
    for (let i = 0; i < scalar.size && scalar.size > 1; i++) {
      p[flux.size + i] = values.phi[q * scalar.size + i];
      for (let m = 0; m < v.length; m++)
        gradient[m][flux.size + i] = slopes[m][q * values.gradStride + i];
    }
    if (!values.quadrature.normal) return;
    normal.fill(0);
    for (let m = 0; m < v.length; m++) addLoad(normal, values.normal[3 * q + m], v[m]);
  }

  /** Writes a·v_m + b·p + c·∂_m p to `out`, and returns it. */
  mix(m: number, a: number, b: number, c: number, out: Float64Array): Float64Array {
    const { v, p, gradient } = this;
    for (let i = 0; i < out.length; i++) out[i] = a * v[m][i] + b * p[i] + c * gradient[m][i];
    return out;
  }

  /** Writes div v + reaction·p at point q to `out`, and returns it. */
  balance(q: number, out: Float64Array): Float64Array {
    out.set(this.div);
    addLoad(out, this.reaction[q], this.p);
    return out;
  }

  /** Adds b·∇p at point q to `out`. */
  addConvection(q: number, out: Float64Array): void {
    for (let m = 0; m < this.v.length; m++) addLoad(out, this.velocity[m][q], this.gradient[m]);
  }
}
