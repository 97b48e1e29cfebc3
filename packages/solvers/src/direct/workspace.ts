import { pinMemory } from '../threads/pool.js';
import { outOfMemory } from './errors.js';
import { compiledKernels, type Kernels } from './kernels.js';

const PAGE = 2 ** 16;
/** A WebAssembly memory ends at 4 GiB. */
const MOST_PAGES = 2 ** 16 - 1;
export const ADDRESSABLE_BYTES = MOST_PAGES * PAGE;

/** Solvers this small share a memory, until it holds `COMMON_BYTES`. */
const SMALL_BYTES = 2 ** 23;
const COMMON_BYTES = 2 ** 25;

/** Blocks start on cache lines, and have room for the vector that a copy may overrun by. */
function blockSize(bytes: number): number {
  return 64 * Math.ceil((bytes + 16) / 64);
}

function orOutOfMemory<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (error) {
    throw error instanceof RangeError ? outOfMemory(bytes) : error;
  }
}

/** An ordinary array outside every WebAssembly memory, with a copy of `bytes`. */
export function copyOutside(bytes: Uint8Array): Uint8Array {
  return orOutOfMemory(bytes.length, () => bytes.slice());
}

/** A WebAssembly memory, the kernels that work in it, and an allocator for the main thread. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly kernels: Kernels;
  /** Where the part that is not in use begins. Address 0 means "none". */
  top = 64;
  /** The free ranges below `top`, in order. */
  private readonly gaps: { start: number; end: number }[] = [];
  /** The collector does not count shared memory. This never touched twin makes it feel the size. */
  readonly ballast?: ArrayBuffer;

  constructor(
    bytes: number,
    readonly shared: boolean,
  ) {
    const initial = Math.min(Math.ceil(bytes / PAGE), MOST_PAGES);
    if (shared) {
      pinMemory(bytes);
      this.ballast = orOutOfMemory(bytes, () => new ArrayBuffer(Math.min(bytes, 2 ** 28)));
    }
    const limits = { initial, maximum: MOST_PAGES, shared };
    this.memory = orOutOfMemory(bytes, () => new WebAssembly.Memory(limits));
    const imports = { env: { memory: this.memory } };
    const { exports } = new WebAssembly.Instance(compiledKernels(shared), imports);
    this.kernels = exports as unknown as Kernels;
  }

  /** A view that is valid until the next allocation. */
  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  /** The address of a block with arbitrary contents, in the tightest gap that holds it. */
  allocate(bytes: number): number {
    const size = blockSize(bytes);
    let best = -1;
    for (let i = 0, least = Infinity; i < this.gaps.length; i++) {
      const room = this.gaps[i].end - this.gaps[i].start;
      if (room < size || room >= least) continue;
      least = room;
      best = i;
    }
    if (best < 0) return this.extend(size);
    const gap = this.gaps[best];
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(best, 1);
    return gap.start - size;
  }

  /** Frees a block, or all but its first `kept` bytes. */
  free(address: number, bytes: number, kept?: number): void {
    const { gaps } = this;
    let start = kept === undefined ? address : address + blockSize(kept);
    let end = address + blockSize(bytes);
    if (start >= end) return;
    let i = gaps.findLastIndex((gap) => gap.end <= start) + 1;
    if (gaps[i]?.start === end) end = gaps.splice(i, 1)[0].end;
    if (gaps[i - 1]?.end === start) start = gaps.splice(--i, 1)[0].start;
    if (end === this.top) this.top = start;
    else gaps.splice(i, 0, { start, end });
  }

  private extend(size: number): number {
    const end = this.top + size;
    if (end > ADDRESSABLE_BYTES) throw outOfMemory(end, ADDRESSABLE_BYTES, ' for its fronts');
    const pages = this.memory.buffer.byteLength / PAGE;
    if (end > pages * PAGE) {
      const wanted = Math.min(Math.ceil((1.25 * end) / PAGE), MOST_PAGES);
      orOutOfMemory(end, () => this.memory.grow(wanted - pages));
    }
    this.top = end;
    return end - size;
  }
}

let common: Workspace | undefined;

/**
 * Memories are scarce and solvers are never disposed of. So small solvers fill a common memory,
 * which is then left to the collector: it goes, with the blocks of dead solvers, when its last
 * solver does.
 */
export function workspaceFor(bytes: number, shared: boolean, previous?: Workspace): Workspace {
  if (shared || bytes > SMALL_BYTES) {
    const isReusable = previous !== common && previous?.shared === shared;
    return isReusable ? previous : new Workspace(bytes, shared);
  }
  if (!common || common.top + bytes > COMMON_BYTES) common = new Workspace(bytes, false);
  return common;
}
