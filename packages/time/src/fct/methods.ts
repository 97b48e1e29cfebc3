import { bindEquation, type Equation } from '@fem/assembly';
import { checkChoice, checkKeys, checkSwitch, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { checkedForGroup } from '../group.js';
import { nodalStep } from '../nodal-step.js';
import type { TransientMethod } from '../stepper.js';
import { thetaMethod } from '../theta-method.js';
import type { FctOptions, LowOrderOptions, Settings } from './options.js';
import { FluxCorrectedStep } from './step.js';

const LOW_ORDER_KEYS = ['group', 'explicitReaction'];

function edgeMethod(
  name: string,
  space: Space,
  equation: Equation,
  settings: Settings,
): TransientMethod {
  const { group, explicitReaction = false } = settings;
  checkSwitch(explicitReaction, 'explicitReaction');
  if (space.degree !== 1)
    throw new FemError('unsupported', `${name} needs degree 1, not ${space.degree}.`);
  const model = checkedForGroup(bindEquation(space, equation), group);
  return thetaMethod(model.time, (options) => {
    const step = new FluxCorrectedStep(model, settings, options);
    return {
      ...nodalStep(model),
      advance: step.advance.bind(step),
      stepLimit: step.stepLimit.bind(step),
      fluxes: step.fluxes.bind(step),
    };
  });
}

/** Lumped mass and discrete upwinding, on elements of degree 1. It keeps the bounds, and smears. */
export function lowOrder(
  space: Space,
  equation: Equation,
  options: LowOrderOptions = {},
): TransientMethod {
  checkKeys(options, LOW_ORDER_KEYS, 'the options of low-order');
  return edgeMethod('low-order', space, equation, { ...options, variant: 'linear' });
}

/** Checks the options of `fct`, and fills in their defaults. */
export function fctSettings(options: FctOptions): Settings {
  const keys = ['variant', 'limiter', 'prelimit', 'predictor', ...LOW_ORDER_KEYS];
  checkKeys(options, keys, 'the options of fct');
  const { variant = 'nonlinear', limiter = 'zalesak', predictor = 'theta' } = options;
  const { prelimit = limiter === 'zalesak' } = options;
  checkChoice(variant, ['nonlinear', 'linear'], 'variant');
  checkChoice(limiter, ['zalesak', 'mc'], 'limiter');
  checkChoice(predictor, ['theta', 'half-step'], 'predictor');
  checkSwitch(prelimit, 'prelimit');
  if (predictor === 'half-step' && limiter === 'mc' && !prelimit) {
    const reason = 'the limiter mc uses a predictor only with prelimit: true';
    throw new FemError('invalid-input', `predictor: half-step has no effect, as ${reason}.`);
  }
  return { ...options, variant, limiter, predictor, prelimit };
}

/** Flux-corrected transport, on elements of degree 1: sharp, conservative and within the bounds. */
export function fct(space: Space, equation: Equation, options: FctOptions = {}): TransientMethod {
  return edgeMethod('fct', space, equation, fctSettings(options));
}
