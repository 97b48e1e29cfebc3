import type { Discretization, Model, OwnUnknowns } from '@fem/assembly';
import { meanFluxes } from '@fem/assembly/parts';
import { FemError, multiply, type SparseMatrix } from '@fem/core';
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
    initial(data) {
      if (!(data instanceof Float64Array)) return own.project(data, model.time);
      if (data.length === constant.length && data.every(Number.isFinite)) return data.slice();
      const wanted = `${constant.length} finite values, one for each unknown`;
      throw new FemError('invalid-input', `initial must have ${wanted}.`);
    },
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
