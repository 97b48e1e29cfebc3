import { kernelModule } from '@fem/core/parts';
import { KERNELS } from './generated/kernels.js';

/** The exports of assembly/index.ts. Arrays are passed by address. */
export interface Kernels {
  gather(count: number, dofs: number, overWidth: number, u: number, slopes: number): void;
  scatter(
    from: number,
    to: number,
    before: number,
    dofs: number,
    diffusion: number,
    slopes: number,
    overDual: number,
    velocity: number,
    derivative: number,
    out: number,
  ): void;
  weno(
    count: number,
    slopes: number,
    step: number,
    epsilon: number,
    isSquared: boolean,
    derivative: number,
  ): void;
}

export const withKernels = kernelModule<Kernels>(KERNELS);

/** The address of an entry. */
export const addressOf = (array: Float64Array | Int32Array, index: number): number =>
  array.byteOffset + index * array.BYTES_PER_ELEMENT;
