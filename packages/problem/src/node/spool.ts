import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';

/** Each record starts with its step and its length, as two doubles. */
const HEADER_LENGTH = 16;

/**
 * A scratch file with a record for some steps of a run, from which a file is made at the end. So
 * memory does not grow with the steps, and a resumed run still has those from before.
 */
export class Spool {
  count = 0;
  /** The step of the last record, or -1. */
  lastStep = -1;
  private readonly file: number;
  private end = 0;

  /** Keeps the whole records up to step `keepThrough` that an earlier run has left. */
  constructor(
    private readonly path: string,
    keepThrough: number,
  ) {
    mkdirSync(dirname(path), { recursive: true });
    this.file = openSync(path, constants.O_RDWR | constants.O_CREAT);
    const { size } = fstatSync(this.file);
    while (this.end + HEADER_LENGTH <= size) {
      const [step, length] = new Float64Array(this.read(this.end, HEADER_LENGTH).buffer);
      if (!(step <= keepThrough && length >= 0 && this.end + HEADER_LENGTH + length <= size)) break;
      this.note(step, length);
    }
    ftruncateSync(this.file, this.end);
  }

  private note(step: number, length: number): void {
    this.end += HEADER_LENGTH + length;
    this.lastStep = step;
    this.count++;
  }

  private read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    readSync(this.file, bytes, 0, length, position);
    return bytes;
  }

  append(step: number, record: Uint8Array): void {
    const bytes = Buffer.concat([
      new Uint8Array(Float64Array.of(step, record.length).buffer),
      record,
    ]);
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.file, bytes, done, bytes.length - done, this.end + done);
    this.note(step, record.length);
  }

  *records(): Generator<Uint8Array> {
    for (let at = 0; at < this.end;) {
      const [, length] = new Float64Array(this.read(at, HEADER_LENGTH).buffer);
      yield this.read(at + HEADER_LENGTH, length);
      at += HEADER_LENGTH + length;
    }
  }

  close(keep: boolean): void {
    closeSync(this.file);
    if (!keep) rmSync(this.path, { force: true });
  }
}
