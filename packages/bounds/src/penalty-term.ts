import { StrongOperator, type Term } from '@fem/assembly';
import { cellWithRule } from '@fem/assembly/parts';
import type { BoundFields } from './bound-fields.js';
import { penaltyRules, type PenaltyRule } from './penalty-rules.js';
import { SampledBounds } from './sampled-bounds.js';

export interface Penalty {
  readonly fields: BoundFields;
  readonly rule: PenaltyRule;
  /** γ in each cell. */
  readonly gammas: Float64Array;
  /** τ in each cell, if the test function is w + τLw. */
  readonly taus?: Float64Array;
}

/**
 * Q(ξ(u) w / γ), where ξ is how far z = u − γ(Lu − f) lies outside the bounds. Which points are
 * outside is taken from the iterate, so the frozen matrix is that of semismooth Newton.
 */
export function penaltyTerm({ fields, rule, gammas, taus }: Penalty): Term {
  return {
    usesSolution: true,
    usesStep: true,
    degree: () => 0,
    kernel({ model, shape, values, u, matrix, load }) {
      const own = cellWithRule(model, shape, penaltyRules[rule](shape, model.space.degree));
      const operator = new StrongOperator(own);
      const bounds = new SampledBounds(own, fields);
      const { pointCount, dofCount: n, dx, phi } = own.values;
      const { total, trial: ofResidual } = operator;
      const trial = new Float64Array(n);
      return () => {
        const given = gammas[values.cell];
        if (given === 0) return;
        const tau = taus ? taus[values.cell] : 0;
        own.moveTo(values.cell);
        own.u.set(u);
        own.evaluate();
        bounds.evaluate();
        operator.prepare();
        for (let q = 0; q < pointCount; q++) {
          operator.evaluateAt(q);
          // z must grow with u, so in time γ stays below half of θΔt/capacity.
          const gamma = given / (1 + 2 * given * operator.storageAt(q));
          const shift = gamma * operator.sourceAt(q);
          let z = shift;
          for (let j = 0; j < n; j++)
            z += (trial[j] = phi[q * n + j] - gamma * ofResidual[j]) * u[j];
          const bound = Math.max(bounds.lower[q], Math.min(bounds.upper[q], z));
          if (bound === z) continue;
          for (let i = 0; i < n; i++) {
            const w = ((phi[q * n + i] + tau * total[i]) * dx[q]) / gamma;
            for (let j = 0; j < n; j++) matrix[i * n + j] += trial[j] * w;
            load[i] += (bound - shift) * w;
          }
        }
      };
    },
  };
}
