// Coupling terms are assembled anew in every sweep, thousands of times a run. So the assembly loop
// runs once, and what it finds of the geometry is kept for all quadrature points of the mesh.
import { forEachCell, type Cell, type Field, type Model } from '@fem/assembly';
import { cellPattern, sample } from '@fem/assembly/parts';
import { findEntry, withValues } from '@fem/core';
import { tabulate } from '@fem/spaces';
import { SYMMETRIC_PAIRS } from '@fem/spaces/parts';

/** The cells of one shape. Its points are numbered from `offset` on, cell by cell. */
export interface Block {
  readonly offset: number;
  readonly cellCount: number;
  /** For one cell. */
  readonly pointCount: number;
  readonly dofCount: number;
  /** The basis on the reference cell: one value, and three derivatives, a point and function. */
  readonly phi: Float64Array;
  readonly gradients: Float64Array;
  readonly dofs: Int32Array;
  /** Where each entry of each cell's matrix lies in the global one. */
  readonly slots: Int32Array;
  /** J⁻¹J⁻ᵀ, as `SYMMETRIC_PAIRS` orders it: for each point, or once a cell if `isStraight`. */
  readonly metric: Float64Array;
  readonly isStraight: boolean;
}

function emptyBlock({ values, shape, model }: Cell, offset: number): Block {
  const { pointCount, dofCount, phi, element, quadrature, gradStride } = values;
  const cellCount = model.space.mesh.cellShapes.reduce(
    (sum, code) => sum + +(code === shape.code),
    0,
  );
  const isStraight = gradStride === 0;
  return {
    offset,
    cellCount,
    pointCount,
    dofCount,
    phi,
    gradients: tabulate(element, quadrature.points).gradients,
    dofs: new Int32Array(cellCount * dofCount),
    slots: new Int32Array(cellCount * dofCount * dofCount),
    metric: new Float64Array(6 * cellCount * (isStraight ? 1 : pointCount)),
    isStraight,
  };
}

function takeMetric(
  { values }: Cell,
  { metric, isStraight, pointCount }: Block,
  place: number,
): void {
  const { inverse, isAffine } = values.map;
  const count = isStraight ? 1 : pointCount;
  for (let q = 0; q < count; q++) {
    for (let pair = 0; pair < 6; pair++) {
      const a = (isAffine ? 0 : 9 * q) + 3 * SYMMETRIC_PAIRS[pair][0];
      const b = (isAffine ? 0 : 9 * q) + 3 * SYMMETRIC_PAIRS[pair][1];
      metric[6 * (place * count + q) + pair] =
        inverse[a] * inverse[b] + inverse[a + 1] * inverse[b + 1] + inverse[a + 2] * inverse[b + 2];
    }
  }
}

/** All quadrature points of a mesh, in one list. */
export class PointTable {
  readonly blocks: Block[] = [];
  count = 0;
  /** The weight of each point times the measure of its cell. */
  readonly dx: Float64Array;
  private readonly scratches: Float64Array[] = [];
  private readonly axes: Partial<Record<string, Float64Array>> = {};

  constructor(private readonly model: Model) {
    const { cellStart, cellDofs } = model.space;
    const pattern = withValues(cellPattern(model.space));
    forEachCell(model, {}, (cell) => {
      const block = emptyBlock(cell, this.count);
      const { dofs, slots, dofCount: n } = block;
      this.blocks.push(block);
      this.count += block.cellCount * block.pointCount;
      let place = 0;
      return () => {
        const first = cellStart[cell.values.cell];
        for (let i = 0; i < n; i++) {
          const row = (dofs[place * n + i] = cellDofs[first + i]);
          for (let j = 0; j < n; j++)
            slots[(place * n + i) * n + j] = findEntry(pattern, row, cellDofs[first + j]);
        }
        takeMetric(cell, block, place++);
      };
    });
    this.dx = this.collect(model, ({ values }, out) => out.set(values.dx));
  }

  /** Work space with a number for each point, which all users of the table share. */
  scratch(index: number): Float64Array {
    return (this.scratches[index] ??= new Float64Array(this.count));
  }

  coordinate(axis: 'x' | 'y' | 'z'): Float64Array {
    return (this.axes[axis] ??= this.collect(this.model, ({ points }, out) =>
      out.set(points[axis]),
    ));
  }

  /** The values of an ordinary coefficient. */
  sample(field: Field, time: number): Float64Array {
    return this.collect({ ...this.model, time }, ({ points }, out) => sample(field, points, out));
  }

  /** Writes the values of a function of the space to `out`, and returns that. */
  interpolate(u: Float64Array, out: Float64Array): Float64Array {
    for (const { offset, cellCount, pointCount, dofCount: n, phi, dofs } of this.blocks) {
      const local = new Float64Array(n);
      for (let c = 0, p = offset; c < cellCount; c++) {
        for (let i = 0; i < n; i++) local[i] = u[dofs[c * n + i]];
        for (let q = 0; q < pointCount; q++) {
          let value = 0;
          for (let i = 0; i < n; i++) value += phi[q * n + i] * local[i];
          out[p++] = value;
        }
      }
    }
    return out;
  }

  private collect(model: Model, fill: (cell: Cell, out: Float64Array) => void): Float64Array {
    const all = new Float64Array(this.count);
    let next = 0;
    forEachCell(model, {}, (cell) => {
      const { offset, pointCount } = this.blocks[next++];
      const own = new Float64Array(pointCount);
      let place = 0;
      return () => {
        cell.mapPoints();
        fill(cell, own);
        all.set(own, offset + pointCount * place++);
      };
    });
    return all;
  }
}
