import { sampleAtDofs, type Coefficient, type Model } from '@fem/assembly';
import { modelAt, toField, type WeightedLevel } from '@fem/assembly/parts';
import { invalidInput } from '@fem/core/parts';
import type { Constraints } from '@fem/solvers';
import type { ThetaInterval, ThetaStep } from './stepper.js';

/** Writes the Dirichlet values into `u`. */
export function impose({ fixed, values }: Constraints, u: Float64Array): void {
  for (let i = 0; i < u.length; i++) if (fixed[i]) u[i] = values[i];
}

/** The `count` unknowns at the start: a copy of given values, or what `project` makes of a coefficient. */
export function initialValues(
  data: Coefficient | Float64Array,
  count: number,
  project: (field: Coefficient) => Float64Array,
): Float64Array {
  if (data instanceof Float64Array) {
    if (data.length === count && data.every(Number.isFinite)) return data.slice();
    throw invalidInput(`initial must have ${count} finite values, one for each unknown.`);
  }
  const field = toField(data, 'initial');
  if (field.usesSolution) throw invalidInput(`${field.label} cannot depend on u.`);
  return project(field);
}

/** The parts of a θ-step that are the same for all methods whose unknowns are the dofs of the space. */
export function nodalStep(model: Model): Pick<ThetaStep, 'warnings' | 'initial' | 'interpret'> {
  const { space } = model;
  return {
    warnings: model.warnings,
    interpret: (u) => ({ space, u }),
    initial(data) {
      const u = initialValues(data, space.dofCount, (field) =>
        sampleAtDofs(space, field, model.time),
      );
      impose(model.constraints, u);
      // Data that jump at a node have the value that its owner sees.
      space.sharing?.update(u);
      return u;
    },
  };
}

/** The two levels of a θ-step from `u` to `out`, as `stepFluxes` takes them. */
export function stepEnds(
  model: Model,
  { from, to, theta }: ThetaInterval,
  u: Float64Array,
  out: Float64Array,
): WeightedLevel[] {
  return [
    { model: modelAt(model, from), u, weight: 1 - theta },
    { model: modelAt(model, to), u: out, weight: theta },
  ];
}
