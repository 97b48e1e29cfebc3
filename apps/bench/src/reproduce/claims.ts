import type { Claim, Run } from './paper.js';

/** The part of a claim that says how it is checked. Spread it beside the claim's words. */
type Check = Omit<Claim, 'claim' | 'known' | 'tried'>;

/** The order of a measure between two runs, the second finer by `ratio`, lies in an interval. */
export function hasOrder(
  measure: string,
  runs: readonly [coarse: Run, fine: Run],
  [atLeast, atMost]: readonly [number, number?],
  ratio = 2,
): Check {
  return {
    quantity: 'order',
    runs,
    value: ([coarse, fine]) => Math.log(coarse[measure] / fine[measure]) / Math.log(ratio),
    atLeast,
    atMost,
  };
}

function excursion(runs: readonly Run[], [lower, upper]: readonly [number, number]): Check {
  return {
    quantity: 'distance past the bounds',
    runs,
    value: (all) => Math.max(0, ...all.flatMap(({ min, max }) => [lower - min, max - upper])),
  };
}

/** No nodal value of any of the runs is past the bounds by more than an iteration leaves. */
export function keepsBounds(
  runs: readonly Run[],
  bounds: readonly [number, number],
  slack = 1e-6,
): Check {
  return { ...excursion(runs, bounds), atMost: slack };
}

/** Some nodal value is past the bounds by enough to be seen in a picture. */
export function breaksBounds(run: Run, bounds: readonly [number, number], by = 1e-2): Check {
  return { ...excursion([run], bounds), atLeast: by };
}

/** A measure grows from each run to the next, by at least `factor`. */
export function ranks(measure: string, runs: readonly Run[], factor = 1): Check {
  return {
    quantity: runs.length > 2 ? 'least ratio' : 'ratio',
    runs,
    value: (all) => Math.min(...all.slice(1).map((next, k) => next[measure] / all[k][measure])),
    atLeast: factor,
  };
}

/** A measure of each of the runs lies in an interval. The one furthest towards or past its ends is shown. */
export function liesIn(
  measure: string,
  quantity: string,
  runs: readonly Run[],
  [atLeast, atMost]: readonly [number | undefined, number?],
): Check {
  const margin = (value: number): number =>
    Math.min(value - (atLeast ?? -Infinity), (atMost ?? Infinity) - value);
  const worse = (a: number, b: number): number =>
    Number.isNaN(margin(a)) || margin(a) < margin(b) ? a : b;
  return {
    quantity,
    runs,
    value: (all) => all.map((own) => own[measure]).reduce(worse),
    atLeast,
    atMost,
  };
}

/** A measure of the first run, over that of the second, lies in an interval. */
export function hasRatio(
  measure: string,
  runs: readonly [Run, Run],
  [atLeast, atMost]: readonly [number | undefined, number?],
): Check {
  return { quantity: 'ratio', runs, value: ([a, b]) => a[measure] / b[measure], atLeast, atMost };
}
