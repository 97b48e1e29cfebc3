import { forEachFacet, norms, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation } from '@fem/assembly';
import { sample } from '@fem/assembly/parts';
import { checkChoice, checkKeys, checkPositive, FemError } from '@fem/core';
import type { Inequalities, NonlinearSystem } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { boundFields, type BoundsOption, type BoundFields } from './bound-fields.js';
import { penaltyRules, type PenaltyRule } from './penalty-rules.js';
import { penaltyTerm } from './penalty-term.js';
import { SampledBounds } from './sampled-bounds.js';
import { transportParameter } from './transport-parameter.js';
import { transportTerms, type WeakInflowGlsOptions } from './weak-inflow-gls.js';
import { bindWithWeakInflow, type TransportModel } from './weak-inflow.js';

/** The options of `consistentPenalty`. */
export interface ConsistentPenaltyOptions extends WeakInflowGlsOptions {
  /** Default [0, null]. */
  readonly bounds?: BoundsOption;
  /** At most τ. `standard` (default) is 2e-4 τ, or 1e-2 τ with the rule `degree-5`. */
  readonly gamma?: 'standard' | number;
  /** The rule for the penalty. `standard` (default) is `nodal` for degree 1, and `hybrid` above. */
  readonly quadrature?: 'standard' | PenaltyRule;
  /** The penalty is tested with w (`plain`, default) or with w + τLw (`gls`). */
  readonly test?: 'plain' | 'gls';
}

/** Data may miss a bound, and a wall may let in, this part of their largest value. */
const ROUNDING = 1e-12;

/** Refuses inflow data outside the bounds. What is given on the outflow does not count. */
function checkInflowData(model: TransportModel, fields: BoundFields): void {
  const { conditions, conditionOf } = model.facets;
  const only = (f: number): boolean => model.isInflowData[conditionOf[f]];
  const largest = { rate: 0, value: 0 };
  for (const isMeasured of [false, true]) {
    forEachFacet(model, { only }, (side) => {
      const bounds = new SampledBounds(side, fields);
      const [g, rate] = [0, 1].map(() => new Float64Array(side.points.count));
      return () => {
        const { value, coefficient } = conditions[conditionOf[side.facet]];
        bounds.evaluate();
        sample(value, side.points, g);
        sample(coefficient!, side.points, rate);
        for (let q = 0; q < g.length; q++) {
          largest.rate = Math.max(largest.rate, rate[q]);
          largest.value = Math.max(largest.value, Math.abs(g[q]));
          const excess = Math.max(bounds.lower[q] - g[q], g[q] - bounds.upper[q]);
          if (!isMeasured || excess <= ROUNDING * largest.value) continue;
          if (rate[q] <= ROUNDING * largest.rate) continue;
          const fault = `The bounds contradict the Dirichlet data: the inflow value ${g[q]} lies outside`;
          throw bounds.refusal(q, fault, 'Widen the bounds, or change the data.');
        }
      };
    });
  }
}

function penaltyParameter(
  taus: Float64Array,
  gamma: 'standard' | number,
  rule: PenaltyRule,
): Float64Array {
  if (typeof gamma === 'number') checkPositive(gamma, 'gamma');
  else checkChoice(gamma, ['standard'], 'gamma');
  if (taus.every((tau) => tau === 0))
    throw new FemError(
      'invalid-input',
      'The penalty needs tau above 0, but it is 0 in every cell.',
    );
  if (gamma === 'standard') return taus.map((tau) => (rule === 'degree-5' ? 1e-2 : 2e-4) * tau);
  const cell = taus.findIndex((tau) => tau > 0 && gamma > tau);
  if (cell < 0) return taus.map(() => gamma);
  throw new FemError(
    'invalid-input',
    `gamma must be at most tau, but it is ${gamma}, and tau is ${+taus[cell].toPrecision(6)} in cell ${cell}. Lower gamma.`,
  );
}

/**
 * Transport without diffusion, with a penalty on leaving the bounds that vanishes for the exact
 * solution. The bounds are missed by about γ times the residual.
 * Burman and Ern (2017), "A nonlinear consistent penalty method weakly enforcing positivity in the
 * finite element approximation of the transport equation", eqs. (11), (12) and (14).
 */
export function consistentPenalty(
  space: Space,
  equation: Equation,
  options: ConsistentPenaltyOptions = {},
): Discretization & Inequalities {
  const { bounds = [0, null], tau = 'standard', gamma = 'standard' } = options;
  const { quadrature = 'standard', test = 'plain' } = options;
  const keys = ['bounds', 'tau', 'gamma', 'quadrature', 'test'];
  checkKeys(options, keys, 'the options of consistent-penalty');
  checkChoice(quadrature, ['standard', ...Object.keys(penaltyRules)], 'quadrature');
  checkChoice(test, ['plain', 'gls'], 'test');
  const model = bindWithWeakInflow(space, equation, 'consistent-penalty');
  const fields = boundFields(model, bounds);
  checkInflowData(model, fields);
  const rule = quadrature !== 'standard' ? quadrature : space.degree === 1 ? 'nodal' : 'hybrid';
  const taus = transportParameter(model, tau);
  const gammas = penaltyParameter(taus, gamma, rule);
  const terms = transportTerms(taus);
  const plain = systemOfTerms(model, terms);
  if (!fields[0] && !fields[1]) return plain;

  const penalty = penaltyTerm({ fields, rule, gammas, taus: test === 'gls' ? taus : undefined });
  const system = systemOfTerms(model, [...terms, penalty]) as Discretization & NonlinearSystem;
  return {
    ...system,
    // Differences across the kink would spoil a Jacobian that is known exactly.
    jacobian: model.isNonlinear ? system.jacobian : system.frozenMatrix,
    starts: () => [plain],
    isPenalized: true,
    incrementNorm: (step) => norms(space, step).l2,
  };
}
