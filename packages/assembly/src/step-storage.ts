import type { Cell } from './cell.js';
import { sample, type Field } from './coefficient.js';
import { PointBuffer } from './point-buffer.js';
import type { Step } from './step.js';

/** What the time derivative adds to the reaction of a step, at the points of a cell. */
export class StepStorage {
  /** capacity/(θΔt), with the capacity of the time t + θΔt, as in the mass matrix. */
  readonly rate: Float64Array;
  private readonly points: PointBuffer;
  private constant: Field | undefined;

  /** `weight` stands for θΔt. */
  constructor(
    private readonly cell: Cell,
    { from, length, theta }: Step,
    private readonly weight = theta * length,
  ) {
    const { mesh, count } = cell.points;
    this.points = new PointBuffer(mesh, count, from + theta * length, cell.points);
    this.rate = new Float64Array(count);
  }

  /** Fills `rate` for the current cell, whose coefficients must have been evaluated. */
  evaluate(): Float64Array {
    const { cell, points, rate } = this;
    const { capacity } = cell.data.material;
    if (capacity === this.constant) return rate;
    this.constant = capacity.constant === undefined ? undefined : capacity;
    cell.mapPoints();
    points.cell = cell.points.cell;
    sample(capacity, points, rate);
    for (let q = 0; q < rate.length; q++) rate[q] /= this.weight;
    return rate;
  }
}
