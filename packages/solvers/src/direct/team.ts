import { invite } from '../threads/pool.js';
import { outOfMemory } from './errors.js';
import { compiledKernels, RECORD_BYTES, type Kernels } from './kernels.js';
import { wordBytes, type Arithmetic } from './tasks.js';
import type { Workspace } from './workspace.js';

/** No front that fits in a WebAssembly memory has more rows. */
const LARGEST_FRONT = 2 ** 15;

/** The sizes of a thread's three arrays. The panel's bounds are those of assembly/product.ts. */
export function seatBytes(size: number, arithmetic: Arithmetic): number[] {
  const word = wordBytes(arithmetic);
  const panel = Math.min(size + 8, 128) * Math.min(size + 8, 256);
  return [size * word, Math.min(size, LARGEST_FRONT) * word, panel * word];
}

/** The threads of one factorisation, with their records, and the blocks that it has allocated. */
export class Team {
  readonly kernels: Kernels;
  readonly address: number;
  /** The records of the threads. The first is the caller's. */
  readonly seats: number[] = [];
  readonly jobs: number[] = [];
  /** The bytes held now, in the workspace and outside. */
  heldBytes = 0;
  private readonly blocks = new Map<number, number>();
  private readonly vectors: number[] = [];

  constructor(
    readonly workspace: Workspace,
    readonly arithmetic: Arithmetic,
    private readonly size: number,
    threads: number,
    private readonly mostBytes: number,
  ) {
    const kernels = (this.kernels = workspace.kernels);
    // Jobs wait in reserve, so that workers do not run dry while the caller does one itself.
    const jobCount = threads === 1 ? 1 : 2 * threads;
    const team = (this.address = this.allocateRecords(1 + threads + jobCount));
    // A worker may come late and look at these records, so in a shared memory they stay for good.
    if (workspace.shared) this.blocks.delete(team);
    for (let i = 1; i <= threads + jobCount; i++) {
      (i <= threads ? this.seats : this.jobs).push(team + i * RECORD_BYTES);
    }
    const { single, symmetric } = arithmetic;
    kernels.describeTeam(team, single, symmetric, this.seats[0], threads, this.jobs[0], jobCount);
    for (const seat of this.seats) {
      const [vector, scratch, panel] = seatBytes(size, arithmetic).map((bytes) =>
        this.allocate(bytes),
      );
      kernels.describeSeat(seat, team, vector, scratch, panel);
      this.vectors.push(vector);
    }
    this.clearVectors();
  }

  /** Zeroes each thread's number for each unknown, as a factorisation and a substitution expect. */
  clearVectors(): void {
    for (const vector of this.vectors) this.clear(vector, this.size * wordBytes(this.arithmetic));
  }

  /** Calls back the workers that have left. */
  inviteWorkers(): void {
    for (let i = 1; i < this.seats.length; i++) {
      if (!this.kernels.reserveSeat(this.seats[i])) continue;
      invite(i - 1, {
        module: compiledKernels(true),
        memory: this.workspace.memory,
        seat: this.seats[i],
      });
    }
  }

  /** Counts bytes against the limit, which delayed pivots may break after all. */
  charge(bytes: number): void {
    this.heldBytes += bytes;
    if (this.heldBytes > this.mostBytes) throw outOfMemory(this.heldBytes, this.mostBytes);
  }

  allocate(bytes: number): number {
    this.charge(bytes);
    const address = this.workspace.allocate(bytes);
    this.blocks.set(address, bytes);
    return address;
  }

  allocateRecords(count: number): number {
    const address = this.allocate(count * RECORD_BYTES);
    this.clear(address, count * RECORD_BYTES);
    return address;
  }

  /** Frees a block, or all but its first `kept` bytes. */
  free(address: number, kept?: number): void {
    const bytes = this.blocks.get(address)!;
    this.workspace.free(address, bytes, kept);
    this.heldBytes -= bytes - (kept ?? 0);
    if (kept === undefined) this.blocks.delete(address);
    else this.blocks.set(address, kept);
  }

  /** Gives back all its memory. No job may be running. */
  disband(): void {
    for (const address of [...this.blocks.keys()].sort((a, b) => b - a)) this.free(address);
  }

  private clear(address: number, bytes: number): void {
    new Int32Array(this.workspace.memory.buffer, address, bytes / 4).fill(0);
  }
}
