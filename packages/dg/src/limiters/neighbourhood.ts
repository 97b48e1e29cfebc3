import { maxAbs } from '@fem/core';
import { facetMidpoint, polytopeGeometry } from '@fem/mesh';
import type { ValuePool } from '../form/element-values.js';
import type { Faces } from '../form/faces.js';
import { Scratch } from '../form/products.js';
import { barePool, squareRule } from '../solution/measures.js';
import type { DgSpace } from '../space/space.js';

/** Without this slack, relative to the largest mean, rounding would mark the cells of a linear solution. */
const SLACK = 1e-11;

/** The unlimited function as a limiter sees it, on a plain mesh in 2D. Edge i of cell c has the slot 4c + i. */
export class Neighbourhood {
  readonly pool: ValuePool;
  readonly means: Float64Array;
  readonly tolerance: number;
  /** The cell across each edge, or -1. */
  readonly neighbours: Int32Array;
  /** Two numbers a slot, from the cell's centroid: to the edge's midpoint, and to the neighbour's centroid. */
  readonly toMidpoint: Float64Array;
  readonly toNeighbour: Float64Array;
  private readonly scratch = new Scratch();

  constructor(
    readonly space: DgSpace,
    { cells, sides }: Faces,
    readonly u: Float64Array,
  ) {
    const { mesh, measures, dofStart } = space;
    this.pool = barePool(space);
    this.means = measures.map((_, cell) => u[dofStart[cell]]);
    this.tolerance = SLACK * maxAbs(this.means);
    this.neighbours = new Int32Array(4 * mesh.cellCount).fill(-1);
    this.toMidpoint = new Float64Array(8 * mesh.cellCount);
    this.toNeighbour = new Float64Array(8 * mesh.cellCount);
    const { centroids } = polytopeGeometry(mesh);
    const midpoint = new Float64Array(2);
    cells.forEach((cell, k) => {
      if (cell < 0) return;
      facetMidpoint(mesh, cell, sides[k], midpoint);
      for (let m = 0; m < 2; m++)
        this.toMidpoint[8 * cell + 2 * sides[k] + m] = midpoint[m] - centroids[2 * cell + m];
    });
    // By way of the midpoint, so that it holds across periodic sides too.
    cells.forEach((cell, k) => {
      if (cell < 0 || cells[k ^ 1] < 0) return;
      const [slot, other] = [4 * cell + sides[k], 4 * cells[k ^ 1] + sides[k ^ 1]];
      this.neighbours[slot] = cells[k ^ 1];
      for (let m = 0; m < 2; m++)
        this.toNeighbour[2 * slot + m] =
          this.toMidpoint[2 * slot + m] - this.toMidpoint[2 * other + m];
    });
  }

  edgeCount(cell: number): number {
    return this.space.mesh.cellStart[cell + 1] - this.space.mesh.cellStart[cell];
  }

  /** True if a value lies between the mean of a cell and another. */
  passes(value: number, cell: number, other: number): boolean {
    const own = this.means[cell];
    return (
      value >= Math.min(own, other) - this.tolerance &&
      value <= Math.max(own, other) + this.tolerance
    );
  }

  /** The mean along an edge of the cell's own polynomial. The rule of degree 1 gives its midpoint value. */
  edgeMean(cell: number, edge: number, degree = squareRule(this.space, cell)): number {
    const { basis, cell: side } = this.pool.onSide(cell, edge, degree);
    const { dx } = side.values;
    const values = this.scratch.exactly(dx.length);
    basis.combine(this.u, basis.firstDof, values);
    let [sum, length] = [0, 0];
    for (let q = 0; q < dx.length; q++) {
      sum += values[q] * dx[q];
      length += dx[q];
    }
    return sum / length;
  }
}

/** A limiter's decision on a cell: undefined leaves it alone; otherwise the gradient that it keeps. */
export type Verdict = readonly [number, number] | undefined;

export const FLAT: Verdict = [0, 0];
