import type { Sharing } from '@fem/core';

/** The label of a part that has a fixed unknown. Being the least, it spreads over all others. */
const ANCHORED = -1;

/**
 * The connected parts without a fixed unknown, if the unknowns are spread over ranks. `pieces` are
 * the connected parts that this rank sees. All ranks get the same parts in the same order, each with
 * the members that it holds, which may be none.
 */
export function sharedLooseParts(
  pieces: readonly Int32Array[],
  fixed: Uint8Array,
  sharing: Sharing,
): Int32Array[] {
  let labels = pieces.map((members, p) =>
    members.some((i) => fixed[i]) ? ANCHORED : p * sharing.count + sharing.rank,
  );
  const atUnknowns = new Float64Array(fixed.length);
  for (let isSpreading = true; isSpreading;) {
    pieces.forEach((members, p) => members.forEach((i) => (atUnknowns[i] = labels[p])));
    sharing.update(atUnknowns);
    const before = labels;
    labels = pieces.map((members, p) =>
      members.reduce((least, i) => Math.min(least, atUnknowns[i]), before[p]),
    );
    isSpreading = sharing.some(labels.some((label, p) => label !== before[p]));
  }
  const loose = new Set(sharing.gather(labels.filter((label) => label !== ANCHORED)).flat());
  return [...loose].map((label) =>
    Int32Array.from(pieces.flatMap((members, p) => (labels[p] === label ? [...members] : []))),
  );
}

/** Where this rank holds the candidate that scores highest on any rank, or -1 if it does not. */
export function sharedBest(candidate: number, score: number, sharing: Sharing): number {
  const scores = sharing.gather(candidate < 0 ? -Infinity : score);
  const marks = new Float64Array(sharing.isOwned.length);
  if (scores.indexOf(Math.max(...scores)) === sharing.rank) marks[candidate] = 1;
  sharing.update(marks);
  return marks.indexOf(1);
}
