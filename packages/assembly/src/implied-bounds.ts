import { ALONE } from '@fem/core';
import { NaturalCondition } from './boundary-term.js';
import { isNatural } from './boundary.js';
import { variesInTime } from './coefficient.js';
import { measureDivergence } from './divergence.js';
import { forEachCell, forEachFacet } from './loops.js';
import { withOnly, type Model } from './model.js';

/** Below this, a divergence or a flow through a wall is rounding or quadrature error. */
const NEGLIGIBLE = 1e-7;

/** The range of the values towards which the data pull the solution. */
class Range {
  lower = Infinity;
  upper = -Infinity;

  get isEverything(): boolean {
    return this.lower === -Infinity && this.upper === Infinity;
  }

  include(value: number): void {
    this.lower = Math.min(this.lower, value);
    this.upper = Math.max(this.upper, value);
  }

  /** The term supply − rate·u pulls towards supply/rate, without end if the rate is 0. */
  includeExchange(supply: number, rate: number): void {
    if (rate < 0) [this.lower, this.upper] = [-Infinity, Infinity];
    else if (rate > 0) this.include(supply / rate);
    else if (supply !== 0) this.include(supply * Infinity);
  }
}

function includeCells(model: Model, iterate: Float64Array | undefined, range: Range): void {
  const { materials, materialOfCell } = model;
  const isUniform = materials.map(
    ({ source, reaction }) => source.constant !== undefined && reaction.constant !== undefined,
  );
  materials.forEach(({ source, reaction }, m) => {
    if (isUniform[m]) range.includeExchange(source.constant!, reaction.constant!);
  });
  if (isUniform.every(Boolean)) return;
  const only = (cell: number): boolean =>
    !range.isEverything && !isUniform[materialOfCell?.[cell] ?? 0];
  forEachCell(withOnly(model, 'reaction', 'source'), { iterate, only }, (cell) => () => {
    cell.evaluate();
    const { source, reaction } = cell.data;
    for (let q = 0; q < source.length; q++) range.includeExchange(source[q], reaction[q]);
  });
}

/** Returns true if the flow piles the solution up against some side. */
function includeFacets(model: Model, iterate: Float64Array | undefined, range: Range): boolean {
  let pilesUp = false;
  const only = (f: number): boolean => isNatural(model.facets, f);
  forEachFacet(withOnly(model, 'velocity'), { iterate, only }, (side) => {
    const condition = new NaturalCondition(side);
    const { supply, transfer, outflow } = condition;
    const { bx, by, bz } = side.data;
    return () => {
      side.evaluate();
      condition.evaluate();
      for (let q = 0; q < supply.length; q++) {
        const isFlux = transfer[q] === -outflow[q];
        const isWall =
          isFlux && Math.abs(outflow[q]) <= NEGLIGIBLE * Math.hypot(bx[q], by[q], bz[q]);
        const isBlocked = isFlux && !isWall && outflow[q] > 0;
        pilesUp ||= isBlocked;
        range.includeExchange(supply[q], isWall || isBlocked ? 0 : transfer[q]);
      }
    };
  });
  return pilesUp;
}

/** By materials, for the many time levels of a run. */
const knownToCompress = new WeakMap<object, boolean>();

function compresses(model: Model): boolean {
  const { materials } = model;
  const answer = knownToCompress.get(materials) ?? measureDivergence(model).ofFlow > NEGLIGIBLE;
  if (!materials.some(({ velocity }) => velocity.some(variesInTime)))
    knownToCompress.set(materials, answer);
  return answer;
}

/**
 * The bounds that the maximum principle puts on the exact solution: [lower, upper], of which one
 * may be infinite; or undefined if the data imply none. Data that depend on u are taken at `iterate`.
 * For a problem in time, `initial` has the extremes of the values that it starts from.
 */
export function impliedBounds(
  model: Model,
  iterate?: Float64Array,
  initial: readonly number[] = [],
): [number, number] | undefined {
  const range = new Range();
  for (const value of initial) range.include(value);
  const { fixed, values } = model.constraints;
  for (let i = 0; i < fixed.length; i++) if (fixed[i]) range.include(values[i]);
  includeCells(model, iterate, range);
  const ranks = model.space.sharing ?? ALONE;
  const pilesUp = ranks.some(includeFacets(model, iterate, range));
  [range.lower, range.upper] = [ranks.min(range.lower), ranks.max(range.upper)];
  let { lower, upper } = range;
  if (pilesUp || (model.isConservative && compresses(model))) {
    // A flow that compresses or dilutes the solution keeps only its sign.
    [lower, upper] = [lower >= 0 ? 0 : -Infinity, upper <= 0 ? 0 : Infinity];
  }
  const isBound = range.lower <= range.upper && (Number.isFinite(lower) || Number.isFinite(upper));
  return isBound ? [lower + 0, upper + 0] : undefined;
}
