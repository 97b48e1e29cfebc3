/**
 * The processes that solve one problem together. Every rank must call the same methods in the same
 * order, and all get the same answer to the last bit, so they may branch on it.
 */
export interface Ranks {
  /** This process, counted from 0. */
  readonly rank: number;
  readonly count: number;
  sum(value: number): number;
  /** NaN if any rank has that. */
  max(value: number): number;
  min(value: number): number;
  some(condition: boolean): boolean;
  /** The plain data of each rank, in their order. */
  gather<T>(value: T): T[];
  /** Runs `work`. If it throws on one rank, this throws that error on all. */
  together<T>(work: () => T): T;
}

/**
 * How the unknowns of one rank relate to the others'. Each unknown has one owner, and other ranks
 * may hold a copy, a ghost. A solution is right at the ghosts too; a residual or a row of a matrix
 * need only be right at its owner.
 */
export interface Sharing extends Ranks {
  /** 1 for each unknown that this rank owns. */
  readonly isOwned: Uint8Array;
  /** Overwrites the ghosts with their owners' values. */
  update(values: Float64Array): void;
}

/** A process that works alone. */
export const ALONE: Ranks = {
  rank: 0,
  count: 1,
  sum: (value) => value,
  max: (value) => value,
  min: (value) => value,
  some: (condition) => condition,
  gather: (value) => [value],
  together: (work) => work(),
};

/** The sum of a vector over the whole problem, in which each unknown counts once. */
export function sumOverUnknowns(values: ArrayLike<number>, sharing?: Sharing): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (!sharing || sharing.isOwned[i]) sum += values[i];
  return sharing ? sharing.sum(sum) : sum;
}

/** Replaces each entry by its sum over the ranks. */
export function sumEach(values: Float64Array, ranks: Ranks = ALONE): void {
  if (ranks.count === 1) return;
  const all = ranks.gather(values);
  values.set(values.map((_, k) => all.reduce((sum, ofRank) => sum + ofRank[k], 0)));
}

/** Marks the ghosts too: these are the rows that a rank does not solve. */
export function withGhosts(fixed: Uint8Array, sharing?: Sharing): Uint8Array {
  return sharing ? fixed.map((isFixed, i) => (sharing.isOwned[i] ? isFixed : 1)) : fixed;
}
