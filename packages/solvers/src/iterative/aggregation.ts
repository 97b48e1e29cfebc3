import type { SplitMatrix } from './split-matrix.js';

/** A row whose diagonal is this many times the rest is left to the smoother. */
const DOMINANCE = 5;

/** A node pairs only along a link at least this share as good as its best. */
const LEAST_SHARE = 0.5;

const MOST_PASSES = 4;

/** A later link must be this much better to win, so that rounding cannot break a regular pattern. */
const TIE = 1.05;

/** Which group each node is in, or -1 for none. */
export interface Groups {
  readonly count: number;
  readonly groupOf: Int32Array;
}

/** Links between groups, each listed once under its lower end. */
interface Links {
  readonly linkStart: Int32Array;
  readonly ends: Int32Array;
  /** a_ij + a_ji, summed over the members: a strong link is very negative. */
  readonly couplings: Float64Array;
  /** The sum of the members' diagonal entries. */
  readonly masses: Float64Array;
}

/** Adds up the links of a node that have the same other end. */
function mergeRepeats(links: Links): Links {
  const { linkStart, ends, couplings, masses } = links;
  const slotOf = new Int32Array(masses.length).fill(-1);
  let kept = 0;
  for (let i = 0, k = 0; i < masses.length; i++) {
    const first = kept;
    for (const end = linkStart[i + 1]; k < end; k++) {
      const j = ends[k];
      if (slotOf[j] >= first) {
        couplings[slotOf[j]] += couplings[k];
      } else {
        ends[(slotOf[j] = kept)] = j;
        couplings[kept++] = couplings[k];
      }
    }
    linkStart[i + 1] = kept;
  }
  return links;
}

/** The links between `groups`. `given` may be a split matrix, with its weights as `factors`. */
function contract(given: Links, { count, groupOf }: Groups, factors?: Float64Array): Links {
  const { linkStart: givenStart, ends: givenEnds, couplings: givenCouplings } = given;
  const size = groupOf.length;
  const linkStart = new Int32Array(count + 1);
  for (let part = 0; part < givenStart.length - 1; part++) {
    const from = groupOf[part % size];
    if (from < 0) continue;
    for (let k = givenStart[part], end = givenStart[part + 1]; k < end; k++) {
      const to = groupOf[givenEnds[k]];
      if (to >= 0 && to !== from) linkStart[Math.min(from, to) + 1]++;
    }
  }
  for (let i = 0; i < count; i++) linkStart[i + 1] += linkStart[i];
  const next = linkStart.slice();
  const ends = new Int32Array(linkStart[count]);
  const couplings = new Float64Array(ends.length);
  const masses = new Float64Array(count);
  for (let part = 0; part < givenStart.length - 1; part++) {
    const i = part % size;
    const from = groupOf[i];
    if (from < 0) continue;
    const factor = factors ? factors[i] : 1;
    if (part < size) masses[from] += factor * given.masses[i];
    for (let k = givenStart[part], end = givenStart[part + 1]; k < end; k++) {
      const to = groupOf[givenEnds[k]];
      if (to < 0 || to === from) continue;
      const slot = next[Math.min(from, to)]++;
      ends[slot] = Math.max(from, to);
      couplings[slot] = factor * givenCouplings[k];
    }
  }
  return mergeRepeats({ linkStart, ends, couplings, masses });
}

/**
 * Pairs each node with its best free neighbour. A link's worth is the reciprocal of the pair
 * quality in Notay 2012, "Aggregation-based algebraic multigrid for convection-diffusion equations",
 * without its term for diagonal dominance.
 */
function pairUp({ linkStart, ends, couplings, masses }: Links): Groups {
  const size = masses.length;
  const groupOf = new Int32Array(size).fill(-1);
  const bestWorth = new Float64Array(size);
  let count = 0;
  for (let i = 0, k = 0; i < size; i++) {
    let partner = -1;
    let partnerWorth = 0;
    for (const end = linkStart[i + 1]; k < end; k++) {
      const j = ends[k];
      const worth = -couplings[k] / masses[i] - couplings[k] / masses[j];
      if (worth > bestWorth[i]) bestWorth[i] = worth;
      if (worth > bestWorth[j]) bestWorth[j] = worth;
      if (groupOf[j] < 0 && worth > (j < partner ? partnerWorth / TIE : partnerWorth * TIE)) {
        partner = j;
        partnerWorth = worth;
      }
    }
    if (groupOf[i] >= 0) continue;
    if (partner >= 0 && partnerWorth >= LEAST_SHARE * bestWorth[i]) groupOf[partner] = count;
    groupOf[i] = count++;
  }
  return { count, groupOf };
}

/** Each node that needs a coarse correction, in a group of its own. */
function singletons({ size, partStart, values, diagonal }: SplitMatrix): Groups {
  const groupOf = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) {
    let others = 0;
    for (let part = i; part < 2 * size; part += size) {
      for (let k = partStart[part]; k < partStart[part + 1]; k++) others += Math.abs(values[k]);
    }
    groupOf[i] = diagonal[i] > DOMINANCE * others ? -1 : count++;
  }
  return { count, groupOf };
}

/** Aggregates by repeated pairing, until there are at most `wanted` or the passes are used up. */
export function aggregate(matrix: SplitMatrix, wanted: number): Groups {
  const { size, partStart, columns, values, diagonal, weights } = matrix;
  let groups = singletons(matrix);
  const { groupOf } = groups;
  let links: Links = { linkStart: partStart, ends: columns, couplings: values, masses: diagonal };
  for (let pass = 0; pass < MOST_PASSES && (pass === 0 || groups.count > wanted); pass++) {
    links = contract(links, groups, pass === 0 ? weights : undefined);
    groups = pairUp(links);
    for (let i = 0; i < size; i++) if (groupOf[i] >= 0) groupOf[i] = groups.groupOf[groupOf[i]];
  }
  return { count: groups.count, groupOf };
}
