// A checkpoint is three parts: a line that names the format and its version; a line of JSON; and the
// arrays that the JSON lists, as little-endian doubles. Sixteen hexadecimal digits of checksum end it.
import { FemError } from '@fem/core';
import type { Memory, TimeState } from '@fem/time';
import { ranksOf } from '../distributed/cluster.js';
import { isRecord } from '../file/overrides.js';
import type { Problem } from '../problem.js';
import { DIGEST_LENGTH, Fingerprint, isIntact } from '../setup/fingerprint.js';

const FORMAT = 'fem checkpoint';
const VERSION = 1;

export interface Checkpoint {
  /** Of the problem that it belongs to. */
  readonly fingerprint: string;
  readonly state: TimeState;
  /** The running totals of the report, and the warnings so far. */
  readonly tally: Float64Array;
  readonly warnings: readonly string[];
}

interface Header extends Omit<Checkpoint, 'state' | 'tally'>, Omit<TimeState, 'memory'> {
  readonly numbers: Record<string, number>;
  /** Names and lengths; the tally comes before them all. */
  readonly arrays: [string, number][];
  readonly tallyLength: number;
}

function sortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortedKeys);
  if (!isRecord(value)) return String(value);
  return Object.keys(value)
    .sort()
    .flatMap((key) => (value[key] === undefined ? [] : [[key, sortedKeys(value[key])]]));
}

/** A digest of all that decides the steps. With a given step the end is left out, so a run can be extended. */
export function problemFingerprint(problem: Problem, filesFingerprint: string): string {
  const { data, spec } = problem;
  const { rank, count } = ranksOf(problem);
  const time = {
    ...(data.time as object),
    saveEvery: undefined,
    checkpoint: undefined,
    ...(spec.time!.step && { end: undefined }),
  };
  const cosmetic = { $schema: undefined, title: undefined, plot: undefined, lines: undefined };
  return String(
    new Fingerprint()
      .add(JSON.stringify(sortedKeys({ ...data, ...cosmetic, time })))
      // The order of a system's fields is that of its unknowns.
      .add(Object.keys(spec.fields ?? {}).join())
      .add(filesFingerprint)
      .add(count > 1 ? `rank ${rank} of ${count}` : ''),
  );
}

export function encodeCheckpoint({
  state: { memory, ...clock },
  tally,
  ...rest
}: Checkpoint): Uint8Array {
  const entries = Object.entries(memory);
  const arrays = entries.filter(
    (entry): entry is [string, Float64Array] => typeof entry[1] !== 'number',
  );
  const header: Header = {
    ...rest,
    ...clock,
    numbers: Object.fromEntries(
      entries.filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
    ),
    arrays: arrays.map(([name, values]) => [name, values.length]),
    tallyLength: tally.length,
  };
  const text = new TextEncoder().encode(`${FORMAT} ${VERSION}\n${JSON.stringify(header)}\n`);
  const all = [tally, ...arrays.map(([, values]) => values)];
  const bytes = new Uint8Array(
    all.reduce((sum, values) => sum + values.byteLength, text.length + DIGEST_LENGTH),
  );
  bytes.set(text);
  const view = new DataView(bytes.buffer);
  let at = text.length;
  for (const values of all)
    for (let k = 0; k < values.length; k++, at += 8) view.setFloat64(at, values[k], true);
  bytes.set(new TextEncoder().encode(String(new Fingerprint().add(bytes.subarray(0, at)))), at);
  return bytes;
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const text = (from: number, to?: number): string =>
    new TextDecoder().decode(bytes.subarray(from, to));
  const [firstLine, version] = new RegExp(`^${FORMAT} (\\d+)\n`).exec(text(0, 32)) ?? [];
  if (!firstLine)
    throw new FemError(
      'invalid-file',
      'The file to resume from is no checkpoint. A run writes one if it has time.checkpoint.',
    );
  if (Number(version) > VERSION) {
    throw new FemError(
      'unsupported',
      `The checkpoint has format ${version}, from a later version of fem; this one reads format ${VERSION}.`,
    );
  }
  if (!isIntact(bytes)) {
    throw new FemError(
      'invalid-file',
      'The checkpoint is truncated or damaged: its checksum does not match.',
    );
  }
  let at = bytes.indexOf(10, firstLine.length) + 1;
  const { numbers, arrays, tallyLength, index, time, ...rest }: Header = JSON.parse(
    text(firstLine.length, at),
  );
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const take = (length: number): Float64Array =>
    new Float64Array(length).map(() => view.getFloat64((at += 8) - 8, true));
  const tally = take(tallyLength);
  const memory: Memory = {
    ...numbers,
    ...Object.fromEntries(arrays.map(([name, length]) => [name, take(length)])),
  };
  return { ...rest, tally, state: { index, time, memory } };
}
