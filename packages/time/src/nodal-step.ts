import { measureDivergence, sampleAtDofs, type Model } from '@fem/assembly';
import { checkSwitch, FemError } from '@fem/core';
import type { Constraints } from '@fem/solvers';
import type { ThetaStep } from './stepper.js';

/** A flow that gains or loses more than this part of itself is not free of divergence. */
const NOTABLE_DIVERGENCE = 0.05;

/** Writes the Dirichlet values into `u`. */
export function impose({ fixed, values }: Constraints, u: Float64Array): void {
  for (let i = 0; i < u.length; i++) if (fixed[i]) u[i] = values[i];
}

/** The parts of a θ-step that are the same for all methods whose unknowns are the dofs of the space. */
export function nodalStep(model: Model): Pick<ThetaStep, 'warnings' | 'initial' | 'interpret'> {
  const { space } = model;
  return {
    warnings: model.warnings,
    interpret: (u) => ({ space, u }),
    initial(data) {
      const u = data instanceof Float64Array ? data.slice() : sampleAtDofs(space, data, model.time);
      if (u.length !== space.dofCount || !u.every(Number.isFinite)) {
        const wanted = `${space.dofCount} finite values, one for each dof`;
        throw new FemError('invalid-input', `initial must have ${wanted}.`);
      }
      impose(model.constraints, u);
      // Data that jump at a node have the value that its owner sees.
      space.sharing?.update(u);
      return u;
    },
  };
}

/** The model, with a warning if group finite elements would turn it into another equation. */
export function checkedForGroup(model: Model, group = false): Model {
  if (!group || model.isConservative || measureDivergence(model).ofFlow < NOTABLE_DIVERGENCE)
    return model;
  const warning =
    'group discretises div(velocity u), which is not velocity·∇u here, as the velocity has a divergence. Turn group off, or set form: conservative if that is what is meant.';
  return { ...model, warnings: [...model.warnings, warning] };
}

/** Refuses an option that is given, but is neither true nor false. */
export function checkSwitches(switches: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(switches))
    if (value !== undefined) checkSwitch(value, name);
}
