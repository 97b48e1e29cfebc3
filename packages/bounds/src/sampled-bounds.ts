import type { Cell } from '@fem/assembly';
import { sample } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import type { BoundFields } from './bound-fields.js';

/** The two bounds at the points of a cell or side. */
export class SampledBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(
    private readonly cell: Cell,
    private readonly fields: BoundFields,
  ) {
    this.lower = new Float64Array(cell.points.count).fill(-Infinity);
    this.upper = new Float64Array(cell.points.count).fill(Infinity);
  }

  evaluate(): void {
    const { cell, fields } = this;
    cell.mapPoints();
    if (fields[0]) sample(fields[0], cell.points, this.lower);
    if (fields[1]) sample(fields[1], cell.points, this.upper);
    for (let q = 0; q < cell.points.count; q++) {
      if (this.lower[q] > this.upper[q])
        throw this.refusal(q, 'No value lies within the bounds', 'Give the lower bound first.');
    }
  }

  /** An error about the bounds at point q, which it names between `fault` and `advice`. */
  refusal(q: number, fault: string, advice: string): FemError {
    const { x, y, z, mesh } = this.cell.points;
    const place = [x[q], y[q], z[q]].slice(0, mesh.dimension).map((v) => +v.toPrecision(6));
    return new FemError(
      'invalid-input',
      `${fault} [${this.lower[q]}, ${this.upper[q]}] at (${place.join(', ')}). ${advice}`,
    );
  }
}
