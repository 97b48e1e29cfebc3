import { PRIVATE_KERNELS, SHARED_KERNELS } from '../generated/kernels.js';

/** The room for a team, seat, job or step: see assembly/records.ts. */
export const RECORD_BYTES = 128;

export const enum JobState {
  Free,
  Posted,
  Running,
  Done,
  OutOfRoom,
  BrokenDown,
}

/**
 * The exports of assembly/index.ts. Records and arrays are passed by address. Addresses come back
 * signed, and booleans as 0 or 1.
 */
export interface Kernels {
  describeTeam(
    team: number,
    single: boolean,
    symmetric: boolean,
    seats: number,
    seatCount: number,
    jobs: number,
    jobCount: number,
  ): void;
  describeSeat(seat: number, team: number, byUnknown: number, scratch: number, panel: number): void;
  /** True if the seat was free, so that a worker should be invited to it. */
  reserveSeat(seat: number): number;
  setBusy(team: number, busy: boolean): void;
  /** Does one piece of the team's work. False if there was none. */
  work(seat: number): number;
  lastNews(team: number): number;
  awaitNews(team: number, seen: number): number;

  postJob(
    team: number,
    job: number,
    frontCount: number,
    indices: number,
    entries: number,
    top: number,
    stack: number,
    stackEnd: number,
    factors: number,
    factorsEnd: number,
  ): void;
  /** Takes a job back, unless a thread has started on it. */
  withdrawJob(job: number): void;
  stateOf(job: number): JobState;
  culpritOf(job: number): number;
  topOf(job: number): number;
  stackEndOf(job: number): number;
  factorsEndOf(job: number): number;
  /** Joins two stacks of contributions. */
  stackOnto(bottom: number, top: number): void;
  /** The rows of all contributions on a stack. */
  countRows(top: number, delayedOnly: boolean): number;

  describeSteps(team: number, steps: number, count: number, load: number, solution: number): void;
  adoptStep(parent: number, child: number): void;
  fillOutbox(step: number, top: number, outbox: number): void;
  locateFactors(step: number, start: number, end: number): void;
  /** Must come before each substitution. */
  resetSteps(team: number): void;
  sweep(seat: number, step: number, isForward: boolean): void;
  /** Sweeps forward and back through all steps, with whoever comes to help. */
  sweepAll(seat: number): void;
}

const modules: (WebAssembly.Module | undefined)[] = [];

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The kernels for a shared or a private memory, compiled when first needed. */
export function compiledKernels(shared: boolean): WebAssembly.Module {
  modules[+shared] ??= new WebAssembly.Module(decode(shared ? SHARED_KERNELS : PRIVATE_KERNELS));
  return modules[+shared]!;
}
