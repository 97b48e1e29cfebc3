import { SquareRoot } from '../penalty/spectrum.js';
import type { ElementValues } from './element-values.js';
import { Scratch } from './products.js';
import type { FluxProjections } from './projected-flux.js';

/** One element's basis on a face, as two rows a function: its values, and its diffusive flux (A∇φ)·n. */
export class Trace {
  entries: Float64Array = new Float64Array(0);
  dofCount = 0;
  /** b·n at each point, with this element's velocity. */
  crossing: Float64Array = new Float64Array(0);

  private readonly rows = new Scratch();
  private readonly crossings = new Scratch();
  /** Three numbers a point: An, or with a projected flux √A n. */
  private readonly directions = new Scratch();
  private readonly root = new SquareRoot();

  /** The coefficients must have been evaluated. `normal` has three numbers a point. */
  take(values: ElementValues, normal: Float64Array, projections?: FluxProjections): void {
    const { pointCount, dofCount } = values.basis;
    const { data } = values.cell;
    const { bx, by, bz } = data;
    this.dofCount = dofCount;
    this.entries = this.rows.reserve(2 * dofCount * pointCount);
    const crossing = (this.crossing = this.crossings.reserve(pointCount));
    const direction = this.directions.reserve(3 * pointCount);
    for (let q = 0, at = 0; q < pointCount; q++, at += 3) {
      const nx = normal[at];
      const ny = normal[at + 1];
      const nz = normal[at + 2];
      crossing[q] = bx[q] * nx + by[q] * ny + bz[q] * nz;
      if (projections) this.root.of(data, q).apply(nx, ny, nz, direction, at);
      else {
        direction[at] = data.diffusionBetween(q, 1, 0, 0, nx, ny, nz);
        direction[at + 1] = data.diffusionBetween(q, 0, 1, 0, nx, ny, nz);
        direction[at + 2] = data.diffusionBetween(q, 0, 0, 1, nx, ny, nz);
      }
    }
    if (projections) this.fillProjected(values, direction, projections);
    else this.fill(values, direction);
  }

  private fill({ basis }: ElementValues, direction: Float64Array): void {
    const { pointCount, dofCount, width, entries: from } = basis;
    const { entries } = this;
    for (let i = 0; i < dofCount; i++) {
      for (let q = 0; q < pointCount; q++) {
        const at = i * width * pointCount + q;
        let flux = direction[3 * q] * from[at + pointCount];
        if (width > 2) flux += direction[3 * q + 1] * from[at + 2 * pointCount];
        if (width > 3) flux += direction[3 * q + 2] * from[at + 3 * pointCount];
        entries[2 * i * pointCount + q] = from[at];
        entries[(2 * i + 1) * pointCount + q] = flux;
      }
    }
  }

  private fillProjected(
    { basis }: ElementValues,
    direction: Float64Array,
    projections: FluxProjections,
  ): void {
    const { pointCount, dofCount, width, entries: from } = basis;
    const { entries } = this;
    const moments = projections[basis.element];
    const lowerCount = moments.length / (dofCount * (width - 1));
    for (let i = 0; i < dofCount; i++) {
      for (let q = 0; q < pointCount; q++) {
        let flux = 0;
        for (let m = 0, at = i * (width - 1) * lowerCount; m < width - 1; m++) {
          let component = 0;
          for (let k = 0; k < lowerCount; k++)
            component += moments[at++] * from[k * width * pointCount + q];
          flux += direction[3 * q + m] * component;
        }
        entries[2 * i * pointCount + q] = from[i * width * pointCount + q];
        entries[(2 * i + 1) * pointCount + q] = flux;
      }
    }
  }
}
