import { impliedBounds, type Interpretation } from '@fem/assembly';
import type { SparseMatrix } from '@fem/core';
import type { DgOptions } from '../dg.js';
import type { DgForm } from '../form/form.js';
import { limit } from '../limiters/limit.js';
import { conditionEstimate } from './condition.js';
import { dgFluxes, energyError, largestPenalties, oscillations } from './figures.js';
import { latticeOf } from './lattice.js';
import { dgMeasures } from './measures.js';

/** A solution of `dg`. `space` and `u` sample it on the lattice of each cell; `measures` are exact. */
export interface DgSolution extends Interpretation {
  readonly measures: NonNullable<Interpretation['measures']>;
  /** Its coefficients in the basis of the `DgSpace`, after the limiter. */
  readonly coefficients: Float64Array;
  /** `largestPenalty` and `largestBoundaryPenalty`; where they apply, `condition`, `limitedCells`, `oscMax` and `oscMean`. */
  figures(): Record<string, number>;
}

/** The range of the exact solution, if the options give it or steady, linear data imply both ends. */
function rangeOf({ model }: DgForm, { oscRange }: DgOptions): DgOptions['oscRange'] {
  if (oscRange || model.step || model.isNonlinear) return oscRange;
  const implied = impliedBounds(model);
  return implied?.every(Number.isFinite) ? implied : undefined;
}

export function interpret(
  form: DgForm,
  options: DgOptions,
  matrixAt: (unknowns: Float64Array) => SparseMatrix,
  unknowns: Float64Array,
): DgSolution {
  const { space, model, faces } = form;
  const { limiter = 'none', condition } = options;
  const limited = limiter === 'none' ? undefined : limit(space, faces, unknowns, options);
  // A time step overwrites its unknowns later.
  const coefficients = limited?.u ?? unknowns.slice();
  const unlimited = limited ? unknowns.slice() : coefficients;
  const lattice = latticeOf(space);
  const u = lattice.valuesOf(coefficients);
  const data = [lattice.cellData('element', (element) => element)];
  if (space.degrees.some((degree) => degree < space.maxDegree))
    data.push(lattice.cellData('degree', (element) => space.degrees[element]));
  if (limited) data.push(lattice.cellData('limited', (element) => limited.marked[element]));

  const solution: DgSolution = {
    space: lattice.space,
    u,
    data,
    coefficients,
    measures: dgMeasures(space, coefficients),
    degree: space.maxDegree,
    unknownCount: space.dofCount,
    figures() {
      const range = rangeOf(form, options);
      return {
        ...largestPenalties(form, unlimited),
        ...(condition && { condition: conditionEstimate(space, matrixAt(unlimited)) }),
        ...(limited && { limitedCells: limited.marked.reduce((a, b) => a + b, 0) }),
        ...(range && oscillations(space, u, range)),
      };
    },
  };
  if (model.step) return solution;
  return {
    ...solution,
    // Only the unlimited solution satisfies the equations, and so has fluxes that balance.
    fluxes: dgFluxes(form, unlimited),
    errors: (exact, quadrature) => ({ dgNorm: energyError(form, coefficients, exact, quadrature) }),
  };
}
