import type { Cell, Model } from '@fem/assembly';
import { concatenate, multiples } from '@fem/core/parts';
import { raviartThomasBasis, raviartThomasSpace, type VectorBasis } from '@fem/spaces';

/** The unknowns of one field, numbered from 0: `size` in each cell. */
export interface Block {
  readonly size: number;
  readonly dofCount: number;
  readonly cellDofs: Int32Array;
  readonly dofCoordinates: Float64Array;
}

export interface FluxBlock extends Block {
  /** For Raviart–Thomas elements: how many local functions, from the first on, belong to each side. */
  readonly perSide: number;
  basis(cell: Cell, out: VectorBasis): (q: number) => void;
}

/** The model's own space. */
export function continuousScalar({ space }: Model): Block {
  return { ...space, size: space.cellStart[1] };
}

/** The model's elements with no ties between cells, or one constant for each cell. */
export function brokenScalar({ space }: Model, isConstant: boolean): Block {
  const { dimension: d, cellCount } = space.mesh;
  const n = space.cellStart[1];
  const size = isConstant ? 1 : n;
  const dofCoordinates = new Float64Array(d * size * cellCount);
  space.cellNodes.forEach((node, k) => {
    const first = size * Math.floor(k / n);
    for (let i = first; i < first + size; i++)
      for (let m = 0; m < d; m++)
        dofCoordinates[d * i + m] += space.nodeCoordinates[d * node + m] / n;
  });
  const cellDofs = multiples(size * cellCount);
  return { size, dofCount: cellDofs.length, cellDofs, dofCoordinates };
}

/** The model's space in each component. */
export function lagrangeFlux({ space }: Model): FluxBlock {
  const d = space.mesh.dimension;
  const n = space.cellStart[1];
  return {
    size: d * n,
    perSide: 0,
    dofCount: d * space.dofCount,
    cellDofs: new Int32Array(d * space.cellDofs.length).map(
      (_, k) => d * space.cellDofs[Math.floor(k / d)] + (k % d),
    ),
    dofCoordinates: new Float64Array(d * d * space.dofCount).map(
      (_, k) => space.dofCoordinates[d * Math.floor(k / (d * d)) + (k % d)],
    ),
    basis({ values: { phi, gradStride, gradX, gradY, gradZ } }, { x, y, z, div }) {
      const components = [x, y, z];
      const slopes = [gradX, gradY, gradZ];
      return (q) => {
        for (let i = 0; i < n; i++) {
          for (let m = 0; m < d; m++) {
            components[m][d * i + m] = phi[q * n + i];
            div[d * i + m] = slopes[m][q * gradStride + i];
          }
        }
      };
    },
  };
}

export function raviartThomasFlux({ space }: Model, degree: number): FluxBlock {
  const elements = raviartThomasSpace(space.mesh, degree);
  return {
    ...elements,
    size: elements.functions.length,
    basis: (cell, out) => raviartThomasBasis(elements, cell.values, out),
  };
}

/** A flux and a scalar as one list of unknowns, the flux first, in each cell as in the whole. */
export class Pair implements Block {
  readonly size: number;
  readonly dofCount: number;
  readonly cellDofs: Int32Array;
  readonly dofCoordinates: Float64Array;

  /** `isTotal` says that the flux is −ε∇u + bu, and not −ε∇u alone. */
  constructor(
    readonly model: Model,
    readonly flux: FluxBlock,
    readonly scalar: Block,
    readonly isTotal: boolean,
  ) {
    const size = (this.size = flux.size + scalar.size);
    this.dofCount = flux.dofCount + scalar.dofCount;
    this.dofCoordinates = concatenate([flux.dofCoordinates, scalar.dofCoordinates]);
    this.cellDofs = new Int32Array(size * model.space.mesh.cellCount).map((_, k) => {
      const c = Math.floor(k / size);
      const i = k % size;
      return i < flux.size
        ? flux.cellDofs[c * flux.size + i]
        : flux.dofCount + scalar.cellDofs[c * scalar.size + i - flux.size];
    });
  }

  /** The unknowns of each of these cells. */
  dofsOf(cells: Int32Array): Int32Array {
    const { size, cellDofs } = this;
    return new Int32Array(size * cells.length).map(
      (_, k) => cellDofs[size * cells[Math.floor(k / size)] + (k % size)],
    );
  }

  /** Σ basis_i x_i over the unknowns of a cell. */
  combine(basis: Float64Array, x: Float64Array, cell: number): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += basis[i] * x[this.cellDofs[this.size * cell + i]];
    return sum;
  }
}
