import { FemError } from './error.js';

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
/** Each array starts at a multiple of this, and a vector load may run past its end. */
const VECTOR_BYTES = 16;

/** WebAssembly kernels, and the arrays of their memory. A kernel takes an array as its `byteOffset`. */
export interface KernelMemory<Kernels, Real extends string, Integer extends string> {
  readonly kernels: Kernels;
  readonly arrays: Readonly<Record<Real, Float64Array> & Record<Integer, Int32Array>>;
}

/**
 * Takes a WebAssembly module in base64, and compiles it on first use. The function that it returns
 * makes an instance whose memory holds arrays of the given names and lengths.
 */
export function kernelModule<Kernels>(
  code: string,
): <Real extends string, Integer extends string>(
  reals: Record<Real, number>,
  integers: Record<Integer, number>,
) => KernelMemory<Kernels, Real, Integer> {
  let compiled: WebAssembly.Module | undefined;
  return (reals, integers) => {
    let bytes = 0;
    const place = (Type: typeof Float64Array | typeof Int32Array, lengths: object) =>
      Object.entries(lengths).map(([name, length]) => {
        const offset = bytes;
        bytes += VECTOR_BYTES * (Math.floor((length * Type.BYTES_PER_ELEMENT) / VECTOR_BYTES) + 1);
        return { name, view: (buffer: ArrayBuffer) => new Type(buffer, offset, length) };
      });
    const places = [...place(Float64Array, reals), ...place(Int32Array, integers)];
    const initial = Math.floor(bytes / PAGE_BYTES) + 1;
    if (initial > MOST_PAGES) {
      const size = `${(bytes / 2 ** 30).toFixed(1)} GiB`;
      const fault = `A step on this mesh needs a block of ${size}, and WebAssembly allows 4 GiB.`;
      throw new FemError('limit-exceeded', `${fault} Take a coarser mesh.`);
    }
    const memory = new WebAssembly.Memory({ initial });
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(code), (byte) => byte.charCodeAt(0)));
    return {
      kernels: new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels,
      arrays: Object.fromEntries(places.map(({ name, view }) => [name, view(memory.buffer)])),
    } as KernelMemory<Kernels, keyof typeof reals, keyof typeof integers>;
  };
}
