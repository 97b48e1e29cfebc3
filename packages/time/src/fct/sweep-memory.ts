import { KERNELS } from '../generated/kernels.js';

const PAGE_BYTES = 65536;

/** A triangle as the kernels take it: its number of rows, and the addresses of its arrays. */
export type TriangleArguments = [
  count: number,
  rows: number,
  start: number,
  columns: number,
  values: number,
];

/** The exports of assembly/index.ts. */
interface Kernels {
  multiply(...given: [...TriangleArguments, x: number, out: number]): void;
  sweep(
    ...given: [...TriangleArguments, x: number, lag: number, right: number, least: number]
  ): number;
  correct(
    ...given: [...Parameters<Kernels['sweep']>, inverse: number, out: number, norms: number]
  ): void;
}

let compiled: WebAssembly.Module | undefined;

/** A WebAssembly memory of a fixed size, from which arrays are taken, and the kernels that work in it. */
export class SweepMemory {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  /** All the reals must be taken before the integers, so that they are aligned. */
  constructor(reals: number, integers: number) {
    const memory = new WebAssembly.Memory({
      initial: Math.floor((8 * reals + 4 * integers) / PAGE_BYTES) + 1,
    });
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNELS), (byte) => byte.charCodeAt(0)),
    );
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } })
      .exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  reals(length: number): Float64Array {
    return new Float64Array(this.buffer, this.take(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.take(4 * length), length);
  }

  private take(bytes: number): number {
    this.used += bytes;
    return this.used - bytes;
  }
}
