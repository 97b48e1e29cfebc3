import { bindEquation, type Equation } from '@fem/assembly';
import type { Space } from '@fem/spaces';
import { finiteDifferenceObstacle, refusal } from './obstacle.js';
import { resolveOptions, type FiniteDifferenceOptions } from './options.js';
import type { DifferenceMethod } from './protocol.js';
import { Stepper } from './stepper.js';

/**
 * Upwind, ENO or WENO differences at the vertices of a tensor grid, explicit in time. From John and
 * Novo (2012), "On (essentially) non-oscillatory discretizations of evolutionary
 * convection-diffusion equations". `timeSteps` of @fem/time runs the result.
 */
export function finiteDifference(
  space: Space,
  equation: Equation,
  options: FiniteDifferenceOptions = {},
): DifferenceMethod {
  const settings = resolveOptions(options);
  const model = bindEquation(space, equation);
  const reason = finiteDifferenceObstacle(model, options);
  if (reason) throw refusal(reason);
  return { start: model.time, stepper: (run) => new Stepper(model, equation, settings, run) };
}
