// The records that live in the memory. JavaScript allocates them all, zeroed; nothing here does.
// Unknowns are numbered in the planned order of elimination.

/** What all threads of one factorisation share. */
@unmanaged
export class Team {
  /** Counts announcements. Idle threads sleep on it. */
  signal: i32;
  /** Set if a worker has crashed, so that nobody waits for it. */
  broken: i32;
  /** Set while workers should stay even if they are idle. */
  busy: i32;
  single: bool;
  symmetric: bool;
  seats: usize;
  seatCount: i32;
  jobs: usize;
  jobCount: i32;
  /** The steps of the substitutions, children before parents. */
  steps: usize;
  stepCount: i32;
  unclaimedSweeps: i32;
  unfinishedSweeps: i32;
  /** The right-hand side, which the forward substitution overwrites. */
  load: usize;
  solution: usize;
}

/** One thread's scratch space, and the front that it is working on. */
@unmanaged
export class Seat {
  team: Team;
  /** Set from when a worker is invited until it leaves. */
  taken: i32;
  /** A number for each unknown: its place in the front, or later its sum in a substitution. */
  byUnknown: usize;
  /** A number for each row of a front. */
  scratch: usize;
  /** The packed left factor of a product. */
  panel: usize;

  /** The front: a square matrix by columns, each followed by at least a tile's height of zeros. */
  values: usize;
  /** Bytes from one column to the next. */
  stride: usize;
  size: i32;
  /** How many leading rows and columns are fully summed, and so may be pivots. */
  summed: i32;
  rows: usize;
  columns: usize;
  /** The unknown at which the elimination broke down, or -1. */
  culprit: i32;

  /** An update of this front in which other threads may take strips of columns. */
  firstPivot: i32;
  endPivot: i32;
  firstColumn: i32;
  endColumn: i32;
  unclaimedStrips: i32;
  unfinishedStrips: i32;
}

/** What a front hands to its parent. Its rows, its columns and its values by columns follow. */
@unmanaged
export class Contribution {
  /** The one beneath it on the stack. */
  previous: usize;
  size: i32;
  /** How many leading rows and columns found no pivot. The others are sorted. */
  delayed: i32;
}

/**
 * The finished factors of a front. There follow: the rows; the columns, if they differ; the columns
 * of L, each headed by its pivot; the rows of U, unless symmetric; and the length of all this.
 */
@unmanaged
export class Factor {
  size: u16;
  pivots: u16;
  hasColumns: i32;
}

export enum JobState {
  Free,
  Posted,
  Running,
  Done,
  OutOfRoom,
  BrokenDown,
}

/** Consecutive fronts to be factorised by one thread. */
@unmanaged
export class Job {
  state: JobState;
  frontCount: i32;
  /**
   * For each front: first pivot; pivot, boundary and child counts; a counted list for each pivot.
   */
  indices: usize;
  /**
   * For each pivot its diagonal, then for each listed unknown the entries in its row and column.
   */
  entries: usize;
  /** The top contribution on the stack: on entry, that of the jobs before. */
  top: usize;
  /** The free part of the stack and of the space for factors. Both starts advance. */
  stack: usize;
  stackEnd: usize;
  factors: usize;
  factorsEnd: usize;
  culprit: i32;
}

/** The factors that one job made, as a unit of the substitutions. */
@unmanaged
export class Step {
  /** How many of the two sweeps are done. */
  sweeps: i32;
  factors: usize;
  factorsEnd: usize;
  /** The rows that later steps eliminate, then what the forward sweep adds to them. */
  outbox: usize;
  outboxSize: i32;
  parent: usize;
  firstChild: usize;
  sibling: usize;
}

/** Every record fits in this many bytes, and those in an array are this far apart. */
export const RECORD_BYTES: usize = 128;

export function recordAt<R>(array: usize, index: i32): R {
  return changetype<R>(array + <usize>index * RECORD_BYTES);
}

/** The first address after a record's own fields. */
export function bodyOf<R>(record: R): usize {
  return changetype<usize>(record) + offsetof<R>();
}

/** The address of an entry of the seat's front. */
export function entry<T>(seat: Seat, row: i32, column: i32): usize {
  return seat.values + <usize>column * seat.stride + ((<usize>row) << alignof<T>());
}
