import { checkChoice, FemError } from '@fem/core';

/** The rules that choose cells to refine. */
export const MARKINGS = ['average', 'maximum', 'bulk'] as const;

/** How `markCells` chooses the cells to refine. */
export interface MarkingOptions {
  /**
   * `average` (default) marks the cells whose η_K² is at least the mean; `maximum` those whose η_K is
   * at least `fraction` of the largest; `bulk` the fewest that hold `fraction` of η².
   */
  readonly marking?: (typeof MARKINGS)[number];
  /** For `maximum` and `bulk`: above 0 and at most 1. Default 0.5. */
  readonly fraction?: number;
}

/** Indicators this close count as equal, so that a symmetric problem keeps a symmetric mesh. */
const TIE = 1e-9;

export function checkMarking({ marking = 'average', fraction }: MarkingOptions): void {
  checkChoice(marking, MARKINGS, 'marking');
  if (fraction === undefined) return;
  if (marking === 'average')
    throw new FemError('invalid-input', 'fraction is an option of maximum and bulk marking only.');
  if (!(fraction > 0 && fraction <= 1))
    throw new FemError('invalid-input', `fraction must be above 0 and at most 1, not ${fraction}.`);
}

function threshold(
  indicators: Float64Array,
  { marking = 'average', fraction = 0.5 }: MarkingOptions,
): number {
  if (marking === 'maximum') return fraction * indicators.reduce((a, b) => Math.max(a, b));
  const total = indicators.reduce((sum, value) => sum + value * value, 0);
  if (marking === 'average') return Math.sqrt(total / indicators.length);
  const sorted = indicators.toSorted();
  let at = sorted.length - 1;
  for (let sum = sorted[at] ** 2; at > 0 && sum < fraction * total;) sum += sorted[--at] ** 2;
  return sorted[at];
}

/** 1 for each cell to refine. A cell whose indicator is 0 is never marked. */
export function markCells(indicators: Float64Array, options: MarkingOptions = {}): Uint8Array {
  checkMarking(options);
  const least = (1 - TIE) * threshold(indicators, options);
  return new Uint8Array(indicators.length).map(
    (_, cell) => +(indicators[cell] > 0 && indicators[cell] >= least),
  );
}
