import { ALONE, diagonalOf, sumOverUnknowns, withGhosts } from '@fem/core';
import { assemble, assembleResidual } from './assemble.js';
import { unlessOutside } from './coefficient.js';
import { galerkinTerm } from './galerkin-term.js';
import type { Model } from './model.js';

/** The search for a level covers the sizes from 1e-40 to 1e40, to within about one per cent. */
const DECADES = 40;
const BISECTIONS = 14;

function levelInside({ constraints: { fixed, values } }: Model, level: number): Float64Array {
  return values.map((value, i) => (fixed[i] ? value : level));
}

/** The constant at which the sources balance the losses, if the search finds one. */
function balancedLevel(model: Model): number | undefined {
  const residual = new Float64Array(model.space.dofCount);
  const { sharing } = model.space;
  const fixed = withGhosts(model.constraints.fixed, sharing);
  const surplusHere = (level: number): number =>
    unlessOutside(() => {
      assembleResidual(model, [galerkinTerm()], levelInside(model, level), residual);
      return residual.reduce((sum, value, i) => (fixed[i] ? sum : sum + value), 0);
    });
  const surplus = (level: number): number => (sharing ?? ALONE).sum(surplusHere(level));
  const atZero = surplus(0);
  if (atZero === 0) return 0;
  const sign = atZero < 0 ? -1 : 1;
  let [low, high] = [-DECADES, DECADES];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (sign * surplus(sign * 10 ** middle) > 0) low = middle;
    else high = middle;
  }
  return low > -DECADES && high < DECADES ? sign * 10 ** low : undefined;
}

/**
 * Where a nonlinear iteration starts: the mean of the Dirichlet data, inside. Radiation with no
 * Dirichlet data, or a conductivity that vanishes at that mean, would make the first step singular;
 * then it is the constant that balances the problem as a whole.
 */
export function startingGuess(model: Model): Float64Array {
  const { fixed, values } = model.constraints;
  const { sharing } = model.space;
  const count = sumOverUnknowns(fixed, sharing);
  const mean = levelInside(model, count && sumOverUnknowns(values, sharing) / count);
  if (!model.isNonlinear) return mean;
  const emptyRows = (): number =>
    diagonalOf(assemble(model, [galerkinTerm()], mean).matrix).filter(
      (entry, i) => !fixed[i] && entry === 0 && sharing?.isOwned[i] !== 0,
    ).length;
  if (count > 0 && (sharing ?? ALONE).sum(unlessOutside(emptyRows)) === 0) return mean;
  const level = balancedLevel(model);
  if (level !== undefined) return levelInside(model, level);
  // If the data make no sense here either, this says why.
  emptyRows();
  return mean;
}
