import type { ReferenceCell } from '@fem/mesh';
import { cellQuadrature, CellValues, tabulate, type Quadrature } from '@fem/spaces';
import type { Model } from './model.js';
import { PointBuffer } from './point-buffer.js';
import { Samples } from './samples.js';

/**
 * What a term sees of the current cell, or of one side of it: the basis and the coefficients at the
 * quadrature points, the iterate, and the local system to add to. One object visits many cells.
 */
export class Cell {
  readonly values: CellValues;
  readonly points: PointBuffer;
  readonly data: Samples;
  /** The iterate's coefficients on this cell. */
  readonly u: Float64Array;
  /** The whole iterate, for a term that looks into neighbouring cells. */
  iterate: Float64Array | undefined;
  /** Row-major, one row for each test function. */
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  /** On a side: its place in the list of facets being visited. */
  facet = -1;

  private arePointsMapped = false;
  private centreCell: Cell | undefined;
  private readonly centreWeights: Float64Array;

  /** `degree` takes the basis of another degree than the space's. */
  constructor(
    readonly model: Model,
    readonly shape: ReferenceCell,
    quadrature: Quadrature,
    degree = model.space.degree,
  ) {
    const { space, time } = model;
    this.values = new CellValues(space, shape, quadrature, degree);
    const { pointCount, dofCount, map, element } = this.values;
    const { x, y, z } = map;
    this.points = new PointBuffer(space.mesh, pointCount, time, {
      x,
      y,
      z,
      reference: quadrature.points,
    });
    this.data = new Samples(this.points);
    this.u = new Float64Array(dofCount);
    this.matrix = new Float64Array(dofCount * dofCount);
    this.load = new Float64Array(dofCount);
    this.centreWeights = tabulate(element, cellQuadrature(shape, 0).points).values;
    if (pointCount === 1 && degree === 1 && !quadrature.normal) this.centreCell = this;
  }

  /** Moves to a cell, and takes its part of the iterate. Call `evaluate` before reading `data`. */
  moveTo(cell: number, iterate?: Float64Array): void {
    this.values.moveTo(cell);
    this.points.cell = cell;
    this.arePointsMapped = false;
    this.iterate = iterate;
    if (iterate) this.values.gather(iterate, this.u);
  }

  /** Fills in the positions of `points`. */
  mapPoints(): void {
    if (!this.arePointsMapped) this.values.map.mapPoints();
    this.arePointsMapped = true;
  }

  /** Evaluates the coefficients, with the iterate `u` as it now is. */
  evaluate(): void {
    const { values, points } = this;
    if (this.model.isNonlinear) {
      for (let q = 0; q < points.count; q++) points.u[q] = values.valueAt(q, this.u);
    }
    this.sampleMaterial();
  }

  private sampleMaterial(): void {
    const { materials, materialOfCell } = this.model;
    if (!this.data.use(materials[materialOfCell ? materialOfCell[this.points.cell] : 0])) return;
    this.mapPoints();
    this.data.evaluate();
  }

  /** The coefficients and the degree-1 basis at the barycentre, as point 0 of another `Cell`. */
  centre(): Cell {
    const centre = (this.centreCell ??= new Cell(
      this.model,
      this.shape,
      cellQuadrature(this.shape, 0),
      1,
    ));
    if (centre === this) return this;
    if (centre.values.cell !== this.values.cell) centre.moveTo(this.values.cell);
    if (this.model.isNonlinear) {
      centre.points.u[0] = this.u.reduce((sum, value, i) => sum + value * this.centreWeights[i], 0);
    }
    centre.sampleMaterial();
    return centre;
  }
}
