import { measureDivergence, type Model } from '@fem/assembly';
import { checkSwitch } from '@fem/core';

/** A flow that gains or loses more than this part of itself is not free of divergence. */
const NOTABLE_DIVERGENCE = 0.05;

/** The model, with a warning if group finite elements would turn it into another equation. */
export function checkedForGroup(model: Model, group = false): Model {
  checkSwitch(group, 'group');
  if (!group || model.isConservative || measureDivergence(model).ofFlow < NOTABLE_DIVERGENCE)
    return model;
  const warning =
    'group discretises div(velocity u), which is not velocity·∇u here, as the velocity has a divergence. Turn group off, or set form: conservative if that is what is meant.';
  return { ...model, warnings: [...model.warnings, warning] };
}
