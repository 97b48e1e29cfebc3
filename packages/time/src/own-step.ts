import type { Discretization, Model, OwnUnknowns } from '@fem/assembly';
import { meanFluxes } from '@fem/assembly/parts';
import { multiply, type SparseMatrix } from '@fem/core';
import { initialValues } from './nodal-step.js';
import type { ThetaStep } from './stepper.js';
import { combine } from './vectors.js';

/** A method whose unknowns are coefficients in a basis of its own. */
export type Own = OwnUnknowns & Required<Pick<Discretization, 'interpret'>>;

/** The parts of a θ-step that differ for such a method from those of `nodalStep`. */
export function ownStep(
  model: Model,
  own: Own,
  mass: (time: number, u: Float64Array) => SparseMatrix,
): Pick<ThetaStep, 'initial' | 'interpret' | 'norm' | 'fluxes'> {
  const { constant, interpret, norm } = own;
  return {
    interpret,
    norm,
    initial: (data) =>
      initialValues(data, constant.length, (field) => own.project(field, model.time)),
    fluxes({ from, to, length, theta }, u, out) {
      const { fluxes, balance } = meanFluxes([
        { ...own.fluxes(u, from), weight: 1 - theta },
        { ...own.fluxes(out, to), weight: theta },
      ]);
      const stored = multiply(mass(from + theta * length, u), combine(1, out, -1, u));
      const storage = stored.reduce((sum, value, i) => sum + constant[i] * value, 0) / length;
      return { fluxes, storage, balance: balance + storage };
    },
  };
}
