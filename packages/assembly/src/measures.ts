import { createProber, probeValue } from '@fem/spaces';
import type { Interpretation, Measures } from './discretization.js';
import { errors } from './errors.js';
import { meanOver, norms } from './integrals.js';

/** The measures of any method's solution: its own, or else those of `u` in `space`. */
export function measuresOf({
  space,
  u,
  measures,
}: Pick<Interpretation, 'space' | 'u' | 'measures'>): Measures {
  let find: ReturnType<typeof createProber> | undefined;
  return (
    measures ?? {
      norms: () => norms(space, u),
      meanOver: (group) => meanOver(space, u, group),
      errors: (exact, options) => errors(space, u, exact, options),
      valuesAt: (points) =>
        points.map((point) => {
          const probe = (find ??= createProber(space))(point);
          return probe && probeValue(probe, u);
        }),
    }
  );
}
