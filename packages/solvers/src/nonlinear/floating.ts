import { ALONE, FemError, type Sharing, type SparseMatrix } from '@fem/core';
import { sharedBest, sharedLooseParts } from './shared-parts.js';

/** A row or column sum this small, relative to its entries, is zero up to rounding. */
const ROUNDING = 1e-13;
/** The mismatch of sources and losses that a coarse mesh can cause, and one not worth a word. */
const MOST_MISMATCH = 1e-2;
const SILENT_MISMATCH = 1e-6;

/** A connected set of unknowns whose level nothing fixes. */
export interface FloatingPart {
  readonly members: Int32Array;
  /** The member that is held while solving; -1 on a rank that does not have it. */
  readonly pin: number;
  readonly sharing?: Sharing;
  /** 0 at the members that do not rise with the level, if there are any. */
  readonly constant?: Uint8Array;
}

function connectedParts({ rowCount, rowStart, columns }: SparseMatrix): Int32Array[] {
  const queue = new Int32Array(rowCount);
  const isSeen = new Uint8Array(rowCount);
  const parts: Int32Array[] = [];
  for (let seed = 0, end = 0; seed < rowCount; seed++) {
    if (isSeen[seed]) continue;
    const first = end;
    isSeen[(queue[end++] = seed)] = 1;
    for (let next = first; next < end; next++) {
      for (let k = rowStart[queue[next]]; k < rowStart[queue[next] + 1]; k++) {
        if (!isSeen[columns[k]]) isSeen[(queue[end++] = columns[k])] = 1;
      }
    }
    parts.push(queue.subarray(first, end));
  }
  return parts;
}

/** The connected parts that have no fixed unknown. */
export function looseParts(
  matrix: SparseMatrix,
  fixed: Uint8Array,
  sharing?: Sharing,
): Int32Array[] {
  const parts = connectedParts(matrix);
  if (sharing) return sharedLooseParts(parts, fixed, sharing);
  return parts.filter((members) => !members.some((i) => fixed[i]));
}

/** The loose parts whose rows (or columns, in a closed vessel) all sum to zero. */
export function findFloatingParts(
  matrix: SparseMatrix,
  fixed: Uint8Array,
  loose = looseParts(matrix, fixed),
  sharing?: Sharing,
  constant?: Uint8Array,
): FloatingPart[] {
  if (loose.length === 0) return [];
  const { rowCount, rowStart, columns, values } = matrix;
  const [rowSum, columnSum, size] = [0, 1, 2].map(() => new Float64Array(rowCount));
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (!constant || constant[columns[k]]) rowSum[i] += values[k];
      if (!constant || constant[i]) columnSum[columns[k]] += values[k];
      size[i] += Math.abs(values[k]);
    }
  }
  const ranks = sharing ?? ALONE;
  const owned = (members: Int32Array): Int32Array =>
    sharing ? members.filter((i) => sharing.isOwned[i]) : members;
  const floats = (members: Int32Array): boolean =>
    [rowSum, columnSum].some(
      (sums) => !ranks.some(!owned(members).every((i) => Math.abs(sums[i]) <= ROUNDING * size[i])),
    );
  // Holding the most upstream unknown keeps the rest well conditioned.
  const inflow = (i: number): number => -rowSum[i] - columnSum[i];
  return loose.filter(floats).map((members) => {
    const pin = owned(members)
      .filter((i) => constant?.[i] !== 0)
      .reduce((best, i) => (best < 0 || inflow(i) > inflow(best) ? i : best), -1);
    return {
      members,
      sharing,
      constant,
      pin: sharing ? sharedBest(pin, inflow(pin), sharing) : pin,
    };
  });
}

/** The sum over a part of `values`, each times its weight if there are weights. */
export function sumOver(
  { members, sharing, constant }: FloatingPart,
  values: Float64Array,
  weights?: Float64Array,
): number {
  const term = (i: number): number =>
    sharing?.isOwned[i] === 0 || constant?.[i] === 0 ? 0 : values[i] * (weights ? weights[i] : 1);
  return (sharing ?? ALONE).sum(members.reduce((sum, i) => sum + term(i), 0));
}

/**
 * A floating part is solved with a uniform source added, of whatever strength makes a solution
 * exist. Refuses the data if that source is not small beside the `load`, or else may return a warning.
 */
export function checkCompatible(
  part: FloatingPart,
  residual: Float64Array,
  load: Float64Array,
): string | undefined {
  const surplus = sumOver(part, residual);
  const turnover = sumOver(part, load.map(Math.abs));
  if (Math.abs(surplus) <= SILENT_MISMATCH * turnover || turnover === 0) return undefined;
  const isPartial = (part.sharing ?? ALONE).some(part.members.length < residual.length);
  const where = isPartial ? ' on a part of the mesh that touches no other' : '';
  const mismatch = `${surplus.toPrecision(3)}, or ${+((100 * Math.abs(surplus)) / turnover).toPrecision(2)}% of their size`;
  if (Math.abs(surplus) <= MOST_MISMATCH * turnover) {
    return `Nothing fixes the level of the solution${where}, and the sources and boundary fluxes miss their balance by ${mismatch}. That was spread evenly and removed.`;
  }
  throw new FemError(
    'incompatible-data',
    `The system is singular and its data are incompatible. Nothing fixes the level of the solution${where}, so a steady ` +
      `state needs the sources and boundary fluxes to balance; they differ by ${mismatch}. Add a Dirichlet or Robin condition or a reaction, or balance the data.`,
  );
}
