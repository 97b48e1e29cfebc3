import { FemError, type ErrorCode, type Ranks } from '@fem/core';
import { writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { NativeError, type Binding, type Handle } from './binding.js';
import { DataType } from './signatures.js';

/** What a rank is about to do when it meets the others. */
const Step = { sum: 1, max: 2, gather: 3, collect: 4, proceed: 5, fail: 6, leave: 7 } as const;

/** How long a rank waits after an error inside PETSc, where others may be stuck. Low ranks speak first. */
const patience = (rank: number): number => 10_000 + 250 * Math.min(rank, 40);

const LARGE_MESSAGE = 2 ** 20;

/** The ranks, with what `Ranks` leaves out. */
export interface AllRanks extends Ranks {
  /** As `gather`, but only rank 0 gets the list; the others get an empty one. */
  collect<T>(value: T): T[];
}

/** An error as it travels between ranks. */
interface Failure {
  readonly code?: ErrorCode;
  readonly isRangeError: boolean;
  readonly message: string;
}

function errorOf({ code, isRangeError, message }: Failure): Error {
  if (code) return new FemError(code, message);
  return isRangeError ? new RangeError(message) : new Error(message);
}

/**
 * The processes of MPI's world. Every exchange starts with a meeting, at which each rank says what it
 * is about to do. A rank that has failed, or is leaving, says so at the next one, and so the others
 * throw instead of waiting for it. Sums are taken in the order of the ranks, the same on each.
 */
export class World {
  readonly ranks: AllRanks;
  private readonly types: Record<'double' | 'char', Handle>;
  /** A step and a number from this rank, and from all. MPI writes to these between calls. */
  private readonly said = new Float64Array(new ArrayBuffer(16));
  private readonly heard: Float64Array;
  private readonly request = new ArrayBuffer(8);
  private readonly status = new ArrayBuffer(64);
  /** The errors that every rank has, and the one that a meeting has just thrown. */
  private readonly agreed = new WeakSet<object>();
  private thrown: Error | undefined;

  constructor(private readonly binding: Binding) {
    const communicator = binding.world;
    const typeOf = (type: number): Handle => binding.result('PetscDataTypeToMPIDataType', type);
    this.types = { double: typeOf(DataType.double), char: typeOf(DataType.char) };
    const count = binding.integer('MPI_Comm_size', communicator);
    this.heard = new Float64Array(new ArrayBuffer(16 * count));
    const max = (value: number): number =>
      this.meet(Step.max, value).reduce((a, b) => Math.max(a, b));
    this.ranks = {
      rank: binding.integer('MPI_Comm_rank', communicator),
      count,
      sum: (value) => this.meet(Step.sum, value).reduce((a, b) => a + b),
      max,
      min: (value) => -max(-value),
      some: (condition) => max(+condition) > 0,
      gather: (value) => this.gather(Step.gather, value),
      collect: (value) => this.gather(Step.collect, value),
      together: (work) => this.together(work),
    };
  }

  /** To be called before a collective call of PETSc: throws if some rank will not make it. */
  proceed(): void {
    this.meet(Step.proceed, 0);
  }

  /** Waits until all ranks are leaving. Those that try to go on get an error. */
  leave(): void {
    for (;;) {
      const { steps, numbers } = this.say(Step.leave, 0);
      if (steps.every((step) => step === Step.leave)) return;
      if (steps.includes(Step.fail)) this.firstFailure(steps, numbers);
    }
  }

  private say(step: number, number: number, giveUp?: { after: number; act(): void }) {
    const { binding, said, heard, request, status, types } = this;
    said.set([step, number]);
    binding.call(
      'MPI_Iallgather',
      said,
      2,
      types.double,
      heard,
      2,
      types.double,
      binding.world,
      request,
    );
    if (giveUp) {
      const [isDone, end] = [new Int32Array(1), performance.now() + giveUp.after];
      while (!isDone[0] && performance.now() < end)
        binding.call('MPI_Test', request, isDone, status);
      if (!isDone[0]) giveUp.act();
    } else binding.call('MPI_Wait', request, status);
    const column = (k: number): Float64Array => heard.filter((_, at) => at % 2 === k);
    return { steps: column(0), numbers: column(1) };
  }

  /** Returns the number of each rank, unless they are not all at the same step. */
  private meet(step: number, number: number): Float64Array {
    const { steps, numbers } = this.say(step, number);
    if (steps.every((other) => other === step)) return numbers;
    const gone = steps.indexOf(Step.leave);
    const error = steps.includes(Step.fail)
      ? this.firstFailure(steps, numbers)
      : new Error(gone < 0 ? 'The ranks have fallen out of step' : `Rank ${gone} has ended early`);
    this.agreed.add((this.thrown = error));
    throw error;
  }

  /** Sends each rank's bytes, of the given lengths, to all; or to rank 0 alone. */
  private exchange(bytes: Uint8Array, lengths: Float64Array, isForAll: boolean): Uint8Array[] {
    const { binding, types } = this;
    let total = 0;
    const starts = Int32Array.from(lengths, (length) => (total += length) - length);
    if (total >= 2 ** 31)
      throw new FemError(
        'limit-exceeded',
        'More than 2 GiB would be sent to one rank. Write .pvtu or .pvd, which stay in pieces.',
      );
    const isReceiver = isForAll || this.ranks.rank === 0;
    const all = new Uint8Array(isReceiver ? total : 0);
    // The receiver may have had no room for that, and must be able to say so.
    if (total > LARGE_MESSAGE) this.proceed();
    const common = [
      bytes,
      bytes.length,
      types.char,
      all,
      new Int32Array(lengths),
      starts,
      types.char,
    ];
    if (isForAll) binding.call('MPI_Allgatherv', ...common, binding.world);
    else binding.call('MPI_Gatherv', ...common, 0, binding.world);
    return isReceiver
      ? Array.from(starts, (start, r) => all.subarray(start, start + lengths[r]))
      : [];
  }

  private gather<T>(step: number, value: T): T[] {
    const bytes = serialize(value);
    const pieces = this.exchange(bytes, this.meet(step, bytes.length), step === Step.gather);
    return pieces.map((piece) => deserialize(piece));
  }

  /** The error of the lowest rank that has one. Only that rank sends its `own`. */
  private firstFailure(steps: Float64Array, numbers: Float64Array, own?: Uint8Array): Error {
    const first = steps.indexOf(Step.fail);
    const lengths = numbers.map((length, rank) => (rank === first ? length : 0));
    const sent = first === this.ranks.rank ? own! : new Uint8Array(0);
    return errorOf(deserialize(this.exchange(sent, lengths, true)[first]));
  }

  /** Tells the others of an error of this rank, and returns the one that they all throw. */
  private announce(error: unknown): Error {
    const { rank } = this.ranks;
    const failure: Failure = {
      code: error instanceof FemError ? error.code : undefined,
      isRangeError: error instanceof RangeError,
      message: error instanceof Error ? error.message : String(error),
    };
    const abort = (): void => {
      writeSync(2, `error: On rank ${rank}: ${failure.message}\n`);
      this.binding.call('MPI_Abort', this.binding.world, 1);
    };
    const bytes = serialize(failure);
    const giveUp = error instanceof NativeError ? { after: patience(rank), act: abort } : undefined;
    const { steps, numbers } = this.say(Step.fail, bytes.length, giveUp);
    const first = this.firstFailure(steps, numbers, bytes);
    const isOwn = steps.indexOf(Step.fail) === rank && error instanceof Error;
    return isOwn ? error : first;
  }

  private together<T>(work: () => T): T {
    this.proceed();
    try {
      const result = work();
      this.proceed();
      return result;
    } catch (caught) {
      throw this.agreeOn(caught);
    }
  }

  /** The error that all ranks throw, given the one that this rank has caught. */
  agreeOn(caught: unknown): Error {
    // What a meeting threw may have been wrapped on its way up.
    const error =
      this.thrown ?? (this.agreed.has(Object(caught)) ? (caught as Error) : this.announce(caught));
    this.thrown = undefined;
    this.agreed.add(error);
    return error;
  }
}
