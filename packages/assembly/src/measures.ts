import { createProber, probeValue } from '@fem/spaces';
import type { Interpretation, Measures } from './discretization.js';
import { errors } from './errors.js';
import { meanOver, norms } from './integrals.js';
import type { Model } from './model.js';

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

/** A solution at the dofs of a model, for data that depend on it; undefined if it cannot be had or is not needed. */
export function iterateOn(
  { space, isNonlinear }: Model,
  solution: Pick<Interpretation, 'space' | 'u' | 'measures'>,
): Float64Array | undefined {
  if (solution.space === space) return solution.u;
  if (!solution.measures || !isNonlinear) return undefined;
  const { dimension: d } = space.mesh;
  const points = Array.from({ length: space.dofCount }, (_, i) =>
    space.dofCoordinates.subarray(d * i, d * i + d),
  );
  return Float64Array.from(solution.measures.valuesAt(points), (value) => value ?? 0);
}
