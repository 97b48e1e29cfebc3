import { CoefficientError, type Model } from '@fem/assembly';
import { maxAbs } from '@fem/core';
import { eno2, eno3, upwind } from './eno.js';
import { gridOf, type Grid } from './grid.js';
import { NodalData } from './nodal-data.js';
import { refusal } from './obstacle.js';
import type { Settings } from './options.js';
import type { Reconstruction } from './row.js';
import type { Sampled } from './sampled.js';
import { Sweep } from './sweep.js';
import { weno } from './weno.js';

function reconstructionOf(settings: Settings): Reconstruction {
  const { convection, order, weightPower, weightEpsilon } = settings;
  if (convection === 'weno') return weno(weightPower, weightEpsilon);
  return convection === 'upwind' ? upwind : order === 2 ? eno2 : eno3;
}

/** The right-hand side of du/dt = F(t, u) on one grid, after John and Novo (2012). */
export class Operator {
  readonly grid: Grid;
  /** The longest step with which the upwind scheme keeps the bounds, as of the last `update`. */
  stepLimit = Infinity;
  /** As of the last `update`, max |u| rises no faster than `feed + growth max |u|`. */
  feed = 0;
  growth = 0;

  private readonly data: NodalData;
  private readonly sweeps: Sweep[];
  /** The data behind `gain − loss u`, the terms that involve no neighbour. */
  private readonly local: Sampled[];
  private readonly gain: Float64Array;
  private readonly loss: Float64Array;
  private readonly rates: Float64Array;
  private readonly hasUnitCapacity: boolean;
  private isTransportOnly = false;
  /** Only if the local terms depend on u: a nearby u. */
  private readonly nearby: Float64Array | undefined;

  constructor(
    readonly model: Model,
    settings: Settings,
  ) {
    const grid = gridOf(model.space);
    if (typeof grid === 'string') throw refusal(grid);
    this.grid = grid;
    const data = (this.data = new NodalData(grid, model, settings.mask));
    const reconstruct = reconstructionOf(settings);
    this.sweeps = grid.axes.map((axis) => new Sweep(axis, reconstruct, model.space.dofCount));
    const make = (): Float64Array => new Float64Array(model.space.dofCount);
    [this.gain, this.loss, this.rates] = [make(), make(), make()];
    this.local = [data.source, data.reaction, data.natural.value, data.natural.coefficient];
    this.nearby = this.local.some(({ usesSolution }) => usesSolution) ? make() : undefined;
    this.hasUnitCapacity = model.materials.every(({ capacity }) => capacity.constant === 1);
  }

  /** Gives the fixed nodes their values at this time. Returns the largest magnitude among them. */
  impose(time: number, u: Float64Array): number {
    const { fixed, dirichlet } = this.data;
    const { values } = dirichlet;
    dirichlet.update(time, u);
    let size = 0;
    for (let k = 0; k < fixed.length; k++) {
      size = Math.max(size, Math.abs((u[fixed[k]] = values[fixed[k]])));
    }
    return size;
  }

  /** Evaluates the data that have changed, and with them `stepLimit`, `feed` and `growth`. */
  update(time: number, u: Float64Array): void {
    const { velocity, diffusion, capacity, natural } = this.data;
    let hasChanged = capacity.update(time, u);
    let flowHasChanged = false;
    for (let m = 0; m < this.sweeps.length; m++) {
      if (diffusion[m].update(time, u)) {
        this.sweeps[m].setDiffusion(diffusion[m].values);
        hasChanged = true;
      }
      if (!velocity[m].update(time, u)) continue;
      this.sweeps[m].setVelocity(velocity[m].values);
      flowHasChanged = true;
    }
    const reason = flowHasChanged && natural.obstacle(velocity);
    if (reason) throw refusal(`${reason} (at t = ${+time.toPrecision(6)})`);
    const isProbed = this.nearby !== undefined && this.probe(time, u, this.nearby);
    if (this.updateLocal(time, u, flowHasChanged) || hasChanged) this.measure(u, isProbed);
  }

  /** Writes F(time, u) to `out`, which is not `u`. It is 0 at the fixed nodes. */
  apply(time: number, u: Float64Array, out: Float64Array): void {
    this.update(time, u);
    const { gain, loss, sweeps } = this;
    const { fixed, capacity } = this.data;
    if (this.isTransportOnly) out.fill(0);
    else for (let i = 0; i < out.length; i++) out[i] = gain[i] - loss[i] * u[i];
    for (let m = 0; m < sweeps.length; m++) sweeps[m].addTo(out, u);
    if (!this.hasUnitCapacity) for (let i = 0; i < out.length; i++) out[i] /= capacity.values[i];
    for (let k = 0; k < fixed.length; k++) out[fixed[k]] = 0;
  }

  private updateLocal(time: number, u: Float64Array, hasChanged: boolean): boolean {
    const { local, gain, loss, data } = this;
    for (let k = 0; k < local.length; k++) if (local[k].update(time, u)) hasChanged = true;
    if (!hasChanged) return false;
    gain.set(data.source.values);
    loss.set(data.reaction.values);
    data.natural.addTo(gain, loss, data.velocity);
    this.isTransportOnly = maxAbs(gain) === 0 && maxAbs(loss) === 0;
    return true;
  }

  /**
   * Puts the local terms at a nearby u into `rates`. Their difference quotient shows a stiffness
   * that `loss` does not, such as that of a source −1000 u. Returns false if they have no value there.
   */
  private probe(time: number, u: Float64Array, nearby: Float64Array): boolean {
    const { gain, loss, rates } = this;
    const size = maxAbs(u) || 1;
    for (let i = 0; i < u.length; i++) {
      const isLow = u[i] >= 0 ? u[i] < size / 2 : u[i] < -size / 2;
      nearby[i] = u[i] + (isLow ? 1e-6 : -1e-6) * size;
    }
    try {
      this.updateLocal(time, nearby, true);
    } catch (error) {
      if (error instanceof CoefficientError && error.dependsOnIterate) return false;
      throw error;
    }
    for (let i = 0; i < u.length; i++) rates[i] = gain[i] - loss[i] * nearby[i];
    return true;
  }

  private measure(u: Float64Array, isProbed: boolean): void {
    const { gain, loss, rates, nearby, sweeps } = this;
    const { isFixed, capacity } = this.data;
    for (let i = 0; i < u.length; i++) {
      const slope = isProbed ? (gain[i] - loss[i] * u[i] - rates[i]) / (nearby![i] - u[i]) : 0;
      rates[i] = Math.max(loss[i], slope, 0);
    }
    for (let m = 0; m < sweeps.length; m++) sweeps[m].addRates(rates);
    let fastest = 0;
    let feed = 0;
    let growth = 0;
    for (let i = 0; i < u.length; i++) {
      if (isFixed[i]) continue;
      const mobility = 1 / capacity.values[i];
      fastest = Math.max(fastest, rates[i] * mobility);
      feed = Math.max(feed, Math.abs(gain[i]) * mobility);
      growth = Math.max(growth, -loss[i] * mobility);
    }
    this.stepLimit = 1 / fastest;
    this.feed = feed;
    this.growth = growth;
  }
}
