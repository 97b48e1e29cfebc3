import type { EdgeWeights } from '@fem/afc';
import type { Discretization } from '@fem/assembly';
import type { Result } from '@fem/problem';
import { limiterErrors } from '@fem/published/john-knobloch-muas';
import { interpolate } from '@fem/spaces';
import { exactOf, parameterOf } from './measures.js';
import type { Measures } from './paper.js';

/** `consistency` and `energy`: the measures that the papers on limiters add, for a reaction of 1. */
export function measureLimiter({ problem, system, space, u, report }: Result): Measures {
  const weights = (system as Discretization & EdgeWeights).edgeWeights(u);
  const nodal = interpolate(space, exactOf(problem));
  return limiterErrors(weights, u, nodal, parameterOf(problem, 'eps'), report.errors!);
}

/** From 512² squares on, what the default tolerance leaves of a diffusive problem shows in the fourth digit. */
export const toleranceOn = (cells: number): number | undefined =>
  cells >= 512 ? 1e-13 : undefined;
