import { checkChoice, FemError } from '@fem/core';
import { checkSystemOptions } from '@fem/solvers/parts';
import type { SolverOptions, ThetaStep, TransientMethod } from './stepper.js';
import { ThetaStepper, type Splitting } from './theta-stepper.js';
import { TrAb2Stepper } from './tr-ab2.js';

const KAPPA = 1 - Math.SQRT1_2;
const ALPHA = 2 - Math.SQRT2;

/** Three steps of lengths κ, 1 − 2κ, κ with the weights α, 1 − α, α. It damps stiff modes, at order 2. */
const fractionalStep: Splitting = ({ from, to, length }) => {
  const outer = KAPPA * length;
  // θΔt is the same in all three. Make it so to the last bit, and one factorisation serves them.
  const weight = ALPHA * outer;
  let inner = length - 2 * outer;
  for (let k = 0; k < 20 && (weight / inner) * inner !== weight; k++) inner *= 1 + Number.EPSILON;
  return [
    { from, to: from + outer, length: outer, theta: ALPHA },
    { from: from + outer, to: to - outer, length: inner, theta: weight / inner },
    { from: to - outer, to, length: outer, theta: ALPHA },
  ];
};

const SPLITTINGS: Record<string, Splitting> = {
  'backward-euler': (interval) => [{ ...interval, theta: 1 }],
  'crank-nicolson': (interval) => [{ ...interval, theta: 0.5 }],
  'fractional-step': fractionalStep,
};

/** The schemes that work with any θ-step. */
export const IMPLICIT_SCHEMES = [
  'backward-euler',
  'crank-nicolson',
  'fractional-step',
  'tr-ab2',
] as const;

/** A method that runs with every implicit scheme, from its θ-step. `make` is called once a run. */
export function thetaMethod(
  start: number,
  make: (options: SolverOptions) => ThetaStep,
): TransientMethod {
  return {
    start,
    stepper(options) {
      const { scheme = 'crank-nicolson', end, linear, nonlinear, signal } = options;
      checkChoice(scheme, IMPLICIT_SCHEMES, 'implicit scheme');
      // A run may never reach the general solver, which would check these.
      checkSystemOptions({ linear, nonlinear });
      if (nonlinear?.initial) {
        const reason = 'each step starts from the one before';
        throw new FemError('invalid-input', `nonlinear.initial has no use in time: ${reason}.`);
      }
      for (const key of ['tolerance', 'averageEvery'] as const) {
        if (scheme === 'tr-ab2' || options[key] === undefined) continue;
        throw new FemError('invalid-input', `${key} is an option of tr-ab2, not of ${scheme}.`);
      }
      const method = make({ linear, nonlinear, signal });
      return scheme === 'tr-ab2'
        ? new TrAb2Stepper(method, end - start, options)
        : new ThetaStepper(method, SPLITTINGS[scheme], end - start, options);
    },
  };
}
